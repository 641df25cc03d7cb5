#pragma once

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

  /// Each extrapolation uses the last `window` results, and cancels the orders that they allow.
  explicit Extrapolation(std::size_t window) : window_(window) {}

  /// Adds the results for a finer step, one for each time.
  void add(double step, Orders orders, std::vector<Evidence> results);

  [[nodiscard]] std::size_t levels() const { return levels_.size(); }
  /// The errors are unknown until there are levels enough to compare two limits.
  [[nodiscard]] std::vector<Evidence> limit() const;
  /// Adds, `factor` times, the deviation that an error of first order in the step would cause.
  void doubt_first_order(std::vector<Evidence>& limit, double factor) const;

 private:
  struct Level {
    double step = 0;
    Orders orders;
    std::vector<Evidence> results;
  };
  struct Choice {
    std::size_t end = 0;  ///< One past the finest level used.
    std::size_t fewer = 0;
    bool first_order = false;
  };

  [[nodiscard]] std::size_t orders_within(std::size_t levels) const;
  [[nodiscard]] std::vector<Evidence> extrapolate(Choice choice) const;

  std::size_t window_;
  std::vector<Level> levels_;
};

/// step^first, step^(first + 1), and so on.
Extrapolation::Orders powers(double step, int first, std::size_t count);

}  // namespace sojourn
