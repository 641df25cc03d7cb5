#include "solver/statespace/trajectory_clocks.h"

#include <algorithm>
#include <cmath>

namespace sojourn {
namespace {

/// The relative error that a delay may have from the formula that gave it.
constexpr double kDelayRounding = 1e-12;
/// The relative error that even a plainly written number has, with a margin.
constexpr double kPlainRounding = 4e-15;
/// However long the chain of delays, a gap of this share of a delay is never rounding.
constexpr double kWidestGap = 1e-6;

double slack(double chain, double shorter, double longer) {
  return std::max(kPlainRounding * longer, std::min(kDelayRounding * chain, kWidestGap * shorter));
}

}  // namespace

bool RunningClock::is_due_by(double time) const {
  return end - Instant(time) <= slack(time, delay, time);
}

bool RunningClock::ties_with(const RunningClock& other) const {
  const double longer = std::max(delay, other.delay);
  const double gap = std::abs(end - other.end);
  if (gap > kWidestGap * longer) return false;
  const double chain = start == other.start ? longer : end.value() - std::max(origin, other.origin);
  return gap <= slack(chain, std::min(delay, other.delay), longer);
}

void EventClocks::add(const RunningClock& clock) {
  if (running_.empty() || clock.end - first().end < 0) first_ = running_.size();
  running_.push_back(clock);
}

void EventClocks::start(const RunningClock& clock) {
  add(clock);
  ++started_;
}

void EventClocks::suspend(std::size_t count, Instant now) {
  for (; running_.size() > count; running_.pop_back()) {
    suspended_.push_back({running_.back().delay, std::max(0.0, running_.back().end - now)});
  }
  if (first_ >= count) find_first();
}

bool EventClocks::resume(Instant now, double origin) {
  if (suspended_.empty()) return false;
  const auto [delay, left] = suspended_.back();
  suspended_.pop_back();
  add({now + (left - delay), now + left, delay, origin});
  return true;
}

void EventClocks::discard() {
  keep(0);
  dropped_ += suspended_.size();
  suspended_.clear();
}

void EventClocks::keep(std::size_t count) {
  if (running_.size() <= count) return;
  dropped_ += running_.size() - count;
  running_.resize(count);
  if (first_ >= count) find_first();
}

std::size_t EventClocks::align_with(const RunningClock& due) {
  if (running_.empty() || !first().ties_with(due)) return 0;
  std::size_t tied = 0;
  for (RunningClock& clock : running_) {
    if (!clock.ties_with(due)) continue;
    clock.end = due.end;
    ++tied;
  }
  return tied;
}

void EventClocks::run_out(Instant now, std::size_t rank) {
  running_.erase(std::ranges::find_if(
      running_, [&](const RunningClock& clock) { return clock.end == now && rank-- == 0; }));
  find_first();
}

void EventClocks::find_first() {
  first_ = 0;
  for (std::size_t i = 1; i < running_.size(); ++i) {
    if (running_[i].end - first().end < 0) first_ = i;
  }
}

}  // namespace sojourn
