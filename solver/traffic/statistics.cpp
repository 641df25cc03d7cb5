#include "solver/traffic/statistics.h"

#include <fmt/core.h>

#include <algorithm>
#include <functional>
#include <set>

#include "solver/expression/diagnostic.h"
#include "solver/statespace/parallel.h"
#include "solver/traffic/estimators.h"
#include "solver/traffic/generate.h"

namespace sojourn::traffic {
namespace {

constexpr std::size_t kParts = 8;

/// From `first` up to `last` by a factor; whole numbers if asked, without repeats.
Vector geometric(double first, double last, double factor, bool is_whole = false) {
  Vector points;
  for (int i = 0; first * std::pow(factor, i) <= last; ++i) {
    const double exact = first * std::pow(factor, i);
    const double point = is_whole ? std::round(exact) : exact;
    if (points.empty() || point > points.back()) points.push_back(point);
  }
  return points;
}

Measured with_error(double whole, const Vector& parts) {
  const auto count = static_cast<double>(parts.size());
  double mean = 0;
  double square = 0;
  for (const double part : parts) mean += part / count;
  for (const double part : parts) square += (part - mean) * (part - mean);
  const double error = parts.empty() ? NAN : std::sqrt(square / (count * (count - 1)));
  return {std::isfinite(whole) ? whole : NAN, std::isfinite(error) ? error : NAN};
}

/// Leaves out the points that have no value.
Course course_of(const Vector& x, const std::vector<Measured>& y) {
  Course series;
  for (std::size_t i = 0; i < x.size(); ++i) {
    if (std::isnan(y[i].value)) continue;
    series.x.push_back(x[i]);
    series.y.push_back(y[i]);
  }
  return series;
}

/// Applies estimators to a whole trace and to its parts.
class Parts {
 public:
  Parts(const Trace& trace, const Control& control) : control_(control) {
    const std::size_t count = trace.gaps.size();
    stretches_.emplace_back(trace, 0, count);
    for (std::size_t i = 0; i < kParts && count >= 4 * kParts; ++i)
      stretches_.emplace_back(trace, i * count / kParts, (i + 1) * count / kParts);
  }

  [[nodiscard]] const Stretch& whole() const { return stretches_.front(); }

  [[nodiscard]] std::vector<Measured> figures(
      const std::function<Vector(const Stretch&)>& estimate) const {
    std::vector<Vector> values(stretches_.size());
    in_parallel(values.size(), [&](std::size_t i) {
      control_.poll();
      values[i] = estimate(stretches_[i]);
    });
    std::vector<Measured> result;
    for (std::size_t k = 0; k < values[0].size(); ++k) {
      Vector parts;
      for (std::size_t i = 1; i < values.size(); ++i) parts.push_back(values[i][k]);
      result.push_back(with_error(values[0][k], parts));
    }
    return result;
  }

  [[nodiscard]] Course series(const char* activity, const Vector& x,
                              const std::function<double(const Stretch&, double)>& estimate) const {
    control_.report({activity, {}});
    return course_of(x, figures([&](const Stretch& stretch) {
                       Vector y;
                       for (const double point : x) {
                         control_.poll();
                         y.push_back(estimate(stretch, point));
                       }
                       return y;
                     }));
  }

