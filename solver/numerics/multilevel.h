#pragma once

#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "solver/numerics/elimination.h"

namespace sojourn {

/// An approximate inverse of -Q, for use as a preconditioner.
///
/// Gauss-Seidel sweeps even out errors between states that exchange much probability flow, but
/// hardly move probability between groups that exchange little. So states with strong flows are
/// merged in pairs, twice for each level, and the merged chain corrects the groups' totals, until
/// one is small enough to eliminate. Within a group, states keep the proportions of a given guess.
/// A chain that can be eliminated as it is gets no levels, and the inverse is exact.
class Multilevel {
 public:
  /// The chain has no exits, and `guess` is positive.
  /// `direct_budget` is the number of multiplications that an elimination may take.
  Multilevel(const Chain& chain, Vector guess, double direct_budget, const Control& control);
  Multilevel(const Multilevel&) = delete;
  Multilevel& operator=(const Multilevel&) = delete;
  ~Multilevel() = default;

  /// For r that sums to 0, y (-Q) is about r, and y is linear in r. Q is singular, so y is fixed
  /// only up to a multiple of the stationary distribution.
  void solve(std::span<const double> r, std::span<double> y);

  /// The guess, with each group of the coarsest level at its stationary probability there.
  [[nodiscard]] Vector rescaled_guess() const;

 private:
  /// The unknown is y / guess, so the entries are flows and coarsening just adds them up.
  struct Level {
    SparseRows inflow;
    Vector inverse_outflow;
    std::vector<std::uint32_t> group;
    int visits = 1;  ///< To the next level, in each cycle.
    Vector coarse_rhs;
    Vector coarse_solution;
  };

  void cycle(std::size_t depth, std::span<const double> r, std::span<double> y);
  void factor(Chain flows, const Vector& mass);

  const Control& control_;
  Vector guess_;
  std::vector<Level> levels_;
  std::optional<EliminationPlan> plan_;
  std::optional<Elimination<double>> coarsest_;
  Vector coarsest_mass_;
  Vector coarsest_stationary_;
};

}  // namespace sojourn
