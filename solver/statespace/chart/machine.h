#pragma once

#include <cstdint>
#include <vector>

#include "solver/statespace/chart/triggers.h"

namespace sojourn::chart {

/// An assignment or a `send`, compiled.
struct Command {
  const Action* action = nullptr;
  std::uint32_t target = 0;  ///< The variable's slot, or the event.
  Program value;
};
using Commands = std::vector<Command>;

/// A transition, compiled.
struct Move {
  const Transition* transition = nullptr;
  int source = kNone;
  int target = kNone;
  /// The outermost vertex that it leaves; kNone for an internal transition. It enters the target
  /// from this vertex's region down.
  int leaves = kNone;
  /// It has no trigger and its source is composite, so every region must be in its final state.
  bool awaits_completion = false;
  Program guard{1};
  /// For `[else]`, the transitions whose guards must all be false.
  std::vector<int> siblings;
  Commands effect;
};

/// A statechart with its timing, compiled. The model must outlive it.
struct Machine {
  Hierarchy tree;
  Layout layout;
  Triggers triggers;
  std::vector<Move> moves;                 ///< By transition.
  std::vector<std::vector<int>> moves_of;  ///< By event, in the order of their sources' regions.

  // By vertex.
  std::vector<Commands> entry;
  std::vector<Commands> exit;
  std::vector<int> default_move;  ///< See default_transition().
  /// A choice, or an initial pseudostate that branches like one. It is left before all else.
  std::vector<bool> is_branch;

  std::vector<std::int32_t> initial_values;  ///< Of the variables.
};

/// Throws ModelError with all the faults found.
Machine compile_machine(Hierarchy tree, Layout layout, const Scope& scope, MissingTiming missing,
                        std::vector<Diagnostic>& warnings);

}  // namespace sojourn::chart
