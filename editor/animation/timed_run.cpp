#include "editor/animation/timed_run.h"

#include <fmt/core.h>

#include <algorithm>
#include <iterator>
#include <utility>

#include "solver/study/csv.h"

namespace sojourn {

TimedRun::TimedRun(const System& system, Recipe recipe, std::vector<std::size_t> watched)
    : system_(&system),
      recipe_(std::move(recipe)),
      trajectory_(system, recipe_.seed, recipe_.starts),
      watched_(std::move(watched)) {
  take_sample();
}

std::vector<TimedRun::ClockProgress> TimedRun::clocks(std::size_t most) const {
  std::vector<ClockProgress> found;
  for (const EventId event : system_->clocked_events()) {
    if (system_->events()[event].timing != Timing::Deterministic || !fault_.empty()) continue;
    const std::vector<RunningClock>& running = trajectory_.clocks(event).running();
    for (std::size_t i = 0; i < std::min(most, running.size()); ++i) {
      const double age = Instant(now_) - running[i].start;
      found.push_back({event, std::clamp(age / running[i].delay, 0.0, 1.0)});
    }
  }
  return found;
}

void TimedRun::step(const Observer& observer) {
  if (is_over()) return;
  try {
    trajectory_.step();
  } catch (const std::runtime_error& error) {
    fault_ = error.what();
    return;
  }
  ++event_count_;
  now_ = std::max(now_, trajectory_.time());
  if (observer) observer(trajectory_.last_event().value_or(0), state_);
  take_sample();
}

bool TimedRun::advance(double duration, const Deadline& deadline, const Observer& observer) {
  const double target = now_ + duration;
  while (!is_over() && trajectory_.steps_by(target)) {
    step(observer);
    if (deadline.has_passed()) return false;
  }
  if (!is_over()) now_ = std::max(now_, target);
  return true;
}

void TimedRun::take_sample() {
  state_.assign(trajectory_.state().begin(), trajectory_.state().end());
  if (samples_.empty() || samples_.back().time < now_) {
    Sample fresh;
    if (samples_.size() == kMostSamples) {
      fresh = std::move(samples_.front());
      samples_.pop_front();
    }
    samples_.push_back(std::move(fresh));
  }
  Sample& sample = samples_.back();
  sample.time = now_;
  sample.values.clear();
  for (const std::size_t slot : watched_) sample.values.push_back(state_[slot]);
}

double typical_gap(const System& system, const std::vector<Start>& starts) {
  constexpr std::size_t kGaps = 200;
  const Deadline deadline(0.05);
  TimedRun pilot(system, {{}, starts}, {});
  std::vector<double> gaps;
  while (gaps.size() < kGaps && !pilot.is_over() && !deadline.has_passed()) {
    const double before = pilot.now();
    pilot.step();
    if (pilot.now() > before) gaps.push_back(pilot.now() - before);
  }
  return gaps.empty() ? 1 : pilot.now() / static_cast<double>(gaps.size());
}

void write_trace(const System& system, const TimedRun::Recipe& recipe, std::uint64_t events,
                 const std::function<void(std::string_view)>& write, const Control& control) {
  std::string line = "time,event";
  for (const std::string& name : system.slot_names()) line += ',' + csv_text(name);
  write(line + '\n');
  std::vector<std::string> names;
  names.reserve(system.events().size());
  for (const TimedEvent& event : system.events()) names.push_back(csv_text(event.name));

  Trajectory run(system, recipe.seed, recipe.starts, control);
  for (std::uint64_t done = 0; done <= events; ++done) {
    if (done > 0) run.step();
    if (done % 4096 == 4095) {
      control.report(
          {"Writing the trace", static_cast<double>(done) / static_cast<double>(events)});
    }
    const std::optional<EventId> event = run.last_event();
    line = fmt::format("{},{}", run.time(), event ? names[*event] : "");
    for (const std::int32_t value : run.state()) line.append(",").append(std::to_string(value));
    write(line + '\n');
  }
}

}  // namespace sojourn
