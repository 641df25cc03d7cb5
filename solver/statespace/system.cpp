#include "solver/statespace/system.h"

#include <fmt/core.h>

#include <cmath>

#include "solver/statespace/chart_system.h"
#include "solver/statespace/net_system.h"

namespace sojourn {

void Outcomes::clear() {
  slots_.clear();
  probabilities_.clear();
  discard_starts_.clear();
  discards_.clear();
}

std::span<std::int32_t> Outcomes::add(StateView state, double probability) {
  width_ = state.size();
  slots_.insert(slots_.end(), state.begin(), state.end());
  probabilities_.push_back(probability);
  discard_starts_.push_back(discards_.size());
  return std::span(slots_).last(width_);
}

void Outcomes::discard(EventId event) {
  discards_.push_back(event);
}

std::span<const EventId> Outcomes::discarded(std::size_t i) const {
  const std::size_t end = i + 1 < size() ? discard_starts_[i + 1] : discards_.size();
  return std::span(discards_).subspan(discard_starts_[i], end - discard_starts_[i]);
}

System::System(Scope scope, std::vector<std::string> slot_names)
    : scope_(std::make_shared<const Scope>(std::move(scope))), slot_names_(std::move(slot_names)) {}

System::System(const System& inner, std::vector<std::string> slot_names)
    : scope_(inner.scope_), slot_names_(std::move(slot_names)), warnings_(inner.warnings_) {}

EventId System::add_event(TimedEvent event) {
  const auto id = static_cast<EventId>(events_.size());
  if (event.has_clock()) clocked_events_.push_back(id);
  events_.push_back(std::move(event));
  return id;
}

void System::warn(SourceLocation where, std::string message) {
  warnings_.push_back({std::move(where), std::move(message), Severity::Warning});
}

double System::value(StateView state, EventId event) const {
  const TimedEvent& timed = events_[event];
  const double value = timed.value(state);
  if (value > 0 && std::isfinite(value)) return value;
  if (const std::string fault = value_fault(timed, value); !fault.empty()) {
    fail_in(state, timed.where, fault);
  }
  return value;
}

double System::tie_weight(StateView state, EventId event) const {
  const TimedEvent& timed = events_[event];
  const double weight = timed.tie_weight(state);
  if (weight > 0 && std::isfinite(weight)) return weight;
  fail_in(state, timed.where,
          fmt::format("the weight of `{}` is {}, not a positive number", timed.name, weight));
}

Distribution System::distribution(StateView state, EventId event) const {
  const TimedEvent& timed = events_[event];
  Distribution distribution = timed.distribution.value()(state);
  if (const std::string fault = distribution.fault(); !fault.empty()) {
    fail_in(state, timed.where, fmt::format("for `{}`, {}", timed.name, fault));
  }
  return distribution;
}

bool System::holds(const Program& guard, StateView state, const SourceLocation& where) const {
  const double value = guard(state);
  if (std::isnan(value)) fail_in(state, where, "the guard is not a number (a division by zero?)");
  return value != 0;
}

std::int32_t System::servers(StateView state, EventId event) const {
  const TimedEvent& timed = events_[event];
  const double value = timed.servers(state);
  if (value == 1) return 1;
  constexpr std::int32_t kAll = std::numeric_limits<std::int32_t>::max();
  if (value >= kAll) return kAll;
  const std::int32_t count = whole_number(value).value_or(-1);
  if (count < 0) {
    fail_in(state, timed.where,
            fmt::format("`{}` has {} servers, not a whole number from 0 up", timed.name, value));
  }
  return count;
}

void System::fail_in(StateView state, const SourceLocation& where,
                     const std::string& message) const {
  throw ModelError(where, fmt::format("{}, in the state {}", message, describe(state)));
}

std::unique_ptr<System> compile_system(const Model& model, const Settings& settings,
                                       MissingTiming missing) {
  return model.chart ? compile_chart(model, settings, missing) : compile_net(model, settings);
}

}  // namespace sojourn
