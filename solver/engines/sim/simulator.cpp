#include "solver/engines/sim/simulator.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "solver/engines/sim/assessment.h"

namespace sojourn {
namespace sim {
namespace {

using Status = Estimate::Status;

/// The factor to grow by now, on the way to `needed`. A round that is meant to be the last is
/// sized by one that is large enough to judge by, and small enough to waste.
double next_step(double needed) {
  constexpr double kLongestLeap = 24;
  return needed <= kLongestLeap ? std::max(needed, 1.0) : std::min(8.0, needed / 6);
}

/// An experiment and how far it has come.
struct Track {
  std::unique_ptr<Experiment> experiment;
  bool has_run = false;
  bool is_done = false;
  /// Whether the round before had no doubts and foresaw that this one's size would do. Only such
  /// a round may be the last: stopping whenever an interval looks narrow would bias it.
  bool is_planned = false;
  bool is_due = true;  ///< Whether a round has been prepared.
  bool is_mending = false;
  double seconds = 0;  ///< Of the last round.
};

class Simulator {
 public:
  explicit Simulator(const Problem& problem)
      : problem_(problem),
        measures_(problem.measures),
        crew_(problem),
        rows_(std::max<std::size_t>(1, problem.times.size())) {
    undefined_.values.fill(NAN);
    undefined_.is_exact = true;
    unfinished_.doubt =
        "Not even the first runs would end within the time limit; raise it, ask for an earlier "
        "time, or use a numerical engine.";
    for (const Term& term : measures_.terms()) track_of_.push_back(track_for(term.kind));
  }

  Solution run() {
    for (std::uint64_t round = 0; !is_done(); ++round) {
      // An experiment may use the next round number too, for a pilot.
      run_round(averages_, 4 * round);
      run_round(passages_, 4 * round + 2);
      assess_all();
      // A measure may read both experiments, so neither is sized while one is in doubt.
      mend(averages_);
      mend(passages_);
      if (averages_.is_mending || passages_.is_mending) continue;
      plan(averages_);
      plan(passages_);
    }
    if (cells_.empty()) assess_all();
    return solution();
  }

 private:
  Track* track_for(Term::Kind kind) {
    const bool is_steady = problem_.times.empty();
    if (kind == Term::Kind::Accumulated && is_steady) return nullptr;
    if (kind == Term::Kind::Passage) {
      if (!passages_.experiment) passages_.experiment = passage_experiment(problem_);
      return &passages_;
    }
    if (!averages_.experiment) {
      averages_.experiment =
          is_steady ? steady_experiment(problem_) : transient_experiment(problem_);
    }
    return &averages_;
  }

  static bool is_active(const Track& track) { return track.experiment && !track.is_done; }
  [[nodiscard]] bool is_done() const { return !is_active(averages_) && !is_active(passages_); }

  [[nodiscard]] bool feeds(const Track& track, std::size_t measure) const {
    return std::ranges::any_of(measures_.terms_of(measure),
                               [&](std::size_t term) { return track_of_[term] == &track; });
  }

  void run_round(Track& track, std::uint64_t round) {
    if (!is_active(track) || !track.is_due) return;
    track.is_due = false;
    const double before = crew_.seconds_used();
    try {
      track.experiment->run(crew_, round);
      track.has_run = true;
      track.seconds = crew_.seconds_used() - before;
    } catch (const OutOfTime&) {
      track.is_done = true;
    }
  }

  void assess_all() {
    cells_.clear();
    std::vector<const Sample*> samples(track_of_.size());
    for (std::size_t row = 0; row < rows_; ++row) {
      problem_.control.poll();
      for (std::size_t term = 0; term < samples.size(); ++term) {
        const Track* track = track_of_[term];
        if (track == nullptr) {
          samples[term] = &undefined_;
        } else {
          samples[term] = track->has_run ? &track->experiment->sample(row, term) : &unfinished_;
        }
      }
      for (std::size_t measure = 0; measure < measures_.size(); ++measure) {
        cells_.push_back(assess(problem_, measure, samples));
      }
    }
  }

  /// Whether so many times the last round's work is foreseen to pass the time limit. A very short
  /// round foresees nothing, neither the work nor its speed.
  [[nodiscard]] bool is_too_long(const Track& track, double factor) const {
    constexpr double kShareToJudgeBy = 1e-3;
    constexpr double kSecondsToJudgeBy = 2;
    return track.seconds >
               std::clamp(kShareToJudgeBy * problem_.options.time_limit, 0.01, kSecondsToJudgeBy) &&
           factor * track.seconds > crew_.seconds_left();
  }

