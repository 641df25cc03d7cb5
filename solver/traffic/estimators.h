#pragma once

#include <span>

#include "solver/traffic/statistics.h"

// The estimators behind statistics.h. Each gives NaN where the stretch is too short.

namespace sojourn::traffic {

/// Consecutive packets of a trace.
struct Stretch {
  Stretch(const Trace& trace, std::size_t from, std::size_t to);

  std::span<const double> gaps;
  std::span<const double> lengths;
  double duration = 0;
  double data = 0;

  [[nodiscard]] double count() const { return static_cast<double>(gaps.size()); }
  [[nodiscard]] double mean_gap() const { return duration / count(); }
};

struct Moments {
  double mean = NAN;
  double variance = NAN;
  double skewness = NAN;
  double kurtosis = NAN;
};

/// Of the data, or the packets, in each whole window.
Moments window_moments(const Stretch& stretch, double window, bool counts_packets);
/// The data in each of the first whole windows.
Vector window_data(const Stretch& stretch, double window, std::size_t most);

double gap_correlation(const Stretch& stretch, std::size_t lag);
double interval_dispersion(const Stretch& stretch, std::size_t gaps);
double peakedness(const Stretch& stretch, double service_time);
/// For each of the ascending limits, the share of the values above it.
Vector shares_above(std::span<const double> values, const Vector& limits);

/// Over blocks of so many values: the mean range of the running deviation from a block's mean, over
/// the block's standard deviation.
double rescaled_range(std::span<const double> values, std::size_t block);
/// The variance of the blocks' means, over the squared mean.
double block_variance(std::span<const double> values, std::size_t block);
/// The slope of log y over log x by least squares, over the points with a positive y.
Measured log_slope(std::span<const double> x, std::span<const double> y);

}  // namespace sojourn::traffic
