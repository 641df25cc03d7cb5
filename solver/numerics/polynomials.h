#pragma once

#include <span>

#include "solver/numerics/chain.h"

namespace sojourn {

/// The Gauss-Legendre rule on [0, 1]. Its nodes ascend and are symmetric about 1/2.
struct GaussRule {
  explicit GaussRule(std::size_t count);

  Vector nodes;
  Vector weights;
  /// Row j, times a polynomial's values at the nodes, is its integral from 0 to node j.
  Vector integration;
};

/// The weights that give a polynomial's value at x from its values at the points.
Vector interpolation_weights(const Vector& points, double x);
/// For the points 0, 1, ..., count - 1.
Vector interpolation_weights(std::size_t count, double x);

}  // namespace sojourn
