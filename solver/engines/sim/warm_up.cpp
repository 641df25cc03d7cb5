#include "solver/engines/sim/warm_up.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace sojourn::sim {
namespace {

std::optional<Unsettled> find_slow_event(const System& system, const SteadyTally& total,
                                         double length) {
  constexpr double kEnoughFirings = 2 * kGroups;
  // An event that is enabled more seldom than this is rare rather than slow.
  constexpr double kNotableShare = 1e-3;
  std::optional<Unsettled> slowest;
  for (std::size_t id = 0; id < total.events.size(); ++id) {
    const EventTally& tally = total.events[id];
    if (tally.time_enabled <= kNotableShare * total.time &&
        tally.offers <= kNotableShare * total.steps) {
      continue;
    }
    const TimedEvent& event = system.events()[id];
    // A clock that is always discarded never fires, however long the run: count its starts.
    if ((event.has_clock() ? tally.started : tally.fired) >= kEnoughFirings) continue;
    // An event that occurs only once needs no more than to be over, so foresee just one firing.
    const double lengthening =
        event.has_clock() ? tally.longest_clock / length : kGroups / (tally.expected + 1e-300);
    if (slowest && slowest->lengthening >= lengthening) continue;
    slowest = {fmt::format("`{}` is too slow beside the other events: it occurred {} times in "
                           "runs of length {:.3g}, which cannot show its effect in the long run. "
                           "Use a numerical engine, or ask for a finite time.",
                           event.name, tally.fired, length),
               lengthening};
  }
  return slowest;
}

/// The relative size of a series' trend, or 0 if chance can explain it.
double trend_of(const SteadyRound& round, std::size_t series) {
  constexpr double kSignificant = 4.5;
  constexpr double kRoundingNoise = 1e-9;
  const double level = std::abs(summarise(round.combine(series, 0, 0.5, 0.5)).mean);
  const Summary late = summarise(round.combine(series, 0, -1, 1));
  const Summary early = summarise(round.combine(series, -1, 0.5, 0.5));
  // The short early stretch may miss a rare state altogether, and then understates its own noise.
  // The halves tell what it would be in steady state.
  const double early_noise = std::max(early.standard_error, std::sqrt(1.75) * late.standard_error);
  if (std::abs(late.mean) <= kSignificant * late.standard_error + kRoundingNoise * level &&
      std::abs(early.mean) <= kSignificant * early_noise + kRoundingNoise * level) {
    return 0;
  }
  const double change = std::max(std::abs(late.mean), std::abs(early.mean));
  return change / (level + change);
}

std::string series_name(const Problem& problem, std::size_t series) {
  const Measures& measures = problem.measures;
  for (std::size_t measure = 0; measure < measures.size(); ++measure) {
    if (std::ranges::binary_search(measures.terms_of(measure), series)) {
      return measures.name(measure);
    }
  }
  return problem.system.slot_names().at(series - measures.terms().size());
}

std::optional<Unsettled> find_trend(const Problem& problem, const SteadyRound& round,
                                    double length) {
  double steepest = 0;
  std::size_t culprit = 0;
  // From the end, so that a place is named rather than a measure that merely reads it.
  for (std::size_t series = round.groups.front().averages.front().size(); series-- > 0;) {
    if (const double trend = trend_of(round, series); trend > steepest) {
      steepest = trend;
      culprit = series;
    }
  }
  if (steepest == 0) return {};
  const bool grows = summarise(round.combine(culprit, -1, 0, 1)).mean > 0;
  return Unsettled{
      fmt::format("`{}` is still {} in runs of length {:.3g}, so the model may have no steady "
                  "state. Bound what grows, ask for a finite time, or raise the time limit.",
                  series_name(problem, culprit), grows ? "growing" : "falling", length),
      1, steepest};
}

/// Even one run that changes for good shows that the others may follow, long before that makes a
/// significant trend.
std::optional<Unsettled> find_lasting_change(const System& system, const SteadyTally& total,
                                             double length) {
  const auto unsettled = [&](const std::string& sign) {
    return Unsettled{
        fmt::format("After the warm-up, in runs of length {:.3g}, {}, so they have not "
                    "settled. Use a numerical engine, or ask for a finite time.",
                    length, sign)};
  };
  if (total.late_deaths > 0) return unsettled("deadlocks are still being reached");
  for (std::size_t slot = 0; slot < total.moves.size(); ++slot) {
    if (total.moves[slot] == SteadyTally::kRose || total.moves[slot] == SteadyTally::kFell) {
      return unsettled(
          fmt::format("`{}` changes and never changes back", system.slot_names()[slot]));
    }
  }
  for (std::size_t id = 0; id < total.events.size(); ++id) {
    if (total.events[id].stopped_runs > 0 && total.events[id].busy_runs >= 0.95 * total.runs) {
      return unsettled(fmt::format("`{}` sometimes stops occurring", system.events()[id].name));
    }
  }
  return {};
}

}  // namespace

SteadyRound::SteadyRound(std::vector<SteadyTally> tallies) : groups(std::move(tallies)) {
  total.events.resize(groups.front().events.size());
  total.moves.resize(groups.front().moves.size());
  total.least = groups.front().least;
  total.most = groups.front().most;
  for (const SteadyTally& group : groups) {
    total.time += group.time;
    total.steps += group.steps;
    total.late_deaths += group.late_deaths;
    total.work += group.work;
    total.runs += group.runs;
    for (std::size_t slot = 0; slot < total.moves.size(); ++slot)
      total.moves[slot] |= group.moves[slot];
    for (std::size_t term = 0; term < total.least.size(); ++term) {
      total.least[term] = std::min(total.least[term], group.least[term]);
      total.most[term] = std::max(total.most[term], group.most[term]);
    }
    for (std::size_t id = 0; id < total.events.size(); ++id) {
      EventTally& sum = total.events[id];
      const EventTally& part = group.events[id];
      sum.time_enabled += part.time_enabled;
      sum.offers += part.offers;
      sum.expected += part.expected;
      sum.fired += part.fired;
      sum.busy_runs += part.busy_runs;
      sum.stopped_runs += part.stopped_runs;
      sum.started += part.started;
      sum.dropped += part.dropped;
      sum.longest_clock = std::max(sum.longest_clock, part.longest_clock);
      sum.ever_fired = sum.ever_fired || part.ever_fired;
      if (sum.distribution.parameters.empty()) sum.distribution = part.distribution;
    }
  }
}

GroupValues SteadyRound::combine(std::size_t series, double early, double first,
                                 double second) const {
  GroupValues values{};
  for (std::size_t i = 0; i < kGroups; ++i) {
    const auto& averages = groups[i].averages;
    values[i] = early * averages[SteadyTally::Early][series] +
                first * averages[SteadyTally::FirstHalf][series] +
                second * averages[SteadyTally::SecondHalf][series];
  }
  return values;
}

std::optional<Unsettled> find_unsettled(const Problem& problem, const SteadyRound& round,
                                        double length) {
  if (auto slow = find_slow_event(problem.system, round.total, length)) return slow;
  if (auto trend = find_trend(problem, round, length)) return trend;
  return find_lasting_change(problem.system, round.total, length);
}

}  // namespace sojourn::sim
