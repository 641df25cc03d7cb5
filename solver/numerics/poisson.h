#pragma once

#include <cstddef>
#include <vector>

namespace sojourn {

/// Poisson probabilities, computed outwards from the mode and then normalised, so that none
/// overflows or underflows (Fox and Glynn, Computing Poisson Probabilities).
class PoissonWeights {
 public:
  /// Keeps the weights down to `cutoff` times the largest. Those left out on either side sum to
  /// less than `cutoff`.
  PoissonWeights(double mean, double cutoff);

  /// The weights kept are those from first() up to end().
  [[nodiscard]] std::size_t first() const { return first_; }
  [[nodiscard]] std::size_t end() const { return first_ + weights_.size(); }

  /// P(N = k).
  [[nodiscard]] double at(std::size_t k) const {
    return k < first_ || k >= end() ? 0 : weights_[k - first_];
  }
  /// P(N > k), which over the rate is the mean time that uniformization spends in step k.
  [[nodiscard]] double beyond(std::size_t k) const {
    return k < first_ ? 1 : (k >= end() ? 0 : tails_[k - first_]);
  }

 private:
  std::size_t first_ = 0;
  std::vector<double> weights_;
  std::vector<double> tails_;
};

/// About how many steps uniformization takes, for estimates of cost.
double poisson_steps(double mean);

}  // namespace sojourn
