#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "solver/engines/sim/experiment.h"
#include "solver/engines/sim/passage_run.h"
#include "solver/expression/names.h"

namespace sojourn::sim {
namespace {

class Passage final : public Experiment {
 public:
  explicit Passage(const Problem& problem)
      : problem_(problem), samples_(problem.measures.terms().size()) {
    for (std::size_t term = 0; term < samples_.size(); ++term) {
      if (problem.measures.terms()[term].kind == Term::Kind::Passage) open_.push_back(term);
    }
  }

  void run(const Crew& crew, std::uint64_t round) override {
    std::vector<PassageTally> tallies(kGroups);
    crew.run(round, "Simulating " + describe(next_runs_), [&](const Group& group) {
      tallies[group.index] = run_passage(problem_, group, open_, next_runs_, step_limit_);
    });
    runs_ = next_runs_;
    work_ = 0;
    std::vector<DelayUse> delays(problem_.system.events().size());
    for (const PassageTally& tally : tallies) {
      work_ += tally.work;
      most_steps_ = std::max(most_steps_, tally.most_steps);
      for (std::size_t event = 0; event < delays.size(); ++event) {
        const DelayUse& use = tally.delays[event];
        if (delays[event].draws == 0) delays[event].distribution = use.distribution;
        delays[event].draws += use.draws;
        delays[event].dropped += use.dropped;
      }
    }
    unfired_.clear();
    for (std::size_t event = 0; event < delays.size(); ++event) {
      Record best = Record::Absent;
      for (const PassageTally& tally : tallies) best = std::max(best, tally.records[event]);
      if (best == Record::Enabled) unfired_.push_back(problem_.system.events()[event].name);
    }
    for (DelayUse& use : delays) use.time_share = use.draws / static_cast<double>(runs_ * kGroups);
    const TailAllowance tails = allow_for_tails(problem_.system, delays, 1);
    for (const std::size_t term : open_) samples_[term] = sample_of(tallies, term, tails);
    std::erase_if(open_, [&](std::size_t term) { return std::isinf(samples_[term].values[0]); });
  }

  std::optional<double> mend() override {
    constexpr std::uint64_t kLengthening = 4;
    const auto is_cut_off = [&](std::size_t term) { return !samples_[term].doubt.empty(); };
    if (std::ranges::none_of(open_, is_cut_off)) return {};
    if (static_cast<double>(step_limit_ * kGroups) > patience_of(problem_)) {
      std::erase_if(open_, is_cut_off);
      return {};
    }
    step_limit_ *= kLengthening;
    return kLengthening;
  }

  double grow(Demand demand) override {
    // More runs have longer extremes, and one that is cut off spoils the round.
    step_limit_ = std::max(step_limit_, 32 * most_steps_);
    const double factor = std::max(demand.work, demand.runs);
    next_runs_ = scaled(runs_, factor);
    return factor;
  }

  [[nodiscard]] const Sample& sample(std::size_t /*row*/, std::size_t term) const override {
    return samples_[term];
  }
  [[nodiscard]] double work() const override { return work_; }
  [[nodiscard]] std::string method() const override { return describe(runs_); }

  [[nodiscard]] std::vector<std::string> warnings() const override {
    if (unfired_.empty() || open_.empty()) return {};
    return {
        fmt::format("{} could occur before the condition of a T{{}} held, but never did in the "
                    "simulation, which leaves out what would follow",
                    list_names(unfired_))};
  }

 private:
  static std::string describe(std::uint64_t runs) {
    return fmt::format("{} replications to first passage", runs * kGroups);
  }

  [[nodiscard]] Sample sample_of(const std::vector<PassageTally>& tallies, std::size_t term,
                                 const TailAllowance& tails) const {
    Sample sample;
    Fate worst = Fate::Reached;
    for (std::size_t group = 0; group < kGroups; ++group) {
      sample.values[group] = static_cast<double>(tallies[group].sums[term] / runs_);
      worst = std::max(worst, tallies[group].fates[term]);
    }
    sample.runs = static_cast<double>(runs_ * kGroups);
    if (worst == Fate::Never) {
      sample.values.fill(INFINITY);
      sample.is_exact = true;
    } else if (worst == Fate::CutOff) {
      sample.doubt = fmt::format(
          "Some runs did not reach the condition of a T{{}} within {} events, so the mean time is "
          "very long or infinite. Use a numerical engine, or raise the time limit.",
          step_limit_);
    } else {
      sample.is_exact = std::ranges::all_of(tallies, &PassageTally::is_certain);
      const double mean = summarise(sample.values).mean;
      sample.bias = sample.is_exact || mean == 0 ? 0 : tails.relative * mean;
      sample.hint = tails.hint;
    }
    return sample;
  }

  const Problem& problem_;
  std::vector<std::string> unfired_;
  std::vector<Sample> samples_;
  std::vector<std::size_t> open_;  ///< The terms that are neither infinite nor given up.
  std::uint64_t runs_ = 0;         ///< In each group.
  std::uint64_t next_runs_ = 1;
  std::uint64_t step_limit_ = 1024;
  std::uint64_t most_steps_ = 0;
  double work_ = 0;
};

}  // namespace

std::unique_ptr<Experiment> passage_experiment(const Problem& problem) {
  return std::make_unique<Passage>(problem);
}

}  // namespace sojourn::sim
