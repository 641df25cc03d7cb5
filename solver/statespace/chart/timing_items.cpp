#include "solver/statespace/chart/timing_items.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <utility>

#include "solver/statespace/chart/bindings.h"
#include "solver/statespace/chart/elements.h"
#include "solver/statespace/chart/flow.h"

namespace sojourn::chart {
namespace {

using Kind = Vertex::Kind;
using Row = TimingItem::Kind;
using Statement = TimingItem::Statement;

constexpr int kSuggestedLimit = 10;

Event usual_event(const std::string& name, Timing timing) {
  Event event;
  event.name = name;
  event.timing = timing;
  event.value = Formula(timing == Timing::General ? "uniform(0.5, 1.5)" : "1");
  return event;
}

Binding bound(const std::string& element, Binding::Kind kind, std::string value = {}) {
  return {element, kind, Formula(std::move(value)), {}, {}};
}

std::string as_drawn(const std::optional<Statechart::Duration>& duration) {
  if (!duration) return {};
  const Event event = timed_event({}, *duration, {});
  return fmt::format("as drawn: {} {}", keyword_of(event.timing), event.value.text);
}

class Inventory {
 public:
  explicit Inventory(const Model& model)
      : model_(model),
        chart_(with_names(model.chart.value())),
        tree_(chart_),
        names_(short_names(chart_)),
        words_(model, chart_),
        sent_(sent_events(chart_)),
        is_activity_(chart_.kind == Statechart::Kind::Activity) {
    for (const Binding& binding : model.bindings) {
      for (const Action& action : binding.actions) {
        if (action.kind == Action::Kind::Send) sent_.insert(action.name);
      }
    }
  }

  std::vector<TimingItem> run() && {
    for (int vertex = 0; vertex < tree_.vertices(); ++vertex) {
      add_vertex(vertex);
      add_transitions(vertex);
    }
    for (const Statechart::Lane& lane : chart_.lanes) {
      add(Row::Lane, lane.name, "partition",
          lane.servers.empty() ? "any number of servers" : "as drawn: " + lane.servers.text);
      add_parameters(lane.servers, "1", lane.name);
    }
    for (const Statechart::Unsupported& part : chart_.unsupported)
      add(Row::Unsupported, plain_text(part.element), part.what, {});
    for (int region = 0; region < tree_.regions() && !is_activity_; ++region)
      add_first_state(region);
    std::ranges::stable_sort(items_, {}, &TimingItem::kind);
    return std::move(items_);
  }

 private:
  void add(Row kind, const std::string& element, std::string context, std::string unsaid,
           Statement suggestion = {}) {
    if (!listed_.emplace(kind, element).second) return;
    items_.push_back({kind, element, std::move(context), std::move(unsaid), std::move(suggestion)});
  }

  void add_parameters(const Formula& formula, const std::string& value, const std::string& user) {
    if (formula.empty()) return;
    // A distribution is no expression, but the names in it are found all the same.
    bool divides = false;
    for (Lexer lexer(formula.text, {}); lexer.peek().kind != Token::Kind::End;) {
      const Token token = lexer.next();
      const bool is_divisor = std::exchange(divides, token.is("/"));
      if (!token.is_name() || lexer.peek().is("(") || lexer.peek().is("{")) continue;
      const bool is_parameter = std::ranges::find(model_.parameters, token.text,
                                                  &Definition::name) != model_.parameters.end();
      if (words_.knows(token.text) && !is_parameter) continue;
      add(Row::Parameter, token.text, "used by " + user, {},
          Definition{token.text, Formula(is_divisor && value != "1" ? "2" : value), {}});
    }
  }

  void add_effects(const std::vector<Action>& actions, const std::string& context) {
    for (const Action& action : actions) {
      const std::string key = action_key(action);
      if (words_.can_read(action) && binding_of(model_, key) == nullptr) continue;
      add(Row::Effect, key, context, {}, bound(key, Binding::Kind::Ignore));
    }
  }

