#pragma once

#include <span>
#include <vector>

#include "solver/numerics/chain.h"
#include "solver/statespace/control.h"
#include "solver/statespace/pages.h"

namespace sojourn {

/// Speeds up an iteration x <- G(x) on distributions by Anderson's method, which on a linear
/// problem is GMRES: of the last few steps it takes the combination with the least residual.
///
/// It works on the logarithms. So probabilities stay positive and small ones converge in their own
/// digits, and the history needs only single precision.
class Anderson {
 public:
  /// How much a step changed.
  struct Residual {
    double total = 0;     ///< The sum of the changes.
    double weighted = 0;  ///< The mean relative change, by the weights x / (x + threshold).
    double largest = 0;   ///< The largest relative change of a state that is not negligible.
  };
  static constexpr double kLeastProbability = 1e-200;

  /// `x` is positive. The depth is how many steps it remembers.
  Anderson(std::span<const double> x, std::size_t depth, const Control& control);

  /// `x` comes as G, up to a factor, of what it was last. It leaves as the next iterate, with a
  /// total near 1. States above `threshold` count alike, and others by their probability.
  Residual step(std::span<double> x, double threshold);
  /// For when G has changed.
  void forget() { known_ = newest_ = 0; }

 private:
  /// The newest holds the last residual, and the step that was added to G. Older ones hold the
  /// change of the residual, and that of G.
  struct Column {
    BigArray<float> residual;
    BigArray<float> image;
  };

  Residual compare(std::span<double> x, double threshold, Vector& products);
  void extrapolate(std::span<double> x, const Vector& weights);

  const Control* control_;
  BigArray<double> last_;
  double last_total_ = 1;
  std::vector<Column> columns_;
  std::size_t known_ = 0;
  std::size_t newest_ = 0;
};

}  // namespace sojourn
