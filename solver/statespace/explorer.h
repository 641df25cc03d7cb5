#pragma once

#include <cstddef>
#include <vector>

#include "solver/statespace/control.h"
#include "solver/statespace/tangible_graph.h"

namespace sojourn {

/// One part of an initial distribution: the model's initial state with some changes
/// (see System::start).
struct Start {
  Settings changes;
  double weight = 1;  ///< Relative to the other parts.
  bool operator==(const Start&) const = default;
};

/// The initial states, which may be vanishing; with no starts, the model's own. Throws UsageError
/// if a start makes no sense.
Outcomes possible_starts(const System& system, const std::vector<Start>& starts);

inline constexpr std::size_t kDefaultMaxStates = 100'000'000;

struct ExploreOptions {
  std::size_t max_states = kDefaultMaxStates;
  std::vector<Start> start;  ///< Empty for the model's own initial state.
  unsigned threads = 0;      ///< 0 for all cores. The graph does not depend on it.
  bool operator==(const ExploreOptions&) const = default;
};

/// Generates the tangible state graph, removing vanishing states on the way.
///
/// Throws ModelError for a fault in some state or a cycle of immediate events with no exit, and
/// LimitError, naming the slots that grow, when the states exceed the limit or the memory.
TangibleGraph explore(const System& system, const ExploreOptions& options = {},
                      const Control& control = {});

}  // namespace sojourn
