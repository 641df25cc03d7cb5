#pragma once

#include <span>
#include <vector>

#include "solver/numerics/ordering.h"
#include "solver/statespace/control.h"

namespace sojourn {

/// Gaussian elimination of -Q = LU in the form of Grassmann, Taksar and Heyman. Removing state k
/// reroutes the rate r(i,k) to each j in the share r(k,j) / d(k), and the pivot d(k) is taken as
/// the sum of the rates that are left, never as a difference. Nothing is subtracted, so every
/// result has a small relative error, however small it is and however stiff the chain.
template <typename Real>
class Elimination {
 public:
  /// The plan must outlive the factors.
  Elimination(const Chain& chain, const EliminationPlan& plan, const Control& control);

  /// Whether all pivots but the last are far enough from underflow.
  [[nodiscard]] bool is_safe() const { return is_safe_; }

  /// Replaces the row vector x by x (-Q)^-1: the mean time spent in each state before the exit.
  /// Every state must lead to an exit.
  void solve(std::span<double> x) const;

  /// The stationary distribution of an irreducible chain without exits.
  [[nodiscard]] Vector stationary() const;

 private:
  const EliminationPlan& plan_;
  std::vector<Real> lower_;
  std::vector<std::uint64_t> upper_first_;
  std::vector<std::uint32_t> upper_column_;
  std::vector<Real> upper_;  ///< Divided by the row's pivot.
  std::vector<Real> pivot_;
  bool is_safe_ = true;
};

/// The stationary distribution of an irreducible chain, in extended range if double underflows.
/// Throws LimitError if that does too.
Vector stationary_by_elimination(const Chain& chain, const EliminationPlan& plan,
                                 const Control& control);

/// An estimate of the relative error of each probability from eliminating so many states.
double elimination_error(std::size_t states);

}  // namespace sojourn
