#include "solver/engines/sim/statistics.h"

#include <algorithm>
#include <cmath>

namespace sojourn::sim {

double Summary::half_width() const {
  static_assert(kGroups == 64);
  constexpr double kStudent = 2.656145;  // The 99.5% point for 63 degrees of freedom.
  // The first term of the Cornish-Fisher expansion of a studentised mean.
  const double shift =
      std::abs(skewness) * (2 * kStudent * kStudent + 1) / (6 * std::sqrt(double{kGroups}));
  // A skewness near its maximum of 8 says that one or two groups make all the variance. This
  // takes the interval well past Poisson's limits for so few occurrences.
  const double scarcity = 1 + skewness * skewness / 16;
  return (kStudent + shift) * scarcity * standard_error;
}

Summary summarise(const GroupValues& values) {
  const auto [least, most] = std::ranges::minmax(values);
  long double sum = 0;
  for (const double value : values) sum += value;
  if (least == most && !std::isnan(sum)) return {least, 0, 0};
  const long double mean = sum / kGroups;
  long double squares = 0;
  long double cubes = 0;
  for (const double value : values) {
    const long double deviation = value - mean;
    squares += deviation * deviation;
    cubes += deviation * deviation * deviation;
  }
  const long double variance = squares / kGroups;
  return {static_cast<double>(mean), static_cast<double>(std::sqrt(variance / (kGroups - 1))),
          static_cast<double>(cubes / kGroups / (variance * std::sqrt(variance)))};
}

double unseen_share(double runs) {
  return -std::log(0.01) / runs;
}

}  // namespace sojourn::sim
