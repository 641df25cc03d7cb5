#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "solver/engines/sim/experiment.h"
#include "solver/engines/sim/transient_run.h"

namespace sojourn::sim {
namespace {

class Transient final : public Experiment {
 public:
  explicit Transient(const Problem& problem)
      : problem_(problem), rewards_(problem), terms_(problem.measures.terms().size()) {}

  void run(const Crew& crew, std::uint64_t round) override {
    if (runs_ == 0 && !rewards_.counted().empty() && !problem_.system.clocked_events().empty()) {
      windows_.assign(problem_.times.size(), first_window(crew, round + 1));
    }
    std::vector<TransientTally> tallies(kGroups);
    crew.run(
        round, "Simulating " + describe(next_runs_),
        [&](const Group& group) {
          tallies[group.index] = run_transient(problem_, rewards_, group, next_runs_, windows_);
        },
        runs_ == 0 ? std::optional(problem_.times.back()) : std::nullopt);
    runs_ = next_runs_;
    work_ = 0;
    for (const TransientTally& tally : tallies) work_ += tally.work;
    samples_.assign(problem_.times.size() * terms_, {});
    too_wide_.clear();
    for (std::size_t row = 0; row < problem_.times.size(); ++row) {
      for (const std::size_t term : rewards_.of_states()) collect(tallies, row, term);
      for (const std::size_t term : rewards_.counted()) collect_counted(tallies, row, term);
    }
  }

  std::optional<double> mend() override {
    constexpr int kMostNarrowings = 40;
    if (too_wide_.empty() || ++narrowings_ > kMostNarrowings) return {};
    for (const std::size_t row : too_wide_) windows_[row] /= 2;
    return 1;
  }

  double grow(Demand demand) override {
    const double factor = std::max(demand.work, demand.runs);
    next_runs_ = scaled(runs_, factor);
    return factor;
  }

  [[nodiscard]] const Sample& sample(std::size_t row, std::size_t term) const override {
    return samples_[row * terms_ + term];
  }
  [[nodiscard]] double work() const override { return work_; }
  [[nodiscard]] std::string method() const override { return describe(runs_); }

 private:
  [[nodiscard]] std::string describe(std::uint64_t runs) const {
    return fmt::format("{} replications to time {:g}", runs * kGroups, problem_.times.back());
  }

  /// A small part of the shortest typical delay, so that no window spans a cycle of clocks.
  [[nodiscard]] double first_window(const Crew& crew, std::uint64_t round) const {
    const std::vector<EventId>& clocked = problem_.system.clocked_events();
    const double horizon = problem_.times.back();
    std::vector<GroupValues> delays(clocked.size());
    crew.run(
        round, "Simulating",
        [&](const Group& group) {
          while (true) {
            for (std::size_t i = 0; i < clocked.size(); ++i) {
              const std::vector<RunningClock>& running = group.run.clocks(clocked[i]).running();
              if (!running.empty()) delays[i][group.index] = running.back().delay;
            }
            if (!group.run.steps_by(horizon)) break;
            group.run.step();
          }
        },
        horizon);
    double shortest = horizon > 0 ? horizon : 1;
    for (GroupValues& values : delays) {
      std::ranges::sort(values);
      const auto* const seen = std::ranges::upper_bound(std::as_const(values), 0.0);
      if (seen != values.cend()) shortest = std::min(shortest, seen[(values.cend() - seen) / 2]);
    }
    return shortest / 8;
  }

  Sample& collect(const std::vector<TransientTally>& tallies, std::size_t row, std::size_t term) {
    Sample& sample = samples_[row * terms_ + term];
    sample.runs = static_cast<double>(runs_ * kGroups);
    sample.is_exact = true;
    double highest_rate = 0;
    for (std::size_t group = 0; group < kGroups; ++group) {
      sample.values[group] = tallies[group].averages[row * terms_ + term];
      sample.is_exact = sample.is_exact && row < tallies[group].certain_times;
      highest_rate = std::max(highest_rate, tallies[group].highest_rate);
    }
    const Term::Kind kind = problem_.measures.terms()[term].kind;
    if (kind == Term::Kind::Accumulated) {
      sample.unit = problem_.times[row];
      sample.is_exact = sample.is_exact || sample.unit == 0;
    } else if (kind == Term::Kind::Throughput) {
      const TimedEvent& event = problem_.system.events()[problem_.measures.event_of(term)];
      const bool has_rate = event.timing == Timing::Exponential && event.value.is_constant();
      sample.unit = std::max(highest_rate, has_rate ? event.value({}) : 1);
    }
    return sample;
  }

  void collect_counted(const std::vector<TransientTally>& tallies, std::size_t row,
                       std::size_t term) {
    Sample& sample = collect(tallies, row, term);
    sample.is_exact = std::ranges::all_of(tallies, &TransientTally::is_wholly_certain);
    if (windows_.empty()) return;
    sample.unit = std::max(sample.unit, 1 / windows_[row]);
    const double harmless = 0.3 * tolerance_of(problem_) * std::abs(summarise(sample.values).mean);
    bool is_straight = true;
    for (std::size_t which = 0; which < 2; ++which) {
      GroupValues bends{};
      for (std::size_t group = 0; group < kGroups; ++group) {
        bends[group] = tallies[group].bends[row * terms_ + term][which];
      }
      const Summary bend = summarise(bends);
      // Where the rate is smooth, the bias is a third of the bend.
      sample.bias = std::max(sample.bias, std::abs(bend.mean) / 2);
      if (std::abs(bend.mean) > std::max(4 * bend.standard_error, harmless)) is_straight = false;
    }
    if (is_straight) return;
    sample.doubt = fmt::format(
        "The rate of `{}` changes too sharply just after time {:g} to be estimated there; ask for "
        "another time.",
        problem_.measures.terms()[term].event, problem_.times[row]);
    if (too_wide_.empty() || too_wide_.back() != row) too_wide_.push_back(row);
  }

  const Problem& problem_;
  Rewards rewards_;
  std::size_t terms_;
  std::uint64_t runs_ = 0;  ///< In each group.
  std::uint64_t next_runs_ = 1;
  std::vector<double> windows_;
  std::vector<std::size_t> too_wide_;  ///< The rows whose windows are.
  int narrowings_ = 0;
  double work_ = 0;
  std::vector<Sample> samples_;
};

}  // namespace

std::unique_ptr<Experiment> transient_experiment(const Problem& problem) {
  return std::make_unique<Transient>(problem);
}

}  // namespace sojourn::sim