  void mend(Track& track) {
    track.is_mending = false;
    if (!is_active(track)) return;
    const std::optional<double> remedy = track.experiment->mend();
    if (!remedy) return;
    track.is_planned = false;
    track.is_done = is_too_long(track, *remedy);
    track.is_mending = track.is_due = !track.is_done;
  }

  void plan(Track& track) {
    if (!is_active(track)) return;
    // Even an easy measure gets some work, and one that never varied gets a fair chance to.
    const double precision = std::pow(tolerance_of(problem_), -2);
    const double least_work = std::min(20 * precision, 1e6) / track.experiment->work();
    const double search_work = std::min(500 * precision, 2e7) / track.experiment->work();

    Demand demand;
    bool is_open = false;
    bool is_met = true;
    for (std::size_t cell = 0; cell < cells_.size(); ++cell) {
      const Assessment& found = cells_[cell];
      if (found.is_final || !feeds(track, cell % measures_.size())) continue;

      Demand wanted = found.demand;
      wanted.work = std::max(wanted.work, least_work);
      if (found.never_varied) {
        wanted = {std::max(wanted.work, search_work),
                  std::max(wanted.runs, std::sqrt(search_work))};
      }
      const bool falls_short =
          found.estimate.status == Status::NotConverged || (found.never_varied && search_work > 2);
      if (falls_short && is_too_long(track, std::max(wanted.work, wanted.runs))) continue;
      is_open = true;
      is_met = is_met && !falls_short;
      demand = {std::max(demand.work, wanted.work), std::max(demand.runs, wanted.runs)};
    }
    if (!is_open || (is_met && track.is_planned)) {
      track.is_done = true;
      return;
    }
    const double needed = std::max(demand.work, demand.runs);
    const double step = next_step(needed);
    // On the way there, the number of runs takes only its share of each step.
    const double share = demand.runs >= needed ? 1 : std::log(demand.runs) / std::log(needed);
    const double cost = track.experiment->grow({step, std::pow(step, share)});
    track.is_planned = step >= needed;
    track.is_due = true;
    track.is_done = is_too_long(track, cost);
  }

  [[nodiscard]] Solution solution() const {
    Solution solution;
    for (const Track* track : {&averages_, &passages_}) {
      if (!track->has_run) continue;
      solution.method += (solution.method.empty() ? "" : "; ") + track->experiment->method();
      for (std::string& warning : track->experiment->warnings()) {
        solution.warnings.push_back(std::move(warning));
      }
    }
    if (solution.method.empty()) solution.method = "no replications";
    solution.estimates.resize(rows_);
    for (std::size_t cell = 0; cell < cells_.size(); ++cell) {
      solution.estimates[cell / measures_.size()].push_back(cells_[cell].estimate);
    }
    solution.shortfall = shortfall();
    return solution;
  }

  [[nodiscard]] std::string shortfall() const {
    const Assessment* worst = nullptr;
    std::size_t worst_measure = 0;
    for (std::size_t cell = 0; cell < cells_.size(); ++cell) {
      const Assessment& found = cells_[cell];
      if (found.estimate.status != Status::NotConverged) continue;
      if (!found.doubt.empty()) return found.doubt;
      if (worst != nullptr && worst->demand.work >= found.demand.work) continue;
      worst = &found;
      worst_measure = cell % measures_.size();
    }
    if (worst == nullptr) return {};
    double seconds = 0;
    for (const Track* track : {&averages_, &passages_}) {
      if (feeds(*track, worst_measure)) seconds += track->seconds;
    }
    seconds *= std::max(worst->demand.work, worst->demand.runs);
    const std::string& name = measures_.name(worst_measure);
    if (!std::isfinite(seconds)) {
      return fmt::format("Simulation cannot bound the error of `{}`. {}", name,
                         worst->hint.empty() ? "Use a numerical engine." : worst->hint);
    }
    return fmt::format(
        "Simulating `{}` to the tolerance would take about {:.2g} s more, and the time limit is "
        "{:g} s. {}{}Loosen the tolerance, raise the floor above values too small to matter, raise "
        "the time limit, or use a numerical engine.",
        name, seconds, problem_.options.time_limit, worst->hint, worst->hint.empty() ? "" : " ");
  }

  const Problem& problem_;
  const Measures& measures_;
  Crew crew_;
  std::size_t rows_;
  Track averages_;
  Track passages_;
  std::vector<Track*> track_of_;  ///< By term; null for an undefined one.
  Sample undefined_;
  Sample unfinished_;
  std::vector<Assessment> cells_;  ///< By row and then by measure.
};

}  // namespace
}  // namespace sim

Solution simulate(const Problem& problem) {
  return sim::Simulator(problem).run();
}

}  // namespace sojourn
