#include "solver/model/statechart.h"

#include <algorithm>

namespace sojourn {

std::size_t Statechart::count_states() const {
  if (counts) return counts->states;
  return static_cast<std::size_t>(std::ranges::count_if(vertices, [](const Vertex& vertex) {
    return vertex.kind == Vertex::Kind::State || vertex.kind == Vertex::Kind::Final;
  }));
}

std::size_t Statechart::count_arrows() const {
  if (counts) return counts->transitions;
  return static_cast<std::size_t>(std::ranges::count(transitions, false, &Transition::is_internal));
}

}  // namespace sojourn
