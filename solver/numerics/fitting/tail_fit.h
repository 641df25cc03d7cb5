#pragma once

#include <cstddef>
#include <optional>
#include <span>

#include "solver/model/distribution.h"

// Hyperexponential distributions for long tails, by Feldmann and Whitt's recursion.
//
// Points c_1 > ... > c_k lie evenly on a logarithmic scale. The slowest exponential is made to meet
// the survival function at c_1 and b c_1, where the faster ones have died out; it is subtracted,
// and the next is fitted at c_2 and b c_2. The last takes the weight that is left, and meets it at
// c_k.
//
// That needs a completely monotone density, which a Pareto distribution has only once its minimum
// is subtracted. As in Staake's thesis, an Erlang distribution in front puts the minimum back.

namespace sojourn {

struct TailFitOptions {
  std::size_t phases = 5;          ///< Of the hyperexponential part.
  std::size_t erlang_phases = 20;  ///< That stand for a Pareto distribution's minimum.
  // c_k, b c_1 and b. What is not given is searched for the smallest error.
  std::optional<double> from;
  std::optional<double> to;
  std::optional<double> ratio;
};

struct TailFit {
  Distribution distribution;
  double from = 0;
  double to = 0;
  double ratio = 0;
  /// The largest relative error of P(X > t) up to `to`, with the Erlang part's.
  double tail_error = 0;
};

/// Throws UsageError unless the target is Pareto, or Weibull with a shape of at most 1, and
/// LimitError if the recursion gives no distribution.
TailFit fit_tail(const Distribution& target, const TailFitOptions& options);

/// The Weibull or Pareto distribution under which the positive values are likeliest. Throws
/// UsageError if they are all alike.
Distribution likeliest_law(Distribution::Family family, std::span<const double> values);

}  // namespace sojourn
