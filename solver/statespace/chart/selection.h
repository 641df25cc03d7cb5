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

/// The ways in which one source can answer an event. Each is a transition with the segments that
/// follow it through junctions, or nothing. Their probabilities sum to 1.
using Answers = std::vector<Selection>;

/// The ways in which an event can fire: each source gives one of its answers. A transition that
/// would leave another's source goes after it; where each would leave the other's, one of them
/// fires, with equal probability, or the first in an ordered chart.
///
/// Throws LimitError if there are too many ways.
std::vector<Selection> select_moves(const Machine& machine, std::span<const Answers> sources);

/// Whether taking the move leaves the vertex, which is active.
inline bool leaves(const Machine& machine, int index, int vertex) {
  const Move& move = machine.moves[index];
  return move.leaves != kNone &&
         machine.tree.ancestor_in(machine.tree.region_of(move.leaves), vertex) != kNone;
}

}  // namespace sojourn::chart
