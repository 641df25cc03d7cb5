#include "solver/traffic/sample.h"

#include <algorithm>
#include <numeric>
#include <unordered_map>

namespace sojourn::traffic {
namespace {

/// The different lengths, ascending. A class is a run of them, named by the index at which it ends.
class Lengths {
 public:
  using Ends = std::vector<std::size_t>;

  explicit Lengths(const Vector& all) {
    std::unordered_map<double, double> counts;
    for (const double length : all) ++counts[length];
    if (counts.empty()) counts[1] = 1;
    for (const auto& entry : counts) values_.push_back(entry.first);
    std::ranges::sort(values_);
    for (const double value : values_) {
      const double count = counts[value];
      counts_.push_back(counts_.back() + count);
      sums_.push_back(sums_.back() + count * value);
    }
  }

  [[nodiscard]] const Vector& values() const { return values_; }
  [[nodiscard]] double mean(std::size_t from, std::size_t to) const {
    if (to == from + 1) return values_[from];
    return static_cast<double>((sums_[to] - sums_[from]) / (counts_[to] - counts_[from]));
  }

  /// The classes that these upper limits give, less the empty ones.
  [[nodiscard]] Ends cut(const Vector& limits) const {
    Ends ends;
    for (const double limit : limits) ends.push_back(end_at(limit));
    ends.push_back(values_.size());
    std::erase(ends, 0);
    ends.erase(std::unique(ends.begin(), ends.end()), ends.end());
    return ends;
  }

  /// Lloyd's iteration, which halves the class that gains most by it while there are too few.
  [[nodiscard]] Ends settle(Ends ends, std::size_t classes) const {
    for (int round = 0; round < 100'000; ++round) {
      while (ends.size() < classes) split_one(ends);
      Vector limits;
      for (std::size_t m = 0; m + 1 < ends.size(); ++m) {
        limits.push_back(
            std::midpoint(mean(m == 0 ? 0 : ends[m - 1], ends[m]), mean(ends[m], ends[m + 1])));
      }
      Ends moved = cut(limits);
      if (moved == ends) break;
      ends = std::move(moved);
    }
    return ends;
  }

 private:
  [[nodiscard]] std::size_t end_at(double limit) const {
    return static_cast<std::size_t>(std::ranges::upper_bound(values_, limit) - values_.begin());
  }

  void split_one(Ends& ends) const {
    double most = -1;
    std::size_t best = 0;
    std::size_t from = 0;
    for (const std::size_t to : ends) {
      if (to > from + 1) {
        const std::size_t middle = std::clamp(end_at(mean(from, to)), from + 1, to - 1);
        const double apart = mean(middle, to) - mean(from, middle);
        const double gain = apart * apart * (counts_[middle] - counts_[from]) *
                            (counts_[to] - counts_[middle]) / (counts_[to] - counts_[from]);
        if (gain > most) best = middle;
        most = std::max(most, gain);
      }
      from = to;
    }
    ends.insert(std::ranges::lower_bound(ends, best), best);
  }

  Vector values_;
  Vector counts_{0};  ///< Before each value, like the sums.
  std::vector<long double> sums_{0};
};

void measure(Sample& sample) {
  sample.duration = std::reduce(sample.gaps.begin(), sample.gaps.end());
  sample.longest_gap = sample.gaps.empty() ? 0 : std::ranges::max(sample.gaps);
}

}  // namespace

Sample Sample::excerpt(std::size_t packets) const {
  constexpr std::size_t kStretches = 16;
  if (gaps.size() <= packets) return *this;
  Sample part{{}, {}, sizes, limits};
  for (std::size_t stretch = 0; stretch < kStretches; ++stretch) {
    const std::size_t from = stretch * gaps.size() / kStretches;
    for (std::size_t i = from; i < from + packets / kStretches; ++i) {
      part.gaps.push_back(gaps[i]);
      part.classes.push_back(classes[i]);
    }
  }
  measure(part);
  return part.duration > 0 ? part : *this;
}

Sample classify(const Trace& trace, std::size_t most_classes, ClassRule rule) {
  const Lengths lengths(trace.lengths);
  const Vector& values = lengths.values();
  const bool is_few = values.size() <= most_classes;
  Vector limits = is_few ? values : Vector();
  for (std::size_t m = 1; m < most_classes && !is_few; ++m)
    limits.push_back(values.back() * static_cast<double>(m) / static_cast<double>(most_classes));
  Lengths::Ends ends = lengths.cut(limits);
  if (!is_few && rule == ClassRule::Nearest) ends = lengths.settle(ends, most_classes);

  Sample sample{trace.gaps, std::vector<std::uint8_t>(trace.gaps.size()), {}, {}};
  for (std::size_t m = 0; m < ends.size(); ++m) {
    sample.sizes.push_back(lengths.mean(m == 0 ? 0 : ends[m - 1], ends[m]));
    sample.limits.push_back(values[ends[m] - 1]);
  }
  for (std::size_t i = 0; i < trace.lengths.size(); ++i) {
    sample.classes[i] = static_cast<std::uint8_t>(
        std::ranges::lower_bound(sample.limits, trace.lengths[i]) - sample.limits.begin());
  }
  measure(sample);
  return sample;
}

}  // namespace sojourn::traffic
