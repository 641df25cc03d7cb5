#pragma once

#include <optional>

#include "solver/numerics/chain.h"
#include "solver/statespace/control.h"

namespace sojourn {

/// A round of iterative refinement of an irreducible chain's stationary distribution: slower than
/// Aggregation and much larger, but it stalls on other chains.
///
/// It computes the residual of the balance equations in extended precision, and solves for the
/// correction by GMRES with a multilevel preconditioner. A round that cuts the residual by a large
/// factor removes nearly all of the error. Any other round proves nothing.
class GmresRefinement {
 public:
  /// The chain must outlive it.
  GmresRefinement(const Chain& chain, const Control& control);

  [[nodiscard]] const Vector& distribution() const { return x_; }
  /// As in Aggregation.
  std::optional<double> improve();

 private:
  void smooth(int sweeps);
  [[nodiscard]] Vector residual() const;
  double correct();

  const Chain& chain_;
  const Control* control_;
  Vector outflow_;
  Vector x_;
  double change_ = 1;
  int rounds_ = 0;
  int setbacks_ = 0;
};

}  // namespace sojourn
