#pragma once

#include "solver/numerics/chain.h"
#include "solver/statespace/control.h"

namespace sojourn {

/// The stationary distribution of an irreducible chain: at once by elimination where that is cheap,
/// else in rounds of iterative refinement.
///
/// A round computes the residual of the balance equations in extended precision, and solves for
/// the correction by GMRES with a multilevel preconditioner. A round that cuts the residual by a
/// large factor removes nearly all of the error, so its correction is a generous estimate of what
/// is left. Any other round proves nothing, and when rounds stall, elimination takes over.
class Stationary {
 public:
  /// `direct_budget` is the number of multiplications up to which elimination is the first choice.
  Stationary(Chain chain, double direct_budget, const Control& control);

  [[nodiscard]] const Vector& distribution() const { return x_; }
  /// A second distribution, whose difference from the first estimates the error.
  [[nodiscard]] const Vector& rival() const { return is_exact() ? x_ : rival_; }
  /// Whether rival() means anything yet.
  [[nodiscard]] bool is_trusted() const { return is_exact() || is_trusted_; }
  /// Whether only rounding errors are left.
  [[nodiscard]] bool is_exact() const { return chain_.size() == 0; }

  /// Does one more round; false if nothing more can be gained.
  bool improve();

 private:
  bool eliminate(double budget);
  void smooth(int sweeps);
  [[nodiscard]] Vector residual() const;
  double correct();

  Chain chain_;
  const Control* control_;
  Vector outflow_;
  Vector x_;
  Vector rival_;
  double change_ = 1;
  int rounds_ = 0;
  int setbacks_ = 0;
  bool is_trusted_ = false;
};

/// The budget at which elimination takes about as long as iteration, or a moment.
double default_direct_budget(std::size_t arcs);

}  // namespace sojourn
