#include "solver/traffic/estimators.h"

#include <algorithm>
#include <array>
#include <numeric>

namespace sojourn::traffic {
namespace {

constexpr std::size_t kFewestBlocks = 3;

double sum_of(std::span<const double> values) {
  return std::reduce(values.begin(), values.end());
}

/// Calls `visit(index, amount)` for the windows in which packets arrive, up to the given index.
template <typename Visit>
void for_windows(const Stretch& stretch, double window, double end, bool counts_packets,
                 const Visit& visit) {
  const bool weighs = !counts_packets && !stretch.lengths.empty();
  double time = 0;
  double index = 0;
  double amount = 0;
  for (std::size_t i = 0; i < stretch.gaps.size() && index < end; ++i) {
    time += stretch.gaps[i];
    if (time >= (index + 1) * window) {
      visit(index, amount);
      index = std::max(index + 1, std::floor(time / window));
      amount = 0;
    }
    amount += weighs ? stretch.lengths[i] : 1;
  }
  if (index < end) visit(index, amount);
}

}  // namespace

Stretch::Stretch(const Trace& trace, std::size_t from, std::size_t to)
    : gaps(std::span(trace.gaps).subspan(from, to - from)), duration(sum_of(gaps)), data(count()) {
  if (trace.lengths.empty()) return;
  lengths = std::span(trace.lengths).subspan(from, to - from);
  data = sum_of(lengths);
}

Moments window_moments(const Stretch& stretch, double window, bool counts_packets) {
  const double windows = std::floor(stretch.duration / window);
  if (windows < kFewestBlocks) return {};
  // Powers are summed about what the mean must nearly be, so that they keep their digits.
  const double guess =
      (counts_packets ? stretch.count() : stretch.data) / stretch.duration * window;
  std::array<double, 5> sums{};
  const auto add = [&](double amount, double times) {
    for (double& sum : sums) {
      sum += times;
      times *= amount - guess;
    }
  };
  for_windows(stretch, window, windows, counts_packets,
              [&](double /*index*/, double amount) { add(amount, 1); });
  add(0, windows - sums[0]);
  for (double& sum : sums) sum /= windows;
  const double d = sums[1];
  const double spread = std::max(0.0, sums[2] - d * d);
  return {
      guess + d, spread * windows / (windows - 1),
      (sums[3] - 3 * d * sums[2] + 2 * d * d * d) / std::pow(spread, 1.5),
      (sums[4] - 4 * d * sums[3] + 6 * d * d * sums[2] - 3 * d * d * d * d) / (spread * spread)};
}

Vector window_data(const Stretch& stretch, double window, std::size_t most) {
  const double windows = std::min(std::floor(stretch.duration / window), static_cast<double>(most));
  Vector amounts(static_cast<std::size_t>(windows));
  for_windows(stretch, window, windows, false, [&](double index, double amount) {
    amounts[static_cast<std::size_t>(index)] = amount;
  });
  return amounts;
}

double gap_correlation(const Stretch& stretch, std::size_t lag) {
  const std::span<const double> gaps = stretch.gaps;
  if (gaps.size() < kFewestBlocks * lag) return NAN;
  const double mean = stretch.mean_gap();
  double product = 0;
  double square = 0;
  for (std::size_t i = 0; i < gaps.size(); ++i) {
    square += (gaps[i] - mean) * (gaps[i] - mean);
    if (i >= lag) product += (gaps[i] - mean) * (gaps[i - lag] - mean);
  }
  // Gaps that differ only by rounding have no correlation to speak of.
  return square > 1e-20 * mean * stretch.duration ? product / square : NAN;
}

double interval_dispersion(const Stretch& stretch, std::size_t gaps) {
  return block_variance(stretch.gaps, gaps) * static_cast<double>(gaps);
}

// Given the arrivals, each customer of age a is still there with probability p = exp(-a / s), so
// the number of busy servers has the mean m = sum of p and the variance m - sum of p^2. Over time,
// that variance averages to half the mean, and the variance of m itself adds to it. Between
// arrivals m decays exponentially.
double peakedness(const Stretch& stretch, double service_time) {
  if (stretch.duration < 10 * service_time) return NAN;
  double busy = service_time / stretch.mean_gap() + 0.5;
  double area = 0;
  double square_area = 0;
  for (const double gap : stretch.gaps) {
    const double later = busy * std::exp(-gap / service_time);
    area += busy - later;
    square_area += (busy - later) * (busy + later) / 2;
    busy = later + 1;
  }
  return 0.5 + square_area / area - area * service_time / stretch.duration;
}

Vector shares_above(std::span<const double> values, const Vector& limits) {
  Vector shares(limits.size() + 1);
  for (const double value : values)
    ++shares[std::ranges::lower_bound(limits, value) - limits.begin()];
  std::partial_sum(shares.rbegin(), shares.rend(), shares.rbegin());
  for (double& share : shares) share /= static_cast<double>(values.size());
  return {shares.begin() + 1, shares.end()};
}

double rescaled_range(std::span<const double> values, std::size_t block) {
  const auto size = static_cast<double>(block);
  double sum = 0;
  double blocks = 0;
  for (; values.size() >= block; values = values.subspan(block)) {
    const double mean = sum_of(values.first(block)) / size;
    double walk = 0;
    double low = 0;
    double high = 0;
    double square = 0;
    for (const double value : values.first(block)) {
      walk += value - mean;
      low = std::min(low, walk);
      high = std::max(high, walk);
      square += (value - mean) * (value - mean);
    }
    if (square == 0) continue;
    sum += (high - low) / std::sqrt(square / size);
    ++blocks;
  }
  return blocks > 0 ? sum / blocks : NAN;
}

double block_variance(std::span<const double> values, std::size_t block) {
  const std::size_t blocks = values.size() / block;
  if (blocks < kFewestBlocks) return NAN;
  const double mean = sum_of(values.first(blocks * block)) / static_cast<double>(blocks);
  double square = 0;
  for (std::size_t i = 0; i < blocks; ++i) {
    const double deviation = sum_of(values.subspan(i * block, block)) / mean - 1;
    square += deviation * deviation;
  }
  return square / static_cast<double>(blocks - 1);
}

Measured log_slope(std::span<const double> x, std::span<const double> y) {
  double count = 0;
  double mean_u = 0;
  double mean_v = 0;
  double uu = 0;
  double uv = 0;
  double vv = 0;
  for (std::size_t i = 0; i < x.size(); ++i) {
    if (!(y[i] > 0)) continue;
    const double u = std::log(x[i]) - mean_u;
    const double v = std::log(y[i]) - mean_v;
    ++count;
    mean_u += u / count;
    mean_v += v / count;
    uu += u * u * (1 - 1 / count);
    uv += u * v * (1 - 1 / count);
    vv += v * v * (1 - 1 / count);
  }
  if (count < 3) return {};
  return {uv / uu, std::sqrt(std::max(0.0, vv - uv * uv / uu) / (count - 2) / uu)};
}

}  // namespace sojourn::traffic
