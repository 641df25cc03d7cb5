#pragma once

#include <functional>
#include <span>

#include "solver/numerics/chain.h"

namespace sojourn {

/// Writes the image of its first argument to its second.
using LinearMap = std::function<void(std::span<const double>, std::span<double>)>;

struct GmresOptions {
  double reduction = 1e-6;  ///< Of the residual's norm, at which to stop.
  std::size_t max_steps = 200;
  std::size_t restart = 40;  ///< Lowered if memory is short.
};

struct [[nodiscard]] GmresResult {
  Vector solution;
  double reduction = 1;  ///< What was reached.
  std::size_t steps = 0;
};

/// Solves A x = b from x = 0 by restarted GMRES (Saad and Schultz), preconditioned on the right.
/// A may be singular if b is in its range. It gives up when a whole cycle gains almost nothing.
GmresResult gmres(const LinearMap& matrix, const LinearMap& preconditioner,
                  std::span<const double> b, const GmresOptions& options);

}  // namespace sojourn
