#include "solver/engines/sim/passage_run.h"

#include <algorithm>

#include "solver/engines/sim/rewards.h"
#include "solver/statespace/trajectory_search.h"

namespace sojourn::sim {
namespace {

class PassageRunner {
 public:
  PassageRunner(const Problem& problem, const Group& group, std::uint64_t step_limit)
      : problem_(problem),
        rewards_(problem),
        group_(group),
        run_(group.run),
        step_limit_(step_limit),
        chances_(problem.system.events().size()) {
    tally_.sums.resize(problem.measures.terms().size());
    tally_.fates.resize(tally_.sums.size());
    tally_.delays.resize(chances_.size());
    tally_.records.resize(chances_.size());
  }

  PassageTally run(const std::vector<std::size_t>& terms, std::uint64_t runs) && {
    for (std::uint64_t i = 0; i < runs; ++i) {
      awaited_ = terms;
      std::erase_if(awaited_,
                    [&](std::size_t term) { return tally_.fates[term] != Fate::Reached; });
      if (awaited_.empty()) break;
      if (i > 0) run_.restart();
      run_once();
      count_unfinished_clocks();
      for (const std::size_t term : awaited_) {
        tally_.fates[term] = is_lost(run_.state(), term) ? Fate::Never : Fate::CutOff;
      }
    }
    for (EventId event = 0; event < chances_.size(); ++event) {
      if (tally_.records[event] == Record::Enabled) try_out(event);
      DelayUse& use = tally_.delays[event];
      use.distribution = run_.distribution(event);
      use.draws = static_cast<double>(run_.clocks(event).started());
      use.dropped += static_cast<double>(run_.clocks(event).dropped());
    }
    return std::move(tally_);
  }

 private:
  /// Where an event could first have fired.
  struct Chance {
    std::vector<std::int32_t> state;
    std::vector<std::size_t> awaited;
  };

  /// Leaves as awaited the terms whose conditions the run did not reach.
  void run_once() {
    for (std::uint64_t steps = 0;; ++steps) {
      ++tally_.work;
      if (!run_.is_vanishing()) {
        std::erase_if(awaited_, [&](std::size_t term) { return arrives(term, steps); });
        if (awaited_.empty() || run_.is_dead() || steps >= step_limit_) return;
      }
      if (run_.is_vanishing() || run_.stay() > 0) note_chances();
      run_.step();
      tally_.records[run_.last_event().value_or(0)] = Record::Fired;
    }
  }

  bool arrives(std::size_t term, std::uint64_t steps) {
    if (rewards_.read(term, run_) == 0) return false;
    tally_.sums[term] += run_.time();
    tally_.is_certain = tally_.is_certain && run_.is_certain_at(run_.time());
    tally_.most_steps = std::max(tally_.most_steps, steps);
    return true;
  }

  void note_chances() {
    for (const Enabling& enabling : run_.enabled()) {
      Record& record = tally_.records[enabling.event];
      if (record != Record::Absent || problem_.system.events()[enabling.event].has_clock())
        continue;
      record = Record::Enabled;
      chances_[enabling.event] = {{run_.state().begin(), run_.state().end()}, awaited_};
    }
  }

  /// A clock that was overtaken by the end of its run did not reach its tail, like a dropped one.
  void count_unfinished_clocks() {
    for (const EventId event : problem_.system.clocked_events()) {
      const std::vector<RunningClock>& running = run_.clocks(event).running();
      if (!running.empty() && running.front().start.value() < run_.time()) {
        ++tally_.delays[event].dropped;
      }
    }
  }

  /// However improbable an event is, the mean is infinite if it puts the condition out of reach.
  void try_out(EventId event) {
    Outcomes next;
    problem_.system.fire(chances_[event].state, event, next);
    for (const std::size_t term : chances_[event].awaited) {
      for (std::size_t i = 0; i < next.size(); ++i) {
        if (is_lost(next.state(i), term)) tally_.fates[term] = Fate::Never;
      }
    }
  }

  [[nodiscard]] bool is_lost(StateView from, std::size_t term) const {
    constexpr std::uint64_t kMostStates = 1'000'000;
    const Program& condition = problem_.measures.terms()[term].reward;
    return is_out_of_reach(
        problem_.system, from, [&](StateView state) { return condition(state) != 0; },
        std::min(step_limit_ / 8, kMostStates), group_.control);
  }

  const Problem& problem_;
  Rewards rewards_;
  const Group& group_;
  Trajectory& run_;
  std::uint64_t step_limit_;
  std::vector<Chance> chances_;
  std::vector<std::size_t> awaited_;
  PassageTally tally_;
};

}  // namespace

PassageTally run_passage(const Problem& problem, const Group& group,
                         const std::vector<std::size_t>& terms, std::uint64_t runs,
                         std::uint64_t step_limit) {
  return PassageRunner(problem, group, step_limit).run(terms, runs);
}

}  // namespace sojourn::sim