 private:
  std::vector<Stretch> stretches_;
  const Control& control_;
};

RateAtScale rate_at(const Parts& parts, double window) {
  constexpr std::size_t kPathWindows = 150;
  const std::vector<Measured> figures = parts.figures([&](const Stretch& stretch) -> Vector {
    const Moments moments = window_moments(stretch, window, false);
    return {moments.mean / window, std::sqrt(moments.variance) / window, moments.skewness,
            moments.kurtosis};
  });
  RateAtScale scale{window, figures[0], figures[1], figures[2], figures[3], {}};
  for (const double amount : window_data(parts.whole(), window, kPathWindows)) {
    scale.path.x.push_back(window * static_cast<double>(scale.path.x.size()));
    scale.path.y.push_back({amount / window, 0});
  }
  return scale;
}

/// Both plots start from the data in windows of a few gaps. Their slopes leave out the shortest
/// blocks, which short-range dependence governs, and the longest, of which there are few.
void add_hurst(const Parts& parts, Statistics& statistics) {
  constexpr double kShortestFitted = 16;
  constexpr double kFewestFitted = 12;
  const double window = parts.whole().mean_gap() * (parts.whole().count() < 20'000 ? 1 : 4);
  const Vector blocks = geometric(4, parts.whole().duration / window / 4, std::sqrt(2), true);
  Vector times;
  for (const double block : blocks) times.push_back(block * window);
  for (const bool by_range : {true, false}) {
    std::vector<Measured> figures = parts.figures([&](const Stretch& stretch) {
      const Vector data = window_data(stretch, window, SIZE_MAX);
      Vector y;
      Vector fitted;
      for (const double block : blocks) {
        const auto size = static_cast<std::size_t>(block);
        y.push_back(by_range ? rescaled_range(data, size) : block_variance(data, size));
        const bool is_used = block >= kShortestFitted && block * kFewestFitted <= data.size();
        fitted.push_back(is_used ? y.back() : NAN);
      }
      const Measured slope = log_slope(blocks, fitted);
      y.insert(y.end(), {slope.value, slope.error});
      return y;
    });
    const Measured& slope = figures[blocks.size()];
    const double error =
        std::hypot(figures.back().value, std::isnan(slope.error) ? 0 : slope.error);
    (by_range ? statistics.hurst_by_range : statistics.hurst_by_variance) =
        by_range ? Measured{slope.value, error} : Measured{1 + slope.value / 2, error / 2};
    (by_range ? statistics.rescaled_range : statistics.variance_time) = course_of(times, figures);
  }
}

Course length_distribution(const Parts& parts) {
  constexpr std::size_t kMostSteps = 2000;
  const std::span<const double> lengths = parts.whole().lengths;
  std::set<double> different;
  for (std::size_t i = 0; i < lengths.size() && different.size() <= kMostSteps; ++i)
    different.insert(lengths[i]);
  if (lengths.empty()) return {};
  different.insert({std::ranges::min(lengths), std::ranges::max(lengths)});
  const Vector x(different.begin(), different.end());
  return course_of(x, parts.figures([&](const Stretch& stretch) {
    Vector shares = shares_above(stretch.lengths, x);
    for (double& share : shares) share = 1 - share;
    return shares;
  }));
}

Course gap_tail(const Parts& parts) {
  const Stretch& whole = parts.whole();
  const Vector x =
      geometric(whole.mean_gap() / 128, std::ranges::max(whole.gaps), std::pow(2, 0.25));
  return course_of(
      x, parts.figures([&](const Stretch& stretch) { return shares_above(stretch.gaps, x); }));
}

}  // namespace

Statistics describe(const Trace& trace, const Vector& windows, const Control& control) {
  const Parts parts(trace, control);
  const Stretch& whole = parts.whole();
  if (!(whole.duration > 0)) throw UsageError("no time passes in the trace");
  Statistics result;
  result.packets = trace.packets();
  result.duration = whole.duration;
  const std::vector<Measured> plain = parts.figures([](const Stretch& stretch) -> Vector {
    return {stretch.mean_gap(),          interval_dispersion(stretch, 1),
            gap_correlation(stretch, 1), stretch.data / stretch.count(),
            1 / stretch.mean_gap(),      stretch.data / stretch.duration};
  });
  result.mean_gap = plain[0];
  result.scv = plain[1];
  result.correlation = plain[2];
  if (!trace.lengths.empty()) {
    result.mean_length = {
        (whole.data + trace.opening.value_or(0)) / static_cast<double>(result.packets),
        plain[3].error};
  }
  result.packet_rate = plain[4];
  result.data_rate = plain[5];

  const double gap = whole.mean_gap();
  const double decade = std::pow(10, std::floor(std::log10(gap)));
  const Vector usual = geometric(decade, std::min(decade * 1001, whole.duration / 8), 10);
  for (const double window : windows.empty() ? usual : windows) {
    if (!(window > 1e-15 * whole.duration && std::isfinite(window)))
      throw UsageError(fmt::format("{} s is too short a time scale", window));
    result.scales.push_back(rate_at(parts, window));
  }
  result.lengths = length_distribution(parts);
  result.tail = gap_tail(parts);
  result.autocorrelation =
      parts.series("Correlating", geometric(1, std::min(1e4, whole.count() / 4), 1.4, true),
                   [](const Stretch& stretch, double lag) {
                     return gap_correlation(stretch, static_cast<std::size_t>(lag));
                   });
  result.idi = parts.series("Summing gaps", geometric(1, whole.count() / 30, 2),
                            [](const Stretch& stretch, double count) {
                              return interval_dispersion(stretch, static_cast<std::size_t>(count));
                            });
  result.idc = parts.series("Counting packets", geometric(gap / 8, whole.duration / 30, 2),
                            [](const Stretch& stretch, double window) {
                              const Moments moments = window_moments(stretch, window, true);
                              return moments.variance / moments.mean;
                            });
  result.peakedness = parts.series("Finding the peakedness",
                                   geometric(gap / 4, whole.duration / 100, 4), peakedness);
  add_hurst(parts, result);
  return result;
}

double data_rate_of(const Trace& trace) {
  const Stretch whole(trace, 0, trace.gaps.size());
  return whole.data / whole.duration;
}

// Lindley's recursion. The backlogs take the place of gaps in a trace, to be split into parts.
Backlog feed_server(const Trace& trace, double service_rate, const Control& control) {
  if (!(service_rate > 0 && std::isfinite(service_rate)))
    throw UsageError("the server's rate must be positive");
  Trace found;
  found.gaps.reserve(trace.gaps.size());
  double work = trace.opening.value_or(0);
  for (std::size_t i = 0; i < trace.gaps.size(); ++i) {
    work = std::max(0.0, work - trace.gaps[i] * service_rate);
    found.gaps.push_back(work);
    work += trace.length(i);
  }
  const bool counts_packets = trace.lengths.empty();
  const auto counted = [&](double amount) { return counts_packets ? std::ceil(amount) : amount; };
  Backlog backlog{service_rate, data_rate_of(trace) / service_rate,    {},
                  {},           counted(std::ranges::max(found.gaps)), {}};
  const Stretch whole(trace, 0, trace.gaps.size());
  const double unit = std::exp2(std::floor(std::log2(whole.data / whole.count())));
  Vector levels = geometric(1, backlog.largest / unit, std::pow(2, 0.25), true);
  for (double& level : levels) level *= unit;
  levels.insert(levels.begin(), 0);
  const std::vector<Measured> figures = Parts(found, control).figures([&](const Stretch& stretch) {
    Vector values = shares_above(stretch.gaps, levels);
    double sum = 0;
    for (const double amount : stretch.gaps) sum += counted(amount);
    values.insert(values.end(), {sum / stretch.count(), stretch.mean_gap() / service_rate});
    return values;
  });
  backlog.mean = figures[levels.size()];
  backlog.mean_wait = figures.back();
  backlog.tail = course_of(levels, figures);
  return backlog;
}

Course bandwidth_by_buffer(const Bmap& bmap, double overflow, const Control& control) {
  if (!(overflow > 0 && overflow < 1))
    throw UsageError("the probability of overflow must lie between 0 and 1");
  const LongRun run = long_run_of(bmap);
  const double packet = run.data_rate / run.packet_rate;
  const Vector buffers = geometric(4 * packet, 65537 * packet, 2);
  std::vector<Measured> rates;
  for (const double buffer : buffers) {
    control.poll();
    const double rate = effective_bandwidth(bmap, buffer, overflow);
    rates.push_back({std::isfinite(rate) ? rate : NAN, rate * kBandwidthPrecision});
  }
  return course_of(buffers, rates);
}

Source in_units_of(Source source, const Trace& trace) {
  const Stretch whole(trace, 0, trace.gaps.size());
  if (trace.lengths.empty() || !source.has_lengths)
    std::ranges::fill(source.bmap.sizes, whole.data / whole.count());
  source.has_lengths = !trace.lengths.empty();
  return source;
}

Trace counterpart(const Source& source, const Trace& trace, std::uint64_t seed,
                  const Control& control) {
  Trace made = generate(source, trace.gaps.size(), seed, control);
  if (trace.opening) made.opening = made.length(0);
  return made;
}

std::string spell_measured(const Measured& figure) {
  if (std::isnan(figure.value)) return "n/a";
  if (std::isnan(figure.error)) return fmt::format("{:.4g} ± ?", figure.value);
  if (figure.error <= 1e-9 * std::abs(figure.value)) return fmt::format("{:.6g}", figure.value);
  const int decimals = 1 - static_cast<int>(std::floor(std::log10(figure.error)));
  if (decimals > 9 || std::abs(figure.value) > 1e12)
    return fmt::format("{:.4g} ± {:.2g}", figure.value, figure.error);
  const double unit = std::pow(10, -decimals);
  return fmt::format("{0:.{2}f} ± {1:.{2}f}", std::round(figure.value / unit) * unit + 0.0,
                     std::round(figure.error / unit) * unit, std::max(decimals, 0));
}

}  // namespace sojourn::traffic
