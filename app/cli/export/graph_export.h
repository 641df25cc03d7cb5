#pragma once

#include <string>

#include "importers/text/file.h"
#include "solver/statespace/control.h"
#include "solver/statespace/tangible_graph.h"

namespace sojourn::cli {

/// Throws ModelError if the format cannot hold the graph.
using GraphWriter = void (*)(const System& system, const TangibleGraph& graph, AtomicFile& file,
                             const Control& control);

/// The writer for the file's extension. Throws UsageError if there is none.
GraphWriter graph_writer_for(const std::string& file);

}  // namespace sojourn::cli
