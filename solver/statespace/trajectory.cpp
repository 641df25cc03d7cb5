#include "solver/statespace/trajectory.h"

#include <fmt/core.h>

#include <algorithm>
#include <bit>

#include "solver/statespace/trajectory_search.h"

namespace sojourn {
namespace {

constexpr std::size_t kMostClocks = 100'000;
constexpr std::size_t kSuspectSteps = 4096;
constexpr std::uint64_t kStepsPerPoll = 128;
constexpr double kNever = INFINITY;

bool has_clock(Timing timing) {
  return timing == Timing::Deterministic || timing == Timing::General;
}

/// Whether a drawn delay has a positive probability, so that it can tie with another.
bool is_atom(const Distribution& distribution, double delay) {
  const std::vector<double>& p = distribution.parameters;
  switch (distribution.family) {
    case Distribution::Family::Uniform:
      return p[0] == p[1];
    case Distribution::Family::Discrete:
    case Distribution::Family::Expolynomial:
      return std::ranges::find(p, delay) != p.end();
    default:
      return false;
  }
}

}  // namespace

Trajectory::Trajectory(const System& system, Seed seed, const std::vector<Start>& starts,
                       Control control)
    : system_(&system),
      control_(std::move(control)),
      random_(seed),
      initial_(possible_starts(system, starts)),
      state_(system.slot_names().size()),
      clocks_(system.events().size()),
      distributions_(system.events().size()) {
  for (const TimedEvent& event : system.events()) timings_.push_back(event.timing);
  restart();
}

void Trajectory::restart() {
  for (const EventId event : system_->clocked_events()) clocks_[event].clear();
  now_ = {};
  origin_ = 0;
  certain_until_ = kNever;
  last_event_.reset();
  immediate_steps_ = 0;
  enter(initial_);
}

bool Trajectory::steps_by(double time) const {
  if (next_ == Next::Clock) return stay_ == 0 || clocks_[due_].first().is_due_by(time);
  return next_ == Next::Immediate || (!is_dead() && stay_ <= Instant(time) - now_);
}

void Trajectory::advance_to(double time) {
  while (steps_by(time)) step();
}

void Trajectory::interrupt(double time) {
  next_ = Next::Exponential;
  stay_ = std::max(0.0, Instant(time) - now_);
}

void Trajectory::step() {
  if (is_dead()) return;
  if (next_ == Next::Exponential) {
    now_ = now_ + stay_;
    origin_ = now_.value();
  }
  const EventId event = next_ == Next::Clock ? choose_clock() : choose_weighted();
  immediate_steps_ = is_vanishing() ? immediate_steps_ + 1 : 0;
  last_event_ = event;
  system_->fire(state_, event, outcomes_);
  enter(outcomes_);
  if (immediate_steps_ >= kSuspectSteps && std::has_single_bit(immediate_steps_) &&
      is_vanishing()) {
    check_instant(*system_, state_, immediate_steps_, control_);
  }
}

EventId Trajectory::choose_weighted() {
  if (enabled_.size() > 1) certain_until_ = -kNever;
  const auto weight = [&](std::size_t i) {
    return has_clock(timings_[enabled_[i].event]) ? 0 : enabled_[i].value;
  };
  return enabled_[random_.pick(enabled_.size(), total_, weight)].event;
}

// Tied clocks are given one end, so that rounding cannot build up from one tie to the next.
EventId Trajectory::choose_clock() {
  const RunningClock due = clocks_[due_].first();
  now_ = due.end;
  origin_ = due.origin;
  ties_.clear();
  for (const Enabling& enabling : enabled_) {
    if (!has_clock(timings_[enabling.event])) continue;
    for (std::size_t n = clocks_[enabling.event].align_with(due); n > 0; --n) {
      ties_.push_back(enabling.event);
    }
  }
  const std::size_t chosen = ties_.size() == 1 ? 0 : break_tie();
  const auto event = static_cast<EventId>(ties_[chosen]);
  const auto before = static_cast<std::size_t>(std::ranges::find(ties_, event) - ties_.begin());
  clocks_[event].run_out(now_, chosen - before);
  return event;
}

std::size_t Trajectory::break_tie() {
  const auto rank = [&](std::size_t event) { return system_->events()[event].tie_rank; };
  const int highest = rank(std::ranges::max(ties_, {}, rank));
  std::erase_if(ties_, [&](std::size_t event) { return rank(event) < highest; });
  if (ties_.front() != ties_.back()) certain_until_ = -kNever;
  const auto weight = [&](std::size_t i) {
    return system_->tie_weight(state_, static_cast<EventId>(ties_[i]));
  };
  double total = 0;
  for (std::size_t i = 0; i < ties_.size(); ++i) total += weight(i);
  return random_.pick(ties_.size(), total, weight);
}

void Trajectory::enter(const Outcomes& outcomes) {
  if (++steps_ % kStepsPerPoll == 0) control_.poll();
  if (outcomes.size() > 1) certain_until_ = -kNever;
  const std::size_t chosen =
      random_.pick(outcomes.size(), 1, [&](std::size_t i) { return outcomes.probability(i); });
  std::ranges::copy(outcomes.state(chosen), state_.begin());
  for (const EventId event : outcomes.discarded(chosen)) clocks_[event].discard();

  const bool vanishing = system_->enabled(state_, enabled_);
  auto listed = enabled_.begin();
  for (const EventId event : system_->clocked_events()) {
    std::size_t count = 0;
    if (vanishing) {
      count = static_cast<std::size_t>(system_->clocks(state_, event));
    } else {
      while (listed != enabled_.end() && listed->event < event) ++listed;
      if (listed != enabled_.end() && listed->event == event) {
        count = static_cast<std::size_t>(listed->value);
      }
    }
    if (count != clocks_[event].running().size()) set_clocks(event, count);
  }
  next_ = vanishing ? Next::Immediate : Next::Nothing;
  plan();
}

void Trajectory::set_clocks(EventId event, std::size_t count) {
  EventClocks& clocks = clocks_[event];
  const TimedEvent& timed = system_->events()[event];
  if (timed.resumes) {
    clocks.suspend(count, now_);
    while (clocks.running().size() < count && clocks.resume(now_, origin_)) {
    }
  }
  clocks.keep(count);
  if (clocks.running().size() == count) return;
  if (count > kMostClocks) {
    throw LimitError(
        fmt::format("`{}` would run {} clocks at once, and the limit is {}; give it fewer SERVERS",
                    timed.name, count, kMostClocks));
  }
  Distribution& distribution = distributions_[event];
  if (timed.distribution) {
    certain_until_ = std::min(certain_until_, time());
    if (distribution.parameters.empty() || !timed.distribution->is_constant()) {
      distribution = system_->distribution(state_, event);
    }
  }
  while (clocks.running().size() < count) {
    const double delay =
        timed.distribution ? random_.delay(distribution) : system_->value(state_, event);
    const bool is_fixed = !timed.distribution || is_atom(distribution, delay);
    const Instant end = now_ + delay;
    if (!std::isfinite(end.value())) {
      throw LimitError(fmt::format("the delay of `{}` takes the time past 1e308", timed.name));
    }
    clocks.start({now_, end, delay, is_fixed ? origin_ : end.value()});
  }
}

void Trajectory::plan() {
  total_ = 0;
  stay_ = is_vanishing() ? 0 : kNever;
  for (const Enabling& enabling : enabled_) {
    if (!has_clock(timings_[enabling.event])) {
      total_ += enabling.value;
    } else if (const double left = clocks_[enabling.event].first().end - now_; left < stay_) {
      stay_ = std::max(left, 0.0);
      due_ = enabling.event;
      next_ = Next::Clock;
    }
  }
  if (std::isinf(total_)) {
    throw LimitError(fmt::format("the rates or weights add up to more than 1e308, in the state {}",
                                 system_->describe(state_)));
  }
  if (total_ == 0 || stay_ == 0) return;
  certain_until_ = std::min(certain_until_, time());
  constexpr double kLongest = 1e290;
  if (const double wait = std::min(random_.exponential() / total_, kLongest); wait < stay_) {
    stay_ = wait;
    next_ = Next::Exponential;
  }
}

}  // namespace sojourn
