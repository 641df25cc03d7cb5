#pragma once

#include <concepts>
#include <vector>

#include "solver/statespace/system.h"

namespace sojourn {

/// Adds a timed event to `out`, with its clocks or its whole rate, if it can occur. The template
/// lets a final system's clocks() be inlined into this, the explorer's innermost loop.
template <std::derived_from<System> FinalSystem>
void add_if_running(const FinalSystem& system, StateView state, EventId event,
                    std::vector<Enabling>& out) {
  const int busy = system.clocks(state, event);
  if (busy == 0) return;
  const double amount =
      system.events()[event].has_clock() ? busy : busy * system.value(state, event);
  if (amount > 0) out.push_back({event, amount});
}

}  // namespace sojourn