  void add_vertex(int index) {
    const Vertex& vertex = tree_.vertex(index);
    const std::string& name = names_[index];
    add_effects(vertex.entry, "on entering " + name);
    add_effects(vertex.exit, "on leaving " + name);
    for (const std::string& trigger : vertex.deferred)
      add(Row::Unsupported, deferral_key(name, trigger), "a deferred event", {});
    if (vertex.duration) add_parameters(vertex.duration->value, "1", name);
    add_parameters(vertex.population, "1", name);
    if (is_activity_ && index == workload_node(model_, chart_)) return add_workload(vertex);
    if (vertex.kind != Kind::State) return;
    if (!is_activity_ && vertex.activity.empty() && !vertex.duration) return;
    const std::string key = is_activity_ ? split_prefix(name).name : activity_key(vertex);
    const bool is_awaited = is_activity_ || std::ranges::any_of(tree_.outgoing(index), [&](int t) {
                              return is_plain_step(chart_.transitions[t]);
                            });
    const bool is_annotated = is_activity_ && std::ranges::any_of(chart_.vertices, [](auto& each) {
                                return each.kind == Kind::State && each.duration;
                              });
    Statement suggestion;
    std::string unsaid = as_drawn(vertex.duration);
    if (!vertex.duration && is_annotated) {
      suggestion = usual_event(key, Timing::Immediate);
      unsaid = "takes no time";
    } else if (!vertex.duration && is_awaited) {
      const bool is_timer = vertex.shape == Vertex::Shape::AcceptTime;
      suggestion = usual_event(key, split_prefix(name).prefix.value_or(
                                        is_timer ? Timing::Deterministic : Timing::Exponential));
    } else if (!vertex.duration) {
      suggestion = bound(key, Binding::Kind::Ignore);
    }
    if (!is_activity_ && !vertex.duration) unsaid = "takes no time";
    add(is_activity_ ? Row::Action : Row::Activity, key, is_activity_ ? "action" : "do, in " + name,
        unsaid, suggestion);
  }

  void add_workload(const Vertex& start) {
    const bool arrives = start.duration || event_of(model_, start.name) != nullptr;
    add(Row::Arrivals, start.name, "arrivals at the initial node",
        start.duration ? as_drawn(start.duration) : "no arrivals");
    if (!start.population.empty()) {
      add(Row::Limit, start.name, "runs at once", "as drawn: " + start.population.text);
    } else if (arrives) {
      add(Row::Limit, start.name, "runs at once", "any number",
          bound(start.name, Binding::Kind::Limit, std::to_string(kSuggestedLimit)));
    } else {
      add(Row::Limit, start.name, "runs at once", "a single run");
    }
  }

  static bool is_plain_step(const Transition& transition) {
    return transition.trigger.empty() && !transition.after && !transition.duration;
  }

  [[nodiscard]] bool is_vague(const Transition& transition) const {
    return !words_.can_read(transition.guard);
  }

  /// Whether nothing that the model can follow keeps the state from being passed again and again.
  [[nodiscard]] bool lies_on_timeless_cycle(int state) const {
    std::set<int> seen;
    for (std::vector<int> open{state}; !open.empty();) {
      const int here = open.back();
      open.pop_back();
      std::vector<int> next;
      for (const int region : tree_.regions_of(here)) next.push_back(tree_.initial(region));
      if (tree_.is(here, Kind::Final) || tree_.is_history(here)) next.push_back(tree_.parent(here));
      for (const int index : tree_.outgoing(here)) {
        const Transition& step = chart_.transitions[index];
        const bool is_free = step.guard.empty() || is_vague(step);
        if (!tree_.is(here, Kind::State) || (is_plain_step(step) && is_free))
          next.push_back(step.target);
      }
      for (const int target : next) {
        if (target != kNone && seen.insert(target).second) open.push_back(target);
      }
    }
    return seen.contains(state);
  }

