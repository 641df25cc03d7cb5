#pragma once

#include <vector>

#include "solver/statespace/control.h"
#include "solver/statespace/explore_options.h"
#include "solver/statespace/tangible_graph.h"

namespace sojourn {

/// The initial states, which may be vanishing; with no starts, the model's own. Throws UsageError
/// if a start makes no sense.
Outcomes possible_starts(const System& system, const std::vector<Start>& starts);

/// Generates the tangible state graph, removing vanishing states on the way.
///
/// Throws ModelError for a fault in some state or a cycle of immediate events with no exit, and
/// LimitError, naming the slots that grow, when the states exceed the limit or the memory.
TangibleGraph explore(const System& system, const ExploreOptions& options = {},
                      const Control& control = {});

}  // namespace sojourn
