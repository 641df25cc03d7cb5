#include "solver/statespace/chart/triggers.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <set>
#include <utility>

#include "solver/expression/names.h"
#include "solver/statespace/chart/rules.h"

namespace sojourn::chart {
namespace {

/// In the order of Timing.
constexpr std::array<std::string_view, 4> kKeywords = {"IMM", "EXP", "DET", "GEN"};
constexpr std::array<std::string_view, 4> kValues = {"weight", "rate", "delay", "distribution"};

std::string_view keyword_of(Timing timing) {
  return kKeywords[static_cast<std::size_t>(timing)];
}

struct Reference {
  std::string name;
  std::optional<Timing> prefix;
};

Reference split_prefix(const std::string& trigger) {
  const auto* found = std::ranges::find(kKeywords, std::string_view(trigger).substr(0, 3));
  if (found == kKeywords.end() || trigger.size() <= 4 || trigger[3] != '_') return {trigger, {}};
  return {trigger.substr(4), static_cast<Timing>(found - kKeywords.begin())};
}

/// `a, b` is either trigger; the commas of `call(a, b)` are part of one.
std::vector<std::string> split_list(const std::string& triggers) {
  std::vector<std::string> list(1);
  int depth = 0;
  for (const char c : triggers) {
    depth += (c == '(' ? 1 : 0) - (c == ')' ? 1 : 0);
    if (c == ',' && depth == 0) {
      list.emplace_back();
    } else if (c != ' ' || !list.back().empty()) {
      list.back() += c;
    }
  }
  for (std::string& each : list) each.resize(each.find_last_not_of(' ') + 1);
  return list;
}

class Binder {
 public:
  Binder(const Hierarchy& tree, const Layout& layout, const Scope& scope, MissingTiming missing,
         FaultList& faults, std::vector<Diagnostic>& warnings)
      : tree_(tree),
        layout_(layout),
        scope_(scope),
        missing_(missing),
        faults_(faults),
        warnings_(warnings) {}

  Triggers run() && {
    for (const Event& event : scope_.model().events) add_timed(event);
    result_.first_internal = next_id();
    for_each_action(tree_.chart(), [&](const Action& action) {
      if (action.kind == Action::Kind::Send) add_internal(action);
    });
    for (const Transition& transition : tree_.chart().transitions) {
      std::vector<EventId>& events = result_.of_transition.emplace_back();
      faults_.attempt([&] { events = bind(transition); });
    }
    for (EventId id = 0; id < result_.first_internal + result_.internal.size(); ++id) {
      if (used_.contains(id)) continue;
      const TimedEvent& event = result_.events[id];
      warn(event.where, fmt::format("`{}` triggers no transition of the diagram", event.name));
    }
    return std::move(result_);
  }

 private:
  [[nodiscard]] EventId next_id() const { return static_cast<EventId>(result_.events.size()); }

  EventId add(const std::string& name, Timing timing, const SourceLocation& where) {
    const EventId id = next_id();
    TimedEvent& event = result_.events.emplace_back();
    event.name = name;
    event.timing = timing;
    event.where = where;
    return id;
  }

  void warn(const SourceLocation& where, std::string message) {
    if (warnings_.size() >= FaultList::kMostFaults) return;
    warnings_.push_back({where, std::move(message), Severity::Warning});
  }

  void add_timed(const Event& event) {
    timed_.emplace(event.name, add(event.name, event.timing, event.origin.where));
    faults_.attempt([&] { result_.events.back() = compile_event(event, scope_); });
  }

  void add_internal(const Action& send) {
    if (result_.internal.contains(send.name)) return;
    if (timed_.contains(send.name) || timed_.contains(split_prefix(send.name).name)) {
      faults_.add({send.origin.where,
                   fmt::format("`{}` is sent here, and also has a timing; an internal event has "
                               "none, so remove the timing or send another name",
                               send.name)});
    }
    result_.internal.emplace(send.name, add(send.name, Timing::Immediate, send.origin.where));
  }