  void add_time(const Transition& transition, bool is_alone) {
    if (transition.after) add_parameters(*transition.after, "1", transition.key);
    if (transition.duration) add_parameters(transition.duration->value, "1", transition.key);
    for (const std::string& trigger : triggers_of(model_, transition)) {
      const Reference reference = split_prefix(trigger);
      if (sent_.contains(trigger)) continue;
      Timing timing = transition.is_time_event ? Timing::Deterministic : Timing::Exponential;
      if (tree_.is(transition.source, Kind::Choice) || (is_activity_ && !transition.is_time_event))
        timing = Timing::Immediate;
      add(transition.is_time_event ? Row::TimeEvent : Row::Trigger, reference.name,
          names_[transition.source] + " -> " + names_[transition.target],
          as_drawn(transition.duration),
          transition.duration ? Statement()
                              : usual_event(reference.name, reference.prefix.value_or(timing)));
    }
    if (!transition.trigger.empty() || !tree_.is(transition.source, Kind::State)) return;
    if (transition.after) {
      add(Row::Step, transition.key, "time event", "as drawn: DET " + transition.after->text);
    } else if (transition.duration) {
      add(Row::Step, transition.key, "no trigger", as_drawn(transition.duration));
    } else if (!is_activity_) {
      const Vertex& source = tree_.vertex(transition.source);
      const bool is_busy = !transition.is_eager && (!source.activity.empty() || source.duration);
      const bool needs_time = (is_alone && is_vague(transition)) ||
                              (!is_busy && lies_on_timeless_cycle(transition.source));
      add(Row::Step, transition.key, "no trigger", "at once",
          needs_time ? usual_event(transition.key, Timing::Exponential) : Statement());
    }
  }

  void add_transitions(int source) {
    const Kind kind = tree_.vertex(source).kind;
    const bool decides =
        is_activity_ ? !forks(model_, tree_, source) || kind == Kind::State
                     : kind == Kind::Choice || kind == Kind::Junction || kind == Kind::Initial;
    std::map<std::string, std::vector<const Transition*>> groups;
    for (const int index : tree_.outgoing(source)) {
      const Transition& transition = chart_.transitions[index];
      const std::string delay = transition.after ? "after " + transition.after->text : "";
      groups[decides && delay.empty() ? "" : transition.trigger + delay].push_back(&transition);
      add_effects(transition.effect, transition.key);
    }
    const bool takes_all =
        is_activity_ ? forks(model_, tree_, source) : kind == Kind::Fork || kind == Kind::Join;
    for (const auto& [trigger, group] : groups) {
      const bool competes = group.size() > 1 && !takes_all;
      const std::string even = competes ? fmt::format("1/{}", group.size()) : "0.5";
      for (const Transition* transition : group) {
        const Transition& arrow = *transition;
        const bool is_label = decides && competes && !split_prefix(arrow.trigger).prefix &&
                              !sent_.contains(arrow.trigger) && !arrow.is_time_event &&
                              (event_of(model_, arrow.trigger) == nullptr ||
                               event_of(model_, arrow.trigger)->timing != Timing::Immediate);
        if (!is_label || arrow.trigger.empty()) add_time(arrow, !competes);
        add_parameters(arrow.probability, even, arrow.key);
        add_condition(arrow, competes ? even : "", is_label && !arrow.trigger.empty());
      }
    }
  }

  /// `even` is its share among those that it competes with, if there are any.
  void add_condition(const Transition& arrow, const std::string& even, bool has_label) {
    const std::string guard = arrow.guard.empty() ? "" : guard_key(arrow.guard);
    const bool is_bound = !guard.empty() && binding_of(model_, guard) != nullptr;
    const std::string context = has_label ? "branch " + guard : guard.empty() ? "branch" : guard;
    if (!arrow.probability.empty()) {
      add(Row::Branch, arrow.key, context, "as drawn: " + arrow.probability.text);
    } else if (is_bound || (even.empty() && is_vague(arrow))) {
      add(Row::Guard, guard, arrow.key, {}, bound(guard, Binding::Kind::Ignore));
    } else if (!even.empty() && (is_vague(arrow) || has_label)) {
      add(Row::Branch, arrow.key, context, {}, bound(arrow.key, Binding::Kind::Probability, even));
    } else if (!even.empty() && guard.empty() && !arrow.is_else && !chart_.is_ordered &&
               (arrow.trigger.empty() || tree_.is(arrow.source, Kind::State))) {
      add(Row::Branch, arrow.key, context, "an equal share");
    } else if (binding_of(model_, arrow.key) != nullptr) {
      add(Row::Branch, arrow.key, context, "as drawn");
    }
  }

