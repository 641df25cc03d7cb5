#pragma once

#include <deque>
#include <optional>

#include "solver/numerics/aggregation/anderson.h"
#include "solver/numerics/aggregation/level.h"

namespace sojourn {

/// Iterates towards the stationary distribution of a large irreducible chain, in rounds that each
/// cut the residual by a known factor.
///
/// It begins with Gauss-Seidel sweeps alone, which are cheapest where the chain mixes fast, and
/// turns to multilevel cycles when they slow down. Anderson's method speeds up both. Sweeps can
/// also seem to converge while the wrong share of probability sits in a part of the chain that is
/// seldom entered or left; audit() looks for that.
class Aggregation {
 public:
  /// The least by which a round cuts the residual.
  static constexpr double kRoundGain = 5;

  /// `start` is a guess, or empty.
  Aggregation(Inflows chain, std::span<const double> start, const Control& control);
  Aggregation(const Aggregation&) = delete;
  Aggregation& operator=(const Aggregation&) = delete;
  ~Aggregation() = default;

  /// The most memory that it may take, the Inflows included.
  static double bytes_needed(std::size_t states, std::size_t arcs, double bytes_per_arc);

  [[nodiscard]] const Inflows& chain() const { return chain_; }
  /// Its total is only near 1.
  [[nodiscard]] std::span<const double> distribution() const { return x_; }
  [[nodiscard]] bool has_cycled() const { return has_cycled_; }

  /// Does a round, and gives its gain: 0 if the round proves nothing, and none if it has stalled.
  std::optional<double> improve();

  /// After sweeps alone, corrects the distribution once by a coarser chain, and gives the gain of
  /// that as a round: 1, or 0 if the sweeps had been deceived. Else it does nothing.
  std::optional<double> audit();
  /// Whether likely states are parted by states too unlikely for a double. Their shares are then
  /// unknown.
  [[nodiscard]] bool has_abyss() const;

 private:
  void iterate();
  void watch_progress();
  void regroup(std::size_t group_size);

  Inflows chain_;
  const Control& control_;
  Level level_;
  BigArray<double> x_;
  std::optional<Anderson> anderson_;

  bool is_multilevel_ = false;
  bool has_cycled_ = false;
  std::size_t group_size_ = 0;
  double threshold_ = 1;
  std::deque<Anderson::Residual> residuals_;  ///< The latest first, since the method last changed.
  int iterations_ = 0;
  int next_regrouping_ = 0;
  int regroupings_ = 0;
  double drift_ = 0;  ///< How much x has changed since the states were grouped.
  int settled_rounds_ = 0;
};

}  // namespace sojourn
