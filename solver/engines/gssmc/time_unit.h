#pragma once

#include <vector>

namespace sojourn {

/// A common unit of some delays, and those that it does not divide.
struct TimeUnit {
  double length = 0;
  int parts = 1;  ///< Of the shortest delay.
  std::vector<double> blurred;
};

/// The longest unit that divides as many of the ascending delays as it can, while the shortest has
/// at most `most_parts`.
TimeUnit find_unit(const std::vector<double>& delays, int most_parts);

}  // namespace sojourn