  std::vector<EventId> bind(const Transition& transition) {
    std::vector<EventId> events;
    if (default_transition(tree_, transition.source) != kNone) return events;
    if (transition.trigger.empty()) {
      events.push_back(add_own(transition));
    } else if (timed_.contains(transition.trigger)) {
      events.push_back(find(transition.trigger, transition));
    } else {
      for (const std::string& trigger : split_list(transition.trigger)) {
        const EventId event = find(trigger, transition);
        if (std::ranges::find(events, event) == events.end()) events.push_back(event);
      }
    }
    for (const EventId event : events) {
      used_.insert(event);
      if (!tree_.is(transition.source, Vertex::Kind::Choice) || result_.is_immediate(event))
        continue;
      throw ModelError(transition.origin.where,
                       fmt::format("the choice `{}` cannot wait for `{}`; a branch has a guard, an "
                                   "IMM trigger or neither",
                                   tree_.name(transition.source), result_.events[event].name));
    }
    return events;
  }

  EventId add_own(const Transition& transition) {
    std::string name = fmt::format("{} -> {}", layout_.vertex_names[transition.source],
                                   layout_.vertex_names[transition.target]);
    if (const int count = ++own_names_[name]; count > 1) name += fmt::format(" ({})", count);
    const EventId id = add(name, transition.after ? Timing::Deterministic : Timing::Immediate,
                           transition.origin.where);
    if (!transition.after) return id;
    TimedEvent& event = result_.events[id];
    event.value = scope_.compile(*transition.after);
    if (event.value.is_constant()) {
      const std::string fault = value_fault(event, event.value({}));
      if (!fault.empty()) throw ModelError(event.where, fault);
    }
    return id;
  }

  EventId find(const std::string& trigger, const Transition& transition) {
    if (const auto sent = result_.internal.find(trigger); sent != result_.internal.end()) {
      return sent->second;
    }
    const Reference reference = split_prefix(trigger);
    auto found = timed_.find(reference.name);
    if (found == timed_.end()) found = timed_.find(trigger);
    if (found == timed_.end()) return assume(reference, transition);
    const Timing timing = result_.events[found->second].timing;
    if (reference.prefix && *reference.prefix != timing && found->second < result_.first_internal) {
      throw ModelError(transition.origin.where,
                       fmt::format("the trigger is `{0}`, but the timing makes `{1}` {2}; write "
                                   "`{2}_{1}`, or change the timing",
                                   trigger, found->first, keyword_of(timing)));
    }
    return found->second;
  }

  /// Gives a trigger without timing the value 1, and reports it once.
  EventId assume(const Reference& reference, const Transition& transition) {
    const SourceLocation& where = transition.origin.where;
    if (result_.internal.contains(reference.name)) {
      throw ModelError(where, fmt::format("`{0}` is an internal event; write the trigger as `{0}`",
                                          reference.name));
    }
    const bool at_choice = tree_.is(transition.source, Vertex::Kind::Choice);
    const Timing wanted =
        reference.prefix.value_or(at_choice ? Timing::Immediate : Timing::Exponential);
    const Timing timing = wanted == Timing::General ? Timing::Exponential : wanted;
    if (missing_ == MissingTiming::AssumeUnitRate) {
      warn(where, fmt::format("`{0}` has no timing, and counts as `{1} {2} 1;`", reference.name,
                              keyword_of(timing), spell_name(reference.name)));
    } else {
      faults_.add(
          {where, fmt::format("`{}` has no timing{}", reference.name, mend(reference, wanted))});
    }
    return timed_[reference.name] = add(reference.name, timing, where);
  }

  [[nodiscard]] std::string mend(const Reference& reference, Timing timing) const {
    std::vector<std::string> known;
    for (const Event& event : scope_.model().events) known.push_back(event.name);
    for (const auto& sent : result_.internal) known.push_back(sent.first);
    const std::string hint = did_you_mean(reference.name, known);
    return fmt::format(
        "{} add `{} {} {};` to {}", hint.empty() ? ";" : hint + " If not,", keyword_of(timing),
        spell_name(reference.name), kValues[static_cast<std::size_t>(timing)],
        scope_.model().source.file.empty() ? "a timing file, and give it with --timing"
                                           : "the timing file");
  }

  const Hierarchy& tree_;
  const Layout& layout_;
  const Scope& scope_;
  MissingTiming missing_;
  FaultList& faults_;
  std::vector<Diagnostic>& warnings_;
  Triggers result_;
  std::map<std::string, EventId> timed_;
  std::map<std::string, int> own_names_;
  std::set<EventId> used_;
};

}  // namespace

Triggers bind_triggers(const Hierarchy& tree, const Layout& layout, const Scope& scope,
                       MissingTiming missing, FaultList& faults,
                       std::vector<Diagnostic>& warnings) {
  return Binder(tree, layout, scope, missing, faults, warnings).run();
}

}  // namespace sojourn::chart
