#pragma once

#include <span>
#include <vector>

#include "solver/engines/estimate.h"
#include "solver/engines/measures.h"

namespace sojourn {

using TermValues = std::vector<Wide>;

/// The values of terms, and all that is known of their errors.
///
/// The errors of different terms are strongly related, since they come from one distribution.
/// Separate error bars would lose that, and call `1 - Accepted / Offered` unknown when it is known
/// to ten digits. So each source of error gives a deviation of all terms together, such as the
/// last correction, and a measure's error is the sum of what the deviations do to it.
struct Evidence {
  explicit Evidence(std::size_t terms = 0) : value(terms), bound(terms) {}

  TermValues value;
  std::vector<TermValues> deviations;
  TermValues bound;     ///< Absolute errors that are not related.
  double relative = 0;  ///< A relative error of every probability.

  /// Adds the deviation `factor * (rival - value)`.
  void add_rival(const TermValues& rival, double factor = 1);
  /// Says that nothing is known of the errors.
  void distrust();
  /// Adds a multiple of another, with its errors.
  void add(const Evidence& other, Wide factor);
  /// The whole error of one term.
  [[nodiscard]] Wide error(std::size_t term) const;
};

/// The sum of weights[i] * parts[i], for weights that sum to 1 but for rounding.
Evidence combine(std::span<const Evidence> parts, std::span<const double> weights);

/// A measure's value, error and status.
Estimate estimate_measure(const Measures& measures, std::size_t measure, const Evidence& evidence,
                          double tolerance, double floor);

}  // namespace sojourn
