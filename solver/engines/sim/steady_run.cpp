#include "solver/engines/sim/steady_run.h"

#include <algorithm>
#include <cmath>

namespace sojourn::sim {
namespace {

class SteadyRunner {
 public:
  SteadyRunner(const Problem& problem, const Rewards& rewards, const Group& group)
      : problem_(problem),
        rewards_(rewards),
        run_(group.run),
        random_(group.random),
        terms_(problem.measures.terms().size()),
        sums_(terms_ + run_.state().size()),
        fired_(problem.system.events().size()) {
    tally_.averages.fill(sums_);
    tally_.least.assign(terms_, INFINITY);
    tally_.most.assign(terms_, -INFINITY);
    tally_.events.resize(fired_.size());
    tally_.moves.resize(run_.state().size());
  }

  SteadyTally run(std::uint64_t runs, double length) && {
    for (std::uint64_t i = 0; i < runs; ++i) {
      if (i > 0) run_.restart();
      run_once(length);
    }
    for (std::vector<double>& averages : tally_.averages) {
      for (double& average : averages) average /= static_cast<double>(runs);
    }
    for (EventId event = 0; event < fired_.size(); ++event) {
      tally_.events[event].distribution = run_.distribution(event);
    }
    return std::move(tally_);
  }

 private:
  void run_once(double length) {
    ++tally_.runs;
    ++tally_.work;
    now_ = length * random_.uniform(0.1, 0.15);
    while (run_.steps_by(now_)) step();
    average<false>(SteadyTally::Early, length * random_.uniform(0.1, 0.15));

    const bool was_dead = run_.is_dead();
    count_clocks(-1);
    previous_.clear();
    fired_before_ = fired_;
    average<true>(SteadyTally::FirstHalf, length * random_.uniform(0.3, 0.45));
    for (std::size_t event = 0; event < fired_.size(); ++event)
      fired_before_[event] += fired_[event];
    average<true>(SteadyTally::SecondHalf, length * random_.uniform(0.3, 0.45));
    count_stops();
    count_clocks(1);
    if (run_.is_dead() && !was_dead) ++tally_.late_deaths;
    for (const EventId event : problem_.system.clocked_events()) {
      double& longest = tally_.events[event].longest_clock;
      for (const RunningClock& clock : run_.clocks(event).running()) {
        longest = std::max(longest, clock.delay);
      }
    }
  }

  EventId step() {
    run_.step();
    ++tally_.work;
    const EventId event = run_.last_event().value_or(0);
    tally_.events[event].ever_fired = true;
    return event;
  }

  void count_stops() {
    constexpr double kOften = 16;
    for (std::size_t event = 0; event < fired_.size(); ++event) {
      if (fired_[event] > 0) {
        ++tally_.events[event].busy_runs;
      } else if (fired_before_[event] >= kOften) {
        ++tally_.events[event].stopped_runs;
      }
    }
  }

  void count_clocks(double sign) {
    for (const EventId event : problem_.system.clocked_events()) {
      tally_.events[event].started += sign * static_cast<double>(run_.clocks(event).started());
      tally_.events[event].dropped += sign * static_cast<double>(run_.clocks(event).dropped());
    }
  }

  template <bool Counts>
  void average(SteadyTally::Stretch stretch, double span) {
    std::ranges::fill(sums_, 0);
    std::ranges::fill(fired_, 0);
    const double end = now_ + span;
    // The state at each end lasts only in part; between them, stay() has more digits than time().
    bool is_first = true;
    for (; run_.steps_by(end); is_first = false) {
      const double stay = is_first ? run_.time() + run_.stay() - now_ : run_.stay();
      if (stay > 0) {
        dwell<Counts>(stay);
      } else if (Counts && run_.is_vanishing()) {
        count_offers();
      }
      ++fired_[step()];
    }
    if (const double stay = is_first ? span : end - run_.time(); stay > 0) dwell<Counts>(stay);
    now_ = end;

    for (const std::size_t term : rewards_.counted()) {
      sums_[term] = fired_[problem_.measures.event_of(term)];
    }
    for (std::size_t i = 0; i < sums_.size(); ++i) tally_.averages[stretch][i] += sums_[i] / span;
    if (!Counts) return;
    tally_.time += span;
    for (std::size_t event = 0; event < fired_.size(); ++event) {
      tally_.events[event].fired += fired_[event];
      tally_.steps += fired_[event];
    }
  }

  template <bool Counts>
  void dwell(double stay) {
    const StateView state = run_.state();
    for (std::size_t slot = 0; slot < state.size(); ++slot) {
      sums_[terms_ + slot] += stay * state[slot];
    }
    for (const std::size_t term : rewards_.of_states()) {
      const double value = rewards_.read(term, run_);
      sums_[term] += stay * value;
      if (!Counts) continue;
      tally_.least[term] = std::min(tally_.least[term], value);
      tally_.most[term] = std::max(tally_.most[term], value);
    }
    if (!Counts) return;
    if (previous_.empty()) previous_.assign(state.begin(), state.end());
    for (std::size_t slot = 0; slot < state.size(); ++slot) {
      tally_.moves[slot] |= (state[slot] > previous_[slot] ? SteadyTally::kRose : 0) |
                            (state[slot] < previous_[slot] ? SteadyTally::kFell : 0);
      previous_[slot] = state[slot];
    }
    for (const Enabling& enabling : run_.enabled()) {
      tally_.events[enabling.event].time_enabled += stay;
      tally_.events[enabling.event].expected += stay * enabling.value;
    }
  }

  void count_offers() {
    double total = 0;
    for (const Enabling& enabling : run_.enabled()) total += enabling.value;
    for (const Enabling& enabling : run_.enabled()) {
      ++tally_.events[enabling.event].offers;
      tally_.events[enabling.event].expected += enabling.value / total;
    }
  }

  const Problem& problem_;
  const Rewards& rewards_;
  Trajectory& run_;
  Random& random_;
  std::size_t terms_;
  std::vector<double> sums_;
  std::vector<double> fired_;
  std::vector<double> fired_before_;
  std::vector<std::int32_t> previous_;  ///< The last state that took time.
  double now_ = 0;
  SteadyTally tally_;
};

}  // namespace

SteadyTally run_steady(const Problem& problem, const Rewards& rewards, const Group& group,
                       std::uint64_t runs, double length) {
  return SteadyRunner(problem, rewards, group).run(runs, length);
}

}  // namespace sojourn::sim
