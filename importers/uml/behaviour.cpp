#include "importers/uml/behaviour.h"

#include <fmt/core.h>

#include <algorithm>
#include <iterator>

#include "importers/uml/code.h"
#include "importers/uml/delay.h"
#include "importers/uml/label.h"
#include "importers/uml/marte.h"
#include "importers/uml/wording.h"

namespace sojourn::uml {
namespace {

/// References may form a cycle.
constexpr int kDeepestValue = 4;

bool is_send(const Element& action) {
  return is_one_of(action.type, {"SendAction", "SendSignalAction", "BroadcastSignalAction"});
}

}  // namespace

bool is_made_up(std::string_view name, std::initializer_list<std::string_view> stems) {
  name = name.substr(0, name.find_last_not_of("0123456789_ ") + 1);
  return name.empty() || is_one_of(name, stems);
}

std::string note_text(std::string_view body) {
  constexpr std::size_t kLongestTag = 300;
  std::string text;
  const bool is_html = trim(body).starts_with("<html") || body.find("</") != std::string::npos;
  if (const std::size_t head = body.find("</head>"); head != std::string::npos)
    body.remove_prefix(head);
  while (!body.empty()) {
    const std::size_t end =
        is_html && body[0] == '<' ? body.substr(0, kLongestTag).find('>') : std::string::npos;
    const std::string_view tag = body.substr(0, end == std::string::npos ? 1 : end + 1);
    if (end == std::string::npos && body[0] != '\r') text += body[0];
    if (tag.starts_with("<br") || is_one_of(tag, {"</p>", "</li>", "</div>"})) text += '\n';
    body.remove_prefix(tag.size());
  }
  // Enterprise Architect escapes its notes twice, tags or none.
  text = replace_all(replace_all(replace_all(text, "&lt;", "<"), "&gt;", ">"), "&quot;", "\"");
  return std::string(trim(replace_all(replace_all(text, "&nbsp;", " "), "&amp;", "&")));
}

std::string BehaviourReader::text_of(const Element& value, int depth) const {
  for (const std::string_view feature : {"body", "value", "symbol"}) {
    if (!trim(value.value(feature)).empty()) return std::string(trim(value.value(feature)));
  }
  for (const std::string_view feature : {"specification", "expression", "expr", "script"}) {
    const Element& inner = repository_.one(value, feature);
    std::string found(trim(inner ? "" : value.value(feature)));
    if (inner && depth < kDeepestValue) found = text_of(inner, depth + 1);
    if (!found.empty()) return found;
  }
  // XMI leaves out a default.
  if (value.type == "LiteralBoolean") return "false";
  if (is_one_of(value.type, {"LiteralInteger", "LiteralReal", "LiteralUnlimitedNatural"}))
    return "0";
  const std::string_view name = value.name();
  const bool is_default = is_made_up(name, {value.type, "guard", "anon", "newGuard", "Constraint"});
  return std::string(is_default ? "" : name);
}

std::string BehaviourReader::text(const Element& element, std::string_view feature) const {
  const Element& value = repository_.one(element, feature);
  return value ? text_of(value, 0) : std::string(trim(element.value(feature)));
}

std::string BehaviourReader::caption(const Element& element, std::string_view feature) const {
  std::string whole;
  for (const Element* behaviour : repository_.all(element, feature)) {
    std::string part(behaviour->name());
    if (part.empty()) part = text_of(*behaviour, 0);
    if (part.empty()) part = repository_.one(*behaviour, "ownedOperation").name();
    if (part.empty()) part = repository_.one(*behaviour, "action").name();
    whole += (whole.empty() ? "" : "; ") + one_line(part);
  }
  return whole;
}

/// An activity as a behaviour, if the order of its steps does not matter.
bool BehaviourReader::add_steps(const Element& activity, std::vector<Action>& actions) {
  std::vector<const Element*> steps;
  for (const Element* node : activity.children) {
    if (node->type == "DecisionNode") return false;
    if (node->type.ends_with("Action") && node->type != "ReadSelfAction") steps.push_back(node);
  }
  const auto others = std::ranges::count_if(steps, [](auto* step) { return !is_send(*step); });
  if (steps.empty() || others > 1) return false;
  for (const Element* step : steps) add_actions(*step, actions, kDeepestValue);
  return true;
}

void BehaviourReader::add_actions(const Element& behaviour, std::vector<Action>& actions,
                                  int depth) {
  const SourceLocation where = repository_.where(behaviour);
  const std::size_t before = actions.size();
  const std::string name = one_line(behaviour.name());
  std::string code(trim(behaviour.value("body")));
  if (code.empty()) code = text(behaviour, "script");
  if (code.empty()) code = text(behaviour, "expression");
  if (is_send(behaviour)) {
    std::string signal = one_line(repository_.one(behaviour, "signal").name());
    if (signal.empty()) signal = code.empty() ? name : one_line(code);
    if (!signal.empty()) actions.push_back({Action::Kind::Send, signal, {}, {where}});
    return;
  }
  if (code.empty() && depth < kDeepestValue) {
    for (const Element* step : behaviour.children) {
      if (step->role == "action" || step->role == "ownedOperation")
        add_actions(*step, actions, depth + 1);
    }
    if (actions.size() > before || add_steps(behaviour, actions)) return;
  }
  if (code.empty()) code = name;
  if (code.empty()) code = repository_.one(behaviour, "operation").name();
  if (code.empty() &&
      std::ranges::any_of(behaviour.children, [](auto* e) { return is_vertex(*e); })) {
    code = "unnamed behaviour";
  }
  if (signals_.contains(code)) {
    warn(machine_.warnings, where,
         fmt::format("the action `{}` is taken to send the signal of that name", code));
    actions.push_back({Action::Kind::Send, code, {}, {where}});
    return;
  }
  std::ranges::move(read_code(code, where), std::back_inserter(actions));
}

std::vector<Action> BehaviourReader::actions(const Element& element, std::string_view feature) {
  const std::vector<const Element*> behaviours = repository_.all(element, feature);
  if (behaviours.empty()) return read_code(element.value(feature), repository_.where(element));
  std::vector<Action> found;
  for (const Element* behaviour : behaviours) add_actions(*behaviour, found, 0);
  return found;
}

const Element& BehaviourReader::event_of(const Element& trigger) const {
  for (const std::string_view feature : {"event", "eventType"}) {
    if (const Element& event = repository_.one(trigger, feature)) return event;
  }
  return trigger;
}

std::string BehaviourReader::name_of(const Element& trigger) const {
  const Element& event = event_of(trigger);
  // A trigger that stands in a package is what Enterprise Architect shows on the arrow.
  const bool is_shown = trigger.role == "packagedElement" && trigger.type == "Trigger";
  const std::initializer_list<std::string_view> names = {
      is_shown ? trigger.name() : "", repository_.one(event, "signal").name(),
      repository_.one(event, "operation").name(), trigger.name(), event.name()};
  const auto* best = std::ranges::find_if(names, has_timing_prefix);
  if (best == names.end()) {
    best = std::ranges::find_if(names, [&](std::string_view name) {
      return !name.empty() &&
             (name.data() != trigger.name().data() || !is_made_up(name, {"Trigger"}));
    });
  }
  return one_line(best == names.end() ? trigger.name() : *best);
}

void BehaviourReader::read_trigger_text(std::string_view text, Statechart::Transition& transition) {
  try {
    read_trigger(Excerpt{text, transition.origin.where}.trimmed(), transition, machine_.warnings);
  } catch (const ModelError&) {
    transition.trigger = one_line(text);
    transition.is_time_event = true;
  }
}

void BehaviourReader::read_label_text(std::string_view text, Statechart::Transition& transition) {
  Statechart::Transition read = transition;
  try {
    read_label({one_line(text), transition.origin.where}, read, machine_.warnings);
    transition = std::move(read);
  } catch (const ModelError&) {
    transition.trigger = one_line(text);
  }
  transition.label = one_line(text);
}

void BehaviourReader::read_time_event(const Element& trigger, const std::string& nameless,
                                      Statechart::Transition& transition) {
  const Element& event = event_of(trigger);
  const SourceLocation where = repository_.where(event);
  const std::string when = one_line(text(event, "when"));
  const std::string name = name_of(trigger);
  if (when.empty() || has_timing_prefix(name) || has_timing_prefix(when)) {
    const std::string& given = has_timing_prefix(when) ? when : name;
    read_trigger_text(given.empty() ? nameless : given, transition);
    transition.is_time_event = !transition.trigger.empty() && !has_timing_prefix(given);
    if (when.empty() || has_timing_prefix(when)) return;
  }
  const std::string plain = without_dollars(when);
  Excerpt delay{plain, where};
  const bool says_after = delay.accept_word("after");
  const bool is_timeout = delay.text.starts_with("tm(") && delay.accept("tm");
  Statechart::Transition read;
  try {
    // A date would pass for a subtraction.
    if (std::ranges::count(plain, '-') > 1 || plain.starts_with("at(")) throw ModelError(where, {});
    read_delay(delay, is_timeout ? "milliseconds" : "seconds", read, machine_.warnings);
  } catch (const ModelError&) {
    if (!transition.trigger.empty()) return;
    transition.trigger = when;
    transition.is_time_event = true;
    return;
  }
  if (!says_after && event.value("isRelative") != "true" && event.role != "ownedElement") {
    warn(machine_.warnings, where,
         "a time event that is not marked as relative is still counted from when its state is "
         "entered");
  }
  transition.duration = read.duration;
  if (transition.trigger.empty()) {
    transition.after = read.after;
  } else if (read.after) {
    const bool is_mean = transition.trigger.starts_with("EXP_");
    transition.duration = {is_mean ? Statechart::Duration::Kind::Exponential
                                   : Statechart::Duration::Kind::Deterministic,
                           is_mean ? wrap("1 / (", *read.after, ")") : *read.after};
  }
}

void BehaviourReader::read_event(const Element& trigger, const std::string& nameless,
                                 Statechart::Transition& transition) {
  const Element& event = event_of(trigger);
  if (event.type == "TimeEvent" || event.type == "TimeTrigger") {
    read_time_event(trigger, nameless, transition);
    return;
  }
  const std::string condition = text(event, "changeExpression");
  const std::string name = name_of(trigger);
  if (!condition.empty()) {
    read_guard({condition, repository_.where(event)}, transition);
    transition.is_eager = true;
  } else if (name.empty() && event.type == "AnyReceiveEvent") {
    transition.trigger = "all";
    machine_.refuse("all", "a trigger for any event; it is read as one event of that name",
                    repository_.where(trigger));
  } else {
    read_trigger_text(name.empty() ? nameless : name, transition);
  }
}

}  // namespace sojourn::uml
