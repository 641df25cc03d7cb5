#pragma once

#include <memory>
#include <span>

#include "solver/numerics/aggregation/inflows.h"
#include "solver/numerics/poisson.h"
#include "solver/statespace/control.h"

namespace sojourn {

/// A chain uniformized a little above its fastest rate, which makes it aperiodic, and at no less
/// than one step in 1000 times the horizon. Its outflows include its exits.
struct SteppedChain {
  SteppedChain(Inflows chain, double horizon);

  Inflows inflows;
  double rate;
};

std::shared_ptr<const SteppedChain> uniformize(const Chain& chain, double horizon);

/// Carries distributions through a fixed time t: x exp(Qt), and its integral from 0 to t.
///
/// Uniformization writes exp(Qt) as the sum of Poisson(k; qt) P^k, and takes about qt steps. For a
/// stiff chain it is cheaper to form the dense matrix for t / 2^s and square it s times. Neither
/// subtracts, so small probabilities keep their digits; and rescaling each squared row to total 1
/// keeps rounding errors from doubling with the time.
class Propagator {
 public:
  /// Estimates in seconds.
  struct Cost {
    double uniformization = 0;
    double squaring = 0;  ///< Infinite if the matrices would not fit.
    [[nodiscard]] double least() const {
      return uniformization < squaring ? uniformization : squaring;
    }
  };
  static Cost cost(std::size_t states, std::size_t arcs, double fastest_rate, double time,
                   double uses);

  /// `cutoff` is the probability that the truncated Poisson sum may lose.
  static Propagator by_uniformization(std::shared_ptr<const SteppedChain> chain, double time,
                                      double cutoff);
  static Propagator by_squaring(const Chain& chain, double time, double cutoff,
                                const Control& control);
  /// Whichever is cheaper for so many uses.
  static Propagator cheapest(const Chain& chain, double time, double cutoff, double uses,
                             const Control& control);

  /// Overwrites `end` and, unless it is empty, `integral`.
  void apply(std::span<const double> x, std::span<double> end, std::span<double> integral,
             const Control& control) const;

  /// An estimate of the relative rounding error of each result.
  [[nodiscard]] double rounding() const { return rounding_; }

 private:
  Propagator() = default;

  std::shared_ptr<const SteppedChain> chain_;
  std::shared_ptr<const PoissonWeights> weights_;
  Vector end_matrix_;  ///< Dense and by rows, like the next; empty for uniformization.
  Vector integral_matrix_;
  double rounding_ = 0;
};

}  // namespace sojourn
