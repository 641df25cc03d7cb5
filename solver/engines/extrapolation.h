#pragma once

#include <functional>
#include <vector>

#include "solver/engines/evidence.h"
#include "solver/numerics/chain.h"

namespace sojourn {

/// Richardson extrapolation: from results for several step lengths, the limit at step 0.
///
/// If result i is the limit plus an unknown combination of known functions of its step, then any
/// weights that sum to 1 and cancel those functions give the limit. The error is estimated by
/// leaving out the finest results, and by cancelling one order less.
class Extrapolation {
 public:
  /// The values of the error's functions at one step: those of each order, lowest order first.
  using Orders = std::vector<Vector>;
  using Score = std::function<double(const Evidence&)>;

  /// An extrapolation uses the last `window` results at most, and cancels the orders that they
  /// allow.
  explicit Extrapolation(std::size_t window) : window_(window) {}

  /// Adds the results for a finer step, one for each time.
  void add(double step, Orders orders, std::vector<Evidence> results);

  /// The limit at each time; its errors are unknown until two limits can be compared. Coarse
  /// results may do more harm than good, so a few windows are tried, and the lowest score wins.
  /// What an unexpected error of first order would change counts `first_order_doubt` times.
  [[nodiscard]] std::vector<Evidence> limit(const Score& score, double first_order_doubt) const;

 private:
  struct Level {
    double step = 0;
    Orders orders;
    std::vector<Evidence> results;
  };
  struct Choice {
    std::size_t window = 0;
    std::size_t left_out = 0;  ///< Of the finest levels.
    std::size_t fewer_orders = 0;
    bool first_order = false;
  };

  [[nodiscard]] std::size_t orders_within(std::size_t levels) const;
  [[nodiscard]] std::vector<Evidence> extrapolate(Choice choice) const;
  [[nodiscard]] std::vector<Evidence> limit_within(std::size_t window,
                                                   double first_order_doubt) const;

  std::size_t window_;
  std::vector<Level> levels_;
};

/// step^first, step^(first + 1), and so on.
Extrapolation::Orders powers(double step, int first, std::size_t count);

}  // namespace sojourn
