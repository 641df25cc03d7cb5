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
constexpr std::array<std::string_view, 4> kValues = {"weight", "rate", "delay", "distribution"};

class Binder {
 public:
  Binder(const Hierarchy& tree, const Layout& layout, const Scope& scope, MissingTiming missing,
         Remarks& remarks)
      : tree_(tree),
        layout_(layout),
        scope_(scope),
        missing_(missing),
        faults_(remarks.faults),
        remarks_(remarks) {}

  Triggers run() && {
    for (const Event& event : scope_.model().events) add_timed(event);
    result_.first_internal = next_id();
    for_each_action(tree_.chart(), [&](const Action& action) {
      if (action.kind == Action::Kind::Send) add_internal(action);
    });
    for (const Transition& transition : tree_.chart().transitions) add_annotated(transition);
    for (const Transition& transition : tree_.chart().transitions) {
      std::vector<EventId>& events = result_.of_transition.emplace_back();
      faults_.attempt([&] { events = bind(transition); });
    }
    for (EventId id = 0; id < result_.first_internal + result_.internal.size(); ++id) {
      if (used_.contains(id)) continue;
      const TimedEvent& event = result_.events[id];
      remarks_.warn(event.where,
                    fmt::format("`{}` triggers no transition of the diagram", event.name));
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

  void add_timed(const Event& event) { timed_.emplace(event.name, add_compiled(event)); }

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

  EventId add_compiled(const Event& event) {
    const EventId id = add(event.name, event.timing, event.origin.where);
    faults_.attempt([&] { result_.events.back() = compile_event(event, scope_); });
    return id;
  }

  /// A trigger that the timing leaves out takes the time that the diagram gives it.
  void add_annotated(const Transition& transition) {
    const std::string name = split_prefix(transition.trigger).name;
    if (!transition.duration || name.empty() || result_.internal.contains(name)) return;
    if (!timed_.contains(name) && !timed_.contains(transition.trigger)) {
      timed_[name] = add_compiled(timed_event(name, *transition.duration, transition.origin));
      annotated_[name] = *transition.duration;
    } else if (annotated_.contains(name) && annotated_[name] != *transition.duration) {
      faults_.add({transition.origin.where,
                   fmt::format("the diagram gives `{}` two different times; time it in the timing "
                               "file, or rename one",
                               name)});
    }
  }

  /// Whether a step can end at a pseudostate that steps otherwise pass through.
  [[nodiscard]] bool may_rest_at(int vertex) const {
    return std::ranges::any_of(tree_.incoming(vertex), [&](int index) {
      const int source = tree_.chart().transitions[index].source;
      return default_transition(tree_, source) != kNone || tree_.is(source, Vertex::Kind::Fork);
    });
  }

  std::vector<EventId> bind(const Transition& transition) {
    std::vector<EventId> events;
    if (default_transition(tree_, transition.source) != kNone) return events;
    if (tree_.is_follower(transition)) return events;
    if (tree_.passes_on(transition.source)) {
      // Under a name of its own, as it counts only the times that the step ended there.
      if (may_rest_at(transition.source))
        events.push_back(
            add(own_name(transition) + " (on entry)", Timing::Immediate, transition.origin.where));
      return events;
    }
    if (transition.trigger.empty()) {
      events.push_back(add_own(transition));
    } else if (transition.is_time_event || timed_.contains(transition.trigger)) {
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

  [[nodiscard]] std::string own_name(const Transition& transition) const {
    if (!transition.key.empty()) return transition.key;
    return fmt::format("{} -> {}", layout_.vertex_names[transition.source],
                       layout_.vertex_names[transition.target]);
  }

  /// Transitions that one timeout takes by chance, or in the order written, share its clock.
  [[nodiscard]] bool shares_clock(const Transition& transition) const {
    return transition.after &&
           (tree_.chart().is_ordered ||
            std::ranges::any_of(tree_.outgoing(transition.source), [&](int index) {
              const Transition& other = tree_.chart().transitions[index];
              return other.after == transition.after && !other.probability.empty();
            }));
  }

  EventId add_own(const Transition& transition) {
    const std::string name = own_name(transition);
    if (const auto timed = timed_.find(name); timed != timed_.end()) return timed->second;
    if (transition.duration)
      return add_compiled(timed_event(name, *transition.duration, transition.origin));
    if (shares_clock(transition)) {
      const auto [clock, is_new] = clocks_.try_emplace(
          {transition.source, transition.after.value_or(Formula()).text}, next_id());
      if (!is_new) return clock->second;
    }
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
    const Timing usual = transition.is_time_event ? Timing::Deterministic : Timing::Exponential;
    const Timing wanted = reference.prefix.value_or(at_choice ? Timing::Immediate : usual);
    const Timing timing = wanted == Timing::General ? Timing::Exponential : wanted;
    if (missing_ == MissingTiming::AssumeUnitRate) {
      remarks_.warn(where,
                    fmt::format("`{0}` has no timing, and counts as `{1} {2} 1;`", reference.name,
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
  Remarks& remarks_;
  Triggers result_;
  std::map<std::string, EventId> timed_;
  std::map<std::string, Statechart::Duration> annotated_;
  std::map<std::pair<int, std::string>, EventId> clocks_;
  std::set<EventId> used_;
};

}  // namespace

Triggers bind_triggers(const Hierarchy& tree, const Layout& layout, const Scope& scope,
                       MissingTiming missing, Remarks& remarks) {
  return Binder(tree, layout, scope, missing, remarks).run();
}

}  // namespace sojourn::chart
