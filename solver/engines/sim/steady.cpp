#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "solver/engines/sim/experiment.h"
#include "solver/engines/sim/tails.h"
#include "solver/engines/sim/warm_up.h"
#include "solver/expression/names.h"

namespace sojourn::sim {
namespace {

class Steady final : public Experiment {
 public:
  explicit Steady(const Problem& problem) : problem_(problem), rewards_(problem) {}

  void run(const Crew& crew, std::uint64_t round) override {
    if (next_.length == 0) next_.length = first_length(crew, round + 1);
    std::vector<SteadyTally> tallies(kGroups);
    crew.run(round, "Simulating " + describe(next_), [&](const Group& group) {
      tallies[group.index] = run_steady(problem_, rewards_, group, next_.runs, next_.length);
    });
    size_ = next_;
    round_ = SteadyRound(std::move(tallies));
    earlier_trend_ = unsettled_ ? unsettled_->trend : 0;
    unsettled_ = find_unsettled(problem_, round_, size_.length);
    samples_.assign(problem_.measures.terms().size(), {});
    for (const std::size_t term : rewards_.of_states()) samples_[term] = sample_of(term, false);
    for (const std::size_t term : rewards_.counted()) samples_[term] = sample_of(term, true);
  }

  std::optional<double> mend() override {
    constexpr double kLengthening = 4;
    if (!unsettled_ || size_.length > kLongest) return {};
    const bool is_fading = unsettled_->trend < 0.7 * earlier_trend_ || earlier_trend_ == 0;
    if (unsettled_->trend > 0 && !is_fading && work() > patience_of(problem_)) return {};
    // Runs that were too short may have looked reducible, and been multiplied for nothing.
    next_ = {scaled(size_.runs, 0.5), size_.length * kLengthening};
    was_mended_ = true;
    const double fewer = static_cast<double>(next_.runs) / static_cast<double>(size_.runs);
    return std::max(fewer * kLengthening, unsettled_->lengthening);
  }

  // Runs always lengthen, so that what is left of the initial bias keeps falling; and most of all
  // when a trend has only just sunk into the noise.
  double grow(Demand demand) override {
    const double least_lengthening = std::exchange(was_mended_, false) ? 3 : 1.5;
    next_.runs = scaled(size_.runs, demand.runs);
    const double more_runs = static_cast<double>(next_.runs) / static_cast<double>(size_.runs);
    const double lengthening = std::max(least_lengthening, demand.work / more_runs);
    next_.length = std::min(size_.length * lengthening, kLongest);
    return more_runs * lengthening;
  }

  [[nodiscard]] const Sample& sample(std::size_t /*row*/, std::size_t term) const override {
    return samples_[term];
  }
  [[nodiscard]] double work() const override { return round_.total.work; }
  [[nodiscard]] std::string method() const override {
    return fmt::format("{}, after a warm-up of {:.3g} in each", describe(size_), size_.length / 4);
  }

  [[nodiscard]] std::vector<std::string> warnings() const override {
    std::vector<std::string> names;
    // Events that the front end adds are not the user's to know.
    const std::size_t known = problem_.system.scope().model().events.size();
    for (std::size_t id = 0; id < std::min(known, round_.total.events.size()); ++id) {
      if (!round_.total.events[id].ever_fired) names.push_back(problem_.system.events()[id].name);
    }
    if (names.empty() || unsettled_) return {};
    return {fmt::format("{} never occurred in the simulation, which leaves out what would follow",
                        list_names(names))};
  }

 private:
  static constexpr double kLongest = 1e250;

  struct Size {
    std::uint64_t runs = 1;  ///< In each group.
    double length = 0;
  };

  static std::string describe(Size size) {
    return fmt::format("{} replications of length {:.3g}", size.runs * kGroups, size.length * 0.75);
  }

  /// The model's own scale of time: how long a few events typically take.
  static double first_length(const Crew& crew, std::uint64_t round) {
    constexpr int kEvents = 24;
    GroupValues times{};
    crew.run(round, "Simulating", [&](const Group& group) {
      for (int events = 0; events < kEvents && !group.run.is_dead(); group.run.step()) {
        if (!group.run.is_vanishing()) ++events;
      }
      times[group.index] = group.run.time();
    });
    std::ranges::sort(times);
    const auto* const typical = std::upper_bound(times.begin() + kGroups / 2, times.end(), 0.0);
    return typical == times.end() ? 1 : std::min(*typical, kLongest);
  }

  [[nodiscard]] Sample sample_of(std::size_t term, bool is_counted) const {
    const SteadyTally& total = round_.total;
    Sample sample;
    sample.values = round_.combine(term, 0, 0.5, 0.5);
    if (!is_counted && total.least[term] == total.most[term]) sample.values.fill(total.most[term]);
    sample.runs = static_cast<double>(size_.runs * kGroups);
    if (problem_.measures.terms()[term].kind == Term::Kind::Throughput) {
      sample.unit = std::max(total.steps, sample.runs) / total.time;
    }
    if (unsettled_) sample.doubt = unsettled_->why;

    // If runs forget their past, their halves differ twice as much as their averages spread. A
    // state that is still diffusing gives a third of that; only less means a lasting difference.
    const Summary summary = summarise(sample.values);
    const double within = summarise(round_.combine(term, 0, 0.5, -0.5)).standard_error;
    sample.needs_more_runs = within <= 0.22 * summary.standard_error;

    const TailAllowance tails =
        allow_for_tails(problem_.system, delay_uses(), is_counted || is_bounded(term) ? 1 : 2);
    sample.bias = std::isinf(tails.relative) ? INFINITY : tails.relative * std::abs(summary.mean);
    sample.hint = tails.hint;
    return sample;
  }

  /// Whether the term's values fill a range that more runs would not widen.
  [[nodiscard]] bool is_bounded(std::size_t term) const {
    const double least = round_.total.least[term];
    const double most = round_.total.most[term];
    const auto spanning = std::ranges::count_if(round_.groups, [&](const SteadyTally& group) {
      return group.least[term] == least && group.most[term] == most;
    });
    return static_cast<std::size_t>(spanning) >= kGroups / 4;
  }

  [[nodiscard]] std::vector<DelayUse> delay_uses() const {
    std::vector<DelayUse> uses;
    uses.reserve(round_.total.events.size());
    for (const EventTally& event : round_.total.events) {
      uses.push_back({event.distribution, event.started, event.dropped,
                      event.time_enabled / round_.total.time});
    }
    return uses;
  }

  const Problem& problem_;
  Rewards rewards_;
  Size size_;
  Size next_;
  SteadyRound round_;
  std::optional<Unsettled> unsettled_;
  double earlier_trend_ = 0;
  bool was_mended_ = false;
  std::vector<Sample> samples_;
};

}  // namespace

std::unique_ptr<Experiment> steady_experiment(const Problem& problem) {
  return std::make_unique<Steady>(problem);
}

}  // namespace sojourn::sim
