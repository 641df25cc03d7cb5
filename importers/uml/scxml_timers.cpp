#include "importers/uml/scxml_timers.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "importers/uml/delay.h"
#include "importers/uml/wording.h"

namespace sojourn::uml {
namespace {

/// `'3s'` and `period + 'ms'` say what `delay` would.
std::string delay_of(const XmlElement& send) {
  if (send.has_attribute("delay")) return std::string(trim(send.attribute("delay")));
  std::string text = replace_all(send.attribute("delayexpr"), "\"", "'");
  text = replace_all(replace_all(text, "+ '", " "), "+'", " ");
  return std::string(trim(replace_all(text, "'", "")));
}

bool is_own_event(const XmlElement& send) {
  return !send.attribute("event").empty() && !send.has_attribute("targetexpr") &&
         is_one_of(send.attribute("target"), {"", "#_internal"});
}

std::string start_signal(const std::string& event, std::size_t index) {
  return index == 0 ? "start " + event : fmt::format("start {} {}", event, index + 1);
}

}  // namespace

bool matches_event(std::string_view descriptor, std::string_view event) {
  if (descriptor.ends_with('*')) descriptor.remove_suffix(1);
  if (descriptor.ends_with('.')) descriptor.remove_suffix(1);
  return descriptor.empty() || event == descriptor ||
         (event.starts_with(descriptor) && event[descriptor.size()] == '.');
}

ScxmlTimers::ScxmlTimers(const XmlElement& root, Machine& machine) : machine_(machine) {
  std::map<std::string_view, std::set<std::string>> by_id;
  for (const XmlElement& send : root.descendants("send")) {
    if (delay_of(send).empty() || !is_own_event(send)) continue;
    const std::string event(send.attribute("event"));
    timers_[event].starts.push_back({send, delay_of(send)});
    for (const std::string_view key : {"id", "idlocation"}) {
      if (send.has_attribute(key)) by_id[send.attribute(key)].insert(event);
    }
  }
  for (const XmlElement& cancel : root.descendants("cancel")) {
    const std::string id = replace_all(
        cancel.attribute(cancel.has_attribute("sendid") ? "sendid" : "sendidexpr"), "'", "");
    for (const std::string& event : by_id[id]) timers_[event].cancels.push_back(cancel);
  }
  for (const XmlElement& script : root.descendants("script")) read_script(script);
  std::erase_if(timers_, [](const auto& each) { return each.second.starts.empty(); });
  std::map<std::string_view, std::vector<XmlElement>> listeners;
  for (const XmlElement& transition : root.descendants("transition")) {
    for (const std::string_view descriptor : words_of(transition.attribute("event"))) {
      const std::string_view stem = descriptor.substr(0, descriptor.find_last_not_of(".*") + 1);
      for (auto timer = timers_.lower_bound(std::string(stem));
           timer != timers_.end() && timer->first.starts_with(stem); ++timer) {
        if (matches_event(descriptor, timer->first)) listeners[timer->first].push_back(transition);
      }
    }
  }
  for (const XmlElement& statement : root.descendants()) {
    const bool is_at_once =
        statement.name() == "raise" || (statement.name() == "send" && delay_of(statement).empty());
    const auto timer =
        is_at_once ? timers_.find(std::string(statement.attribute("event"))) : timers_.end();
    if (timer != timers_.end()) timer->second.is_usual = false;
  }
  for (auto& [event, timer] : timers_) classify(event, timer, listeners[event]);
}

/// The library hsmcpp has `start_timer(name, milliseconds, once)` and `stop_timer(name)`.
void ScxmlTimers::read_script(const XmlElement& script) {
  const std::string text = script.text();
  const std::optional<Bracketed> call = bracketed(text);
  if (!call) return;
  const std::vector<std::string_view> arguments = split_outside(call->inside, ',');
  const std::string event = fmt::format("ON_TIMER_{}", arguments[0]);
  if (call->name == "start_timer" && arguments.size() == 3) {
    timers_[event].starts.push_back(
        {script, fmt::format("{} ms", arguments[1]), arguments[2] == "false"});
  } else if (call->name == "stop_timer") {
    timers_[event].cancels.push_back(script);
  }
}

void ScxmlTimers::classify(const std::string& event, Timer& timer,
                           const std::vector<XmlElement>& listeners) {
  std::set<const void*> senders;
  std::set<const void*> sources;
  for (const Start& start : timer.starts) {
    const XmlElement block = start.statement.parent();
    timer.is_usual = timer.is_usual && block.name() == "onentry" &&
                     senders.insert(block.parent().identity()).second;
  }
  for (const XmlElement& transition : listeners) {
    const bool leaves =
        transition.has_attribute("target") && transition.attribute("type") != "internal";
    timer.is_usual = timer.is_usual && leaves && !transition.has_attribute("cond") &&
                     sources.insert(transition.parent().identity()).second;
  }
  for (const XmlElement& cancel : timer.cancels) {
    const XmlElement block = cancel.parent();
    const bool is_on_leaving =
        block.name() == "onexit" || block.name() == "onentry" || block.has_attribute("target");
    timer.is_usual = timer.is_usual && is_on_leaving && senders.contains(block.parent().identity());
  }
  timer.is_usual = timer.is_usual && senders == sources;
  timer.listeners = listeners.size();
  const bool is_silent = timer.is_usual || listeners.empty();
  const auto act = [&](const XmlElement& statement, const std::string& signal) {
    std::vector<Action>& actions = actions_[statement.identity()];
    if (!is_silent) actions.push_back({Action::Kind::Send, signal, {}, {statement.where()}});
  };
  for (std::size_t i = 0; i < timer.starts.size(); ++i)
    act(timer.starts[i].statement, start_signal(event, i));
  for (const XmlElement& cancel : timer.cancels) act(cancel, "cancel " + event);
  if (listeners.empty() || !timer.cancels.empty()) return;
  warn(machine_.warnings, timer.starts.front().statement.where(),
       timer.is_usual
           ? "a delayed event is taken to be cancelled when the state that sent it is left"
           : "a delayed event that is sent again while it is pending is taken to start afresh");
}

std::optional<std::vector<Action>> ScxmlTimers::actions_of(const XmlElement& statement) const {
  const auto found = actions_.find(statement.identity());
  if (found == actions_.end()) return std::nullopt;
  return found->second;
}

void ScxmlTimers::read_delay_of(const Start& start, Statechart::Transition& transition) {
  try {
    read_delay({start.delay, start.statement.where()}, "milliseconds", transition,
               machine_.warnings);
  } catch (const ModelError&) {
    transition.is_time_event = true;
  }
}

void ScxmlTimers::time(const XmlElement& state, Statechart::Transition& transition) {
  const auto found = timers_.find(transition.trigger);
  if (found == timers_.end() || !found->second.is_usual) return;
  const std::vector<Start>& starts = found->second.starts;
  const auto start = std::ranges::find_if(
      starts, [&](const Start& each) { return each.statement.parent().parent() == state; });
  if (start == starts.end()) return;
  read_delay_of(*start, transition);
  if (transition.after && starts.size() == 1) {
    // It keeps its name, by which the timing file overrides it.
    transition.duration = {Statechart::Duration::Kind::Deterministic, *transition.after};
    transition.after.reset();
  } else if (starts.size() > 1) {
    // An event has one clock, and each of these needs its own.
    transition.trigger = transition.is_time_event
                             ? fmt::format("{} in {}", found->first, state.attribute("id"))
                             : "";
  }
}

void ScxmlTimers::add_regions() {
  for (const auto& [event, timer] : timers_) {
    if (timer.is_usual || timer.listeners == 0) continue;
    const SourceLocation where = timer.starts.front().statement.where();
    const int region = machine_.region_of(Statechart::kNone, event);
    const auto join = [&](int source, int target, std::string trigger) {
      Statechart::Transition transition;
      transition.source = source;
      transition.target = target;
      transition.trigger = std::move(trigger);
      transition.origin.where = where;
      return transition;
    };
    std::vector<int> states{
        machine_.add_vertex({}, VertexKind::State, event + " idle", region, where)};
    machine_.add_initial(region, states.front(), where);
    std::map<std::pair<std::string, bool>, int> pending;
    for (const Start& start : timer.starts) {
      const auto [state, is_new] = pending.emplace(std::pair(start.delay, start.repeats), 0);
      if (!is_new) continue;
      const std::string name = fmt::format("{} in {}", event, start.delay);
      states.push_back(state->second =
                           machine_.add_vertex({}, VertexKind::State, name, region, where));
      Statechart::Transition expiry =
          join(states.back(), start.repeats ? states.back() : states.front(), {});
      read_delay_of(start, expiry);
      if (expiry.is_time_event) expiry.trigger = start.delay;
      expiry.effect.push_back({Action::Kind::Send, event, {}, {where}});
      machine_.add_transition({}, std::move(expiry));
      if (!timer.cancels.empty())
        machine_.add_transition({}, join(states.back(), states.front(), "cancel " + event));
    }
    for (std::size_t i = 0; i < timer.starts.size(); ++i) {
      const int target = pending[{timer.starts[i].delay, timer.starts[i].repeats}];
      for (const int state : states)
        machine_.add_transition({}, join(state, target, start_signal(event, i)));
    }
  }
}

std::vector<std::string> ScxmlTimers::events() const {
  std::vector<std::string> names;
  names.reserve(timers_.size());
  for (const auto& [event, timer] : timers_) names.push_back(event);
  return names;
}

}  // namespace sojourn::uml
