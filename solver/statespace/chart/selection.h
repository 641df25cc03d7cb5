#pragma once

#include <span>
#include <vector>

#include "solver/statespace/chart/machine.h"

namespace sojourn::chart {

/// Transitions that one occurrence of an event takes, in order.
struct Selection {
  std::vector<int> moves;
  double probability = 1;
};

/// The ways in which an event can fire its enabled transitions, which come as in Machine::moves_of.
///
/// A transition yields to any from inside its source. Each source that is left takes one of its
/// own, with equal probability. A transition that would leave another's source goes after it;
/// where each would leave the other's, one of them fires, with equal probability.
///
/// Throws LimitError if there are too many ways.
std::vector<Selection> select_moves(const Machine& machine, std::span<const int> enabled);

/// Whether taking the move leaves the vertex, which is active.
inline bool leaves(const Machine& machine, int move, int vertex) {
  const int outermost = machine.moves[move].leaves;
  return outermost != kNone && machine.tree.contains(outermost, vertex);
}

}  // namespace sojourn::chart
