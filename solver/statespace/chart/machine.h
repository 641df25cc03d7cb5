#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "solver/statespace/chart/commands.h"
#include "solver/statespace/chart/triggers.h"

namespace sojourn::chart {

/// A transition, compiled.
struct Move {
  const Transition* transition = nullptr;
  int source = kNone;
  int target = kNone;
  std::vector<int> sources;  ///< The source, and for a join the others.
  std::vector<int> targets;  ///< The target, and for a fork the others.
  /// The outermost vertex that it leaves; kNone for an internal transition. It enters the target
  /// from this vertex's region down.
  int leaves = kNone;
  /// In place of `leaves`, it leaves whichever vertex of that region is active.
  bool is_local = false;
  /// It has no trigger, so every region of a composite source must be in its final state.
  bool awaits_completion = false;
  Program guard{1};
  std::optional<Program> probability;
  /// For `[else]`, the transitions whose guards must all be false.
  std::vector<int> siblings;
  Commands effect;
};

/// A lowered statechart with its timing, compiled. The chart and the model must outlive it.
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
  /// A choice, or another pseudostate that a step can end at. It is left before all else.
  std::vector<bool> is_branch;
  /// Its immediate transitions without a trigger, if they are weighed against each other: one has
  /// a probability, or the first wins.
  std::vector<std::vector<int>> rivals;

  std::vector<std::int32_t> initial_values;  ///< Of the variables.
};

/// Throws ModelError with all the faults found, those already in `remarks` included.
Machine compile_machine(Hierarchy tree, Layout layout, const Scope& scope, MissingTiming missing,
                        Remarks& remarks);

}  // namespace sojourn::chart
