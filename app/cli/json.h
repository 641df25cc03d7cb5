#pragma once

#include <string>
#include <vector>

#include "app/cli/report.h"
#include "importers/formats.h"
#include "solver/structure/survey.h"

namespace sojourn::cli {

/// A net with what is known of its structure. Both are null for a diagram or a faulty net.
struct Surveyed {
  const System* net = nullptr;
  const Survey* survey = nullptr;
};

// Each gives one whole document. Text that is not UTF-8 is mended with U+FFFD.

std::string to_json(const Report& report, const std::vector<std::string>& warnings);
std::string to_json(const GraphSummary& graph, Surveyed structure,
                    const std::vector<std::string>& warnings);
/// What `check` prints: the counts, the structure, and the model's problems.
std::string to_json(const LoadedModel& loaded, Surveyed structure);
/// What `convert` prints.
std::string to_json(const std::string& output, const std::vector<std::string>& warnings);

}  // namespace sojourn::cli
