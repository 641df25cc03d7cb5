#pragma once

#include <vector>

#include "solver/numerics/aggregation/inflows.h"
#include "solver/statespace/parallel.h"

namespace sojourn {

/// Gauss-Seidel sweeps on x Q = 0: each state in turn gets the probability that balances its
/// inflow. Each thread sweeps a run of states, and sees those of the others as they were before
/// the sweep, so the result does not depend on timing.
class Smoother {
 public:
  enum class Direction : bool { Forward, Backward };

  /// The chain's rates may change later, but not its arcs.
  Smoother(const Inflows& chain, const Control& control);

  void sweep(std::span<double> x, Direction direction);

 private:
  const Inflows* chain_;
  const Control* control_;
  Slices tiles_;
  Slices runs_;                ///< Of tiles.
  std::vector<char> imports_;  ///< For each tile, whether it reads another thread's states.
  std::vector<char> exports_;  ///< For each tile, whether another thread may read it.
  BigArray<double> frozen_;    ///< Touched only where exported.
};

}  // namespace sojourn
