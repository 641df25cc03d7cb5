#include "solver/statespace/tangible_graph.h"

namespace sojourn {

std::size_t TangibleGraph::count_deadlocks() const {
  std::size_t count = 0;
  for (std::size_t state = 0; state < size(); ++state) count += arcs_of(state).empty() ? 1 : 0;
  return count;
}

}  // namespace sojourn
