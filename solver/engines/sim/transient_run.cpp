#include "solver/engines/sim/transient_run.h"

#include <algorithm>
#include <optional>

namespace sojourn::sim {
namespace {

/// What a firing in each of the four windows adds to the estimate and to the two bends, times h.
constexpr std::array<std::array<double, 3>, 4> kWeights = {
    {{1.5, 1, 0}, {-0.5, -2, 1}, {0, 1, -2}, {0, 0, 1}}};

class TransientRunner {
 public:
  TransientRunner(const Problem& problem, const Rewards& rewards, const Group& group,
                  const std::vector<double>& windows)
      : problem_(problem),
        rewards_(rewards),
        group_(group),
        run_(group.run),
        windows_(windows),
        terms_(problem.measures.terms().size()),
        term_of_event_(problem.system.events().size(), terms_),
        sums_(problem.times.size() * terms_),
        integrals_(terms_) {
    tally_.bends.resize(sums_.size());
    tally_.certain_times = problem.times.size();
    for (const std::size_t term : rewards.of_states()) {
      const bool accumulates = problem.measures.terms()[term].kind == Term::Kind::Accumulated;
      (accumulates ? accumulated_ : instantaneous_).push_back(term);
    }
    for (const std::size_t term : rewards.counted()) {
      const EventId event = problem.measures.event_of(term);
      term_of_event_[event] = term;
      counts_immediates_ = counts_immediates_ || !problem.system.events()[event].has_clock();
    }
    for (std::size_t row = 0; row < windows.size(); ++row) {
      reach_ = std::max(reach_, 4 * windows[row]);
      horizon_ = std::max(horizon_, problem.times[row] + 4 * windows[row]);
    }
  }

  TransientTally run(std::uint64_t runs) && {
    for (std::uint64_t i = 0; i < runs; ++i) {
      if (i > 0) run_.restart();
      run_once();
    }
    for (const Wide sum : sums_) tally_.averages.push_back(static_cast<double>(sum / runs));
    for (auto& bends : tally_.bends) {
      for (double& bend : bends) bend /= static_cast<double>(runs);
    }
    return std::move(tally_);
  }

 private:
  void run_once() {
    constexpr std::size_t kRowsPerPoll = 64;
    std::ranges::fill(integrals_, 0);
    integrated_to_ = 0;
    by_clock_ = false;
    for (std::size_t row = 0; row < problem_.times.size(); ++row) {
      if (++rows_seen_ % kRowsPerPoll == 0) group_.control.poll();
      advance(problem_.times[row], row);
      observe(row);
    }
    if (!windows_.empty()) advance(horizon_, windows_.size());
    const double end = std::max(horizon_, problem_.times.back());
    tally_.is_wholly_certain = tally_.is_wholly_certain && run_.is_certain_at(end);
  }

  void advance(double time, std::size_t rows_passed) {
    while (run_.steps_by(time)) {
      integrate(std::min(time, run_.time() + run_.stay()));
      const bool was_vanishing = run_.is_vanishing();
      run_.step();
      ++tally_.work;
      if (windows_.empty()) continue;
      const EventId event = run_.last_event().value_or(0);
      if (!was_vanishing) by_clock_ = problem_.system.events()[event].has_clock();
      if (by_clock_ && term_of_event_[event] < terms_) count(term_of_event_[event], rows_passed);
    }
    integrate(time);
  }

  void integrate(double until) {
    if (accumulated_.empty() || run_.stay() == 0 || until <= integrated_to_) return;
    for (const std::size_t term : accumulated_) {
      integrals_[term] += (until - integrated_to_) * rewards_.read(term, run_);
    }
    integrated_to_ = until;
  }

  void count(std::size_t term, std::size_t rows_passed) {
    for (std::size_t row = rows_passed; row-- > 0;) {
      const double since = run_.time() - problem_.times[row];
      if (since > reach_) break;
      const double h = windows_[row];
      if (since >= 4 * h) continue;
      const auto& weights = kWeights[std::min(kWeights.size() - 1,
                                              static_cast<std::size_t>(std::max(0.0, since / h)))];
      const std::size_t cell = row * terms_ + term;
      sums_[cell] += weights[0] / h;
      tally_.bends[cell][0] += weights[1] / h;
      tally_.bends[cell][1] += weights[2] / h;
    }
  }

  void observe(std::size_t row) {
    ++tally_.work;
    const double time = problem_.times[row];
    if (!run_.is_certain_at(time)) tally_.certain_times = std::min(tally_.certain_times, row);
    tally_.highest_rate = std::max(tally_.highest_rate, run_.total_rate());
    for (const std::size_t term : instantaneous_) {
      sums_[row * terms_ + term] += rewards_.read(term, run_);
    }
    for (const std::size_t term : accumulated_) sums_[row * terms_ + term] += integrals_[term];
    if (!counts_immediates_ || run_.total_rate() == 0) return;

    trial_ = run_;
    trial_->interrupt(time);
    for (trial_->step(); trial_->is_vanishing();) {
      trial_->step();
      const std::size_t term = term_of_event_[trial_->last_event().value_or(0)];
      if (term < terms_) sums_[row * terms_ + term] += run_.total_rate();
    }
  }

  const Problem& problem_;
  const Rewards& rewards_;
  const Group& group_;
  Trajectory& run_;
  const std::vector<double>& windows_;
  std::size_t terms_;
  std::vector<std::size_t> term_of_event_;  ///< `terms_` for an event that is not counted.
  std::vector<std::size_t> instantaneous_;
  std::vector<std::size_t> accumulated_;
  bool counts_immediates_ = false;
  double reach_ = 0;
  double horizon_ = 0;

  std::vector<Wide> sums_;
  std::vector<Wide> integrals_;
  double integrated_to_ = 0;
  bool by_clock_ = false;  ///< Whether a clock set off the events of this instant.
  std::size_t rows_seen_ = 0;
  std::optional<Trajectory> trial_;
  TransientTally tally_;
};

}  // namespace

TransientTally run_transient(const Problem& problem, const Rewards& rewards, const Group& group,
                             std::uint64_t runs, const std::vector<double>& windows) {
  return TransientRunner(problem, rewards, group, windows).run(runs);
}

}  // namespace sojourn::sim
