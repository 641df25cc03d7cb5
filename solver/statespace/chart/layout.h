#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include "solver/model/scope.h"
#include "solver/statespace/chart/elements.h"
#include "solver/statespace/chart/hierarchy.h"

namespace sojourn::chart {

/// What the slots of a configuration hold. First comes one for each region, with the code of its
/// active vertex or 0; then the variables, the queue of internal events, and the history.
struct Layout {
  /// Throws ModelError if a variable has the name of a state.
  Layout(const Hierarchy& tree, const Model& model);

  std::vector<std::string> slot_names;
  /// The variables, and each state by its name and as `Outer.Inner`.
  StateNames names;
  /// For each vertex, the shortest name that means it alone, if there is one.
  std::vector<std::string> vertex_names;

  std::uint32_t variables = 0;  ///< The first variable's slot.
  /// The queue is pairs of an event's id and how many times in a row it waits; 0 times ends it.
  std::uint32_t queue = 0;
  std::uint32_t queue_end = 0;
  /// For each region, the slot with the code of its last state; kNone if no history reads it.
  std::vector<int> memory;
};

}  // namespace sojourn::chart
