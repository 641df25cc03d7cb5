#pragma once

#include <array>
#include <cstddef>

namespace sojourn::sim {

/// Runs are dealt to this many groups, each with its own random stream. The group averages are
/// independent and alike, so every interval comes from them, whatever the number of threads.
inline constexpr std::size_t kGroups = 64;
using GroupValues = std::array<double, kGroups>;

struct Summary {
  double mean = 0;
  double standard_error = 0;  ///< Of the mean; exactly 0 if all values are equal.
  double skewness = 0;        ///< Of the values.

  /// Half the 99% interval of the mean: Student's, widened for skewed values.
  [[nodiscard]] double half_width() const;
};

Summary summarise(const GroupValues& values);

/// The largest probability, at 99% confidence, of something that none of the runs showed.
double unseen_share(double runs);

}  // namespace sojourn::sim