  void add_first_state(int region) {
    const int initial = tree_.initial(region);
    if (initial != kNone && !tree_.outgoing(initial).empty()) return;
    // The state that fewest arrows lead to is the likeliest.
    int first = kNone;
    for (const int member : tree_.members(region)) {
      if (!tree_.is(member, Kind::State)) continue;
      if (binding_of(model_, names_[member]) != nullptr) {
        first = member;
        break;
      }
      if (first == kNone || (tree_.incoming(member).empty() && !tree_.incoming(first).empty() &&
                             !tree_.outgoing(member).empty())) {
        first = member;
      }
    }
    if (first == kNone) return;
    const int owner = tree_.owner(region);
    const bool is_entered =
        owner == kNone || initial != kNone || !tree_.incoming(owner).empty() ||
        tree_.regions_of(owner).size() > 1 ||
        std::ranges::any_of(tree_.members(region), [&](int v) { return tree_.is_history(v); });
    add(Row::FirstState, names_[first],
        fmt::format("{} has no initial state", owner == kNone ? "the diagram" : names_[owner]),
        is_entered ? "" : "entered at a state inside",
        bound(names_[first], Binding::Kind::Initial));
  }

  const Model& model_;
  Statechart chart_;
  Hierarchy tree_;
  std::vector<std::string> names_;
  Vocabulary words_;
  std::set<std::string> sent_;
  bool is_activity_;
  std::vector<TimingItem> items_;
  std::set<std::pair<Row, std::string>> listed_;
};

bool takes_event(Row kind) {
  return kind <= Row::Arrivals;
}

/// A transition and an initial node each have two rows: one for its event, one for its binding.
bool takes_binding(Row kind) {
  return kind != Row::Step && kind != Row::Arrivals && kind != Row::Parameter &&
         kind != Row::Action;
}

template <typename Item>
void replace(std::vector<Item>& items, const Item* old, Item* fresh) {
  const auto place = old == nullptr ? items.end() : items.begin() + (old - items.data());
  if (old != nullptr && fresh != nullptr) {
    fresh->origin = old->origin;
    *place = std::move(*fresh);
  } else if (old != nullptr) {
    items.erase(place);
  } else if (fresh != nullptr) {
    items.push_back(std::move(*fresh));
  }
}

template <typename Item>
const Item* named(const std::vector<Item>& items, const std::string& name) {
  const auto found = std::ranges::find(items, name, &Item::name);
  return found == items.end() ? nullptr : &*found;
}

}  // namespace

std::vector<TimingItem> timing_items(const Model& model) {
  return Inventory(model).run();
}

Statement statement_of(const Model& model, const TimingItem& item) {
  const Binding* binding = binding_of(model, item.element);
  const Event* event = named(model.events, item.element);
  const Definition* parameter = named(model.parameters, item.element);
  if (binding != nullptr && takes_binding(item.kind)) return *binding;
  if (event != nullptr && takes_event(item.kind)) return *event;
  if (parameter != nullptr && item.kind == Row::Parameter && !parameter->value.empty())
    return *parameter;
  return {};
}

void set_statement(Model& model, const TimingItem& item, Statement statement) {
  if (takes_binding(item.kind))
    replace(model.bindings, binding_of(model, item.element), std::get_if<Binding>(&statement));
  if (takes_event(item.kind))
    replace(model.events, named(model.events, item.element), std::get_if<Event>(&statement));
  if (item.kind == Row::Parameter) {
    replace(model.parameters, named(model.parameters, item.element),
            std::get_if<Definition>(&statement));
  }
}

bool is_open(const Model& model, const TimingItem& item) {
  return item.unsaid.empty() && std::holds_alternative<std::monostate>(statement_of(model, item));
}

std::vector<Statement> unmatched_statements(const Model& model) {
  std::set<std::string> known;
  const Statechart chart = with_names(model.chart.value());
  for (const TimingItem& item : timing_items(model)) known.insert(item.element);
  for (const Transition& transition : chart.transitions) {
    known.insert({transition.key, transition.trigger, plain_text(transition.label),
                  plain_text(transition.guard.text)});
  }
  std::vector<Statement> left;
  for (const Event& event : model.events) {
    if (!known.contains(event.name) && !known.contains(split_prefix(event.name).name))
      left.emplace_back(event);
  }
  for (const Binding* binding : unmatched_bindings(model)) left.emplace_back(*binding);
  return left;
}

}  // namespace sojourn::chart
