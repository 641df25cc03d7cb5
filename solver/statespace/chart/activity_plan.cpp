#include "solver/statespace/chart/activity_plan.h"

#include <fmt/core.h>

#include <algorithm>
#include <limits>
#include <utility>

#include "solver/expression/names.h"
#include "solver/statespace/chart/bindings.h"
#include "solver/statespace/chart/draft.h"
#include "solver/statespace/chart/elements.h"

namespace sojourn::chart {
namespace {

using Kind = Vertex::Kind;

constexpr std::int32_t kAnyNumber = std::numeric_limits<std::int32_t>::max();

class Planner {
 public:
  Planner(ActivityPlan& plan, const Scope& scope, MissingTiming missing, Remarks& remarks)
      : plan_(plan),
        graph_(plan.graph),
        scope_(scope),
        model_(scope.model()),
        missing_(missing),
        remarks_(remarks),
        labels_{scope, plan.slots.names, no_signals_, remarks} {}

  void run() {
    plan_.initial_values = labels_.initial_values();
    for (const Event& event : model_.events) add(event);
    for (const Statechart::Lane& lane : graph_.chart().lanes) {
      plan_.servers.push_back(lane.servers.empty()
                                  ? kAnyNumber
                                  : count(lane.servers, "the servers of `" + lane.name + "`"));
    }
    plan_.edges.resize(graph_.chart().transitions.size());
    for (int node = 0; node < graph_.vertices(); ++node) add_node(node);
    add_workload();
    plan_.completion = add_instant("Completed", {});
    report_untimed();
    remarks_.faults.throw_if_any();
  }

 private:
  EventId add(const Event& event) {
    TimedEvent& added = plan_.events.emplace_back();
    added.name = event.name;
    remarks_.faults.attempt([&] { added = compile_event(event, scope_); });
    if (event.servers.empty()) added.servers = Program(kAnyNumber);
    return static_cast<EventId>(plan_.events.size() - 1);
  }

  EventId add_instant(const std::string& name, const Origin& origin) {
    TimedEvent& added = plan_.events.emplace_back();
    added.name = name;
    added.where = origin.where;
    return static_cast<EventId>(plan_.events.size() - 1);
  }

  std::optional<EventId> named(const std::string& name) {
    const Event* event = event_of(model_, name);
    if (event == nullptr) return std::nullopt;
    const auto id = static_cast<EventId>(event - model_.events.data());
    used_.insert(id);
    return id;
  }

  /// The event of the timing, else the time that the export gives.
  std::optional<EventId> time_of(const Vertex& vertex) {
    const std::optional<EventId> id = named(vertex.name);
    if (id && !timers_.insert(*id).second) {
      remarks_.fault(vertex.origin.where, fmt::format("`{}` times two parts of the activity; give "
                                                      "each a name of its own",
                                                      plan_.events[*id].name));
    }
    if (id || !vertex.duration) return id;
    return add(timed_event(vertex.name, *vertex.duration, vertex.origin));
  }

  std::int32_t count(const Formula& formula, const std::string& what) {
    std::int32_t value = 1;
    remarks_.faults.attempt([&] {
      value = scope_.integer(formula, what);
      if (value < 1) throw ModelError(formula.where, what + " must be at least 1");
    });
    return value;
  }

  void add_node(int index) {
    const Vertex& vertex = graph_.vertex(index);
    ActivityPlan::Node node{.entry = labels_.commands(vertex.entry),
                            .exit = labels_.commands(vertex.exit)};
    if (vertex.kind == Kind::State) {
      const std::optional<EventId> timed = time_of(vertex);
      if (!timed) untimed_.push_back(index);
      has_time_ = has_time_ || timed;
      node.event = timed ? *timed : add_instant(vertex.name, vertex.origin);
      if (timed && plan_.events[*timed].timing != Timing::Immediate) node.lane = vertex.lane;
      if (node.lane >= std::ssize(plan_.servers)) node.lane = kNone;
      if (node.lane != kNone) node.admission = add_instant(vertex.name + " starts", vertex.origin);
    } else if (graph_.outgoing(index).empty()) {
      node.event = add_instant(vertex.name, vertex.origin);
    }
    plan_.nodes.push_back(std::move(node));
    for (const int edge : graph_.outgoing(index)) add_edge(edge, index);
  }

  [[nodiscard]] bool is_always_open(int index) const {
    const Transition& edge = graph_.chart().transitions[index];
    const Event* weight = event_of(model_, edge.trigger.empty() ? edge.key : edge.trigger);
    return !edge.is_else && edge.guard.empty() && edge.probability.empty() &&
           (weight == nullptr || weight->guard.empty());
  }

  void add_edge(int index, int source) {
    const Transition& drawn = graph_.chart().transitions[index];
    ActivityPlan::Edge& edge = plan_.edges[index];
    edge.guard = labels_.guard(drawn);
    edge.probability = labels_.probability(drawn);
    edge.effect = labels_.commands(drawn.effect);
    const std::span<const int> all = graph_.outgoing(source);
    if (plan_.flow.splits[source] && all.size() > 1) {
      if (edge.probability || !drawn.trigger.empty()) {
        remarks_.fault(drawn.origin.where, fmt::format("`{}` leaves a fork, which takes all its "
                                                       "flows; draw a decision to take one",
                                                       drawn.key));
      }
      const std::string fork =
          graph_.name(source) + (graph_.is(source, Kind::Fork) ? "" : " forks");
      edge.event =
          index == all.front() ? add_instant(fork, drawn.origin) : plan_.edges[all.front()].event;
      return;
    }
    const std::optional<EventId> weight = named(drawn.trigger.empty() ? drawn.key : drawn.trigger);
    edge.event = weight ? *weight : add_instant(drawn.key, drawn.origin);
    if (drawn.is_else &&
        std::ranges::any_of(all, [&](int other) { return is_always_open(other); })) {
      remarks_.warn(drawn.origin.where,
                    fmt::format("`[else]` never holds, as another flow from `{}` has no guard",
                                graph_.name(source)));
    }
    if (weight || drawn.trigger.empty()) return;
    const std::string name = spell_name(split_prefix(drawn.trigger).name);
    const std::string message =
        all.size() == 1
            ? fmt::format(
                  "`{0}` has no timing; add `EXP {1} rate;`, or `IMM {1} 1;` if it takes no time",
                  drawn.trigger, name)
            : fmt::format("`{}` has no weight; add `IMM {} weight;` or `BIND \"{}\" PROB p;`",
                          drawn.trigger, name, drawn.key);
    missing_ == MissingTiming::Refuse ? remarks_.fault(drawn.origin.where, message)
                                      : remarks_.warn(drawn.origin.where, message);
  }

  void add_workload() {
    plan_.source = workload_node(model_, graph_.chart());
    if (plan_.source == kNone) return;
    const Vertex& start = graph_.vertex(plan_.source);
    const std::optional<EventId> arrival = time_of(start);
    plan_.is_closed = !start.population.empty();
    const auto limit = std::ranges::find_if(model_.bindings, [&](const Binding& binding) {
      return binding.kind == Binding::Kind::Limit && plain_text(binding.element) == start.name;
    });
    if (limit != model_.bindings.end() && (!arrival || plan_.is_closed)) {
      remarks_.warn(limit->origin.where, "a LIMIT has no effect without open arrivals");
    }
    if (!arrival && !plan_.is_closed) return;
    plan_.arrival = arrival ? *arrival : add_instant(start.name, start.origin);
    if (plan_.is_closed) {
      plan_.most_runs = count(start.population, "the population");
    } else if (limit != model_.bindings.end()) {
      plan_.most_runs = count(limit->value, "the limit");
    } else if (plan_.events[plan_.arrival].timing == Timing::Immediate) {
      remarks_.fault(start.origin.where, "arrivals that take no time need a POPULATION or a LIMIT");
    } else {
      plan_.most_runs = kAnyNumber;
      remarks_.warn(start.origin.where,
                    fmt::format("any number of runs may be under way, which only simulation can "
                                "follow; bound them with `BIND \"{}\" LIMIT n;`",
                                start.name));
    }
    if (plan_.most_runs > 1) check_overlap(start);
  }

  void check_overlap(const Vertex& start) {
    if (const int end = plan_.flow.loose_end; end != kNone) {
      remarks_.fault(graph_.vertex(end).origin.where,
                     fmt::format("a branch of a fork can reach `{}` without joining the others, so "
                                 "runs cannot overlap; join it, or give `{}` a LIMIT or POPULATION "
                                 "of 1",
                                 graph_.name(end), start.name));
    } else if (std::ranges::find(plan_.flow.waits, true) != plan_.flow.waits.end()) {
      remarks_.warn(start.origin.where,
                    "runs overlap, and a join takes any token from each flow, of whichever run");
    }
  }

  /// An action without a time takes none, unless that looks like an oversight.
  void report_untimed() {
    std::vector<std::string> unused;
    for (EventId id = 0; id < model_.events.size(); ++id) {
      if (used_.contains(id)) continue;
      unused.push_back(plan_.events[id].name);
      remarks_.warn(plan_.events[id].where,
                    fmt::format("`{}` times no action of the activity", unused.back()));
    }
    for (const int node : untimed_) {
      const Vertex& action = graph_.vertex(node);
      const std::string hint = did_you_mean(action.name, unused);
      if (has_time_ && hint.empty()) {
        remarks_.warn(action.origin.where,
                      fmt::format("the action `{}` has no timing, and takes no time", action.name));
      } else if (missing_ == MissingTiming::AssumeUnitRate) {
        TimedEvent& event = plan_.events[plan_.nodes[node].event];
        event.timing = Timing::Exponential;
        event.servers = Program(kAnyNumber);
        remarks_.warn(action.origin.where,
                      fmt::format("`{}` has no timing, and counts as `EXP {} 1;`", action.name,
                                  spell_name(action.name)));
      } else {
        remarks_.fault(action.origin.where,
                       fmt::format("the action `{0}` has no timing{1} add `EXP {2} rate;` to the "
                                   "timing, or `IMM {2} 1;` if it takes no time",
                                   action.name, hint.empty() ? ";" : hint + " If not,",
                                   spell_name(action.name)));
      }
    }
  }

  ActivityPlan& plan_;
  const Hierarchy& graph_;
  const Scope& scope_;
  const Model& model_;
  MissingTiming missing_;
  Remarks& remarks_;
  std::map<std::string, EventId> no_signals_;
  LabelCompiler labels_;
  std::set<EventId> used_;
  std::set<EventId> timers_;
  std::vector<int> untimed_;
  bool has_time_ = false;
};

}  // namespace

ActivitySlots::ActivitySlots(const Statechart& activity, const Model& model)
    : nodes(static_cast<int>(activity.vertices.size())) {
  const auto next = [&] { return static_cast<int>(slot_names.size()); };
  const auto add_named = [&](const std::string& name) {
    names.try_emplace(name, StateName{static_cast<std::uint32_t>(next()), {}, {}});
    slot_names.push_back(name);
  };
  for (const Vertex& vertex : activity.vertices) add_named(vertex.name);
  for (const Vertex& vertex : activity.vertices) slot_names.push_back("after " + vertex.name);
  for (const Vertex& vertex : activity.vertices) add_named(vertex.name + ".waiting");
  for (const Transition& edge : activity.transitions) slot_names.push_back(edge.key);
  lanes = next();
  for (const Statechart::Lane& lane : activity.lanes) add_named(lane.name + ".busy");
  running = next();
  add_named("Running");
  completed = next();
  add_named("Completed");
  variables = next();
  FaultList faults;
  for (const auto* definitions : {&model.parameters, &model.variables}) {
    for (const Definition& definition : *definitions) {
      if (!names.contains(definition.name)) continue;
      faults.add(
          {definition.origin.where,
           fmt::format("`{}` also names a part of the activity; rename it", definition.name)});
    }
  }
  faults.throw_if_any();
  for (const Definition& variable : model.variables) add_named(variable.name);
}

ActivityPlan::ActivityPlan(const Statechart& activity, ActivitySlots layout, const Scope& scope,
                           MissingTiming missing, Remarks& remarks)
    : graph(activity), flow(scope.model(), graph, remarks), slots(std::move(layout)) {
  Planner(*this, scope, missing, remarks).run();
}

void time_edges(Statechart& activity, const Model& model, Remarks& remarks) {
  Draft draft(activity);
  const std::size_t drawn = activity.transitions.size();
  for (std::size_t index = 0; index < drawn; ++index) {
    const Transition edge = activity.transitions[index];
    const std::string name = edge.trigger.empty() ? edge.key : edge.trigger;
    const Event* event = event_of(model, name);
    if (event != nullptr ? event->timing == Timing::Immediate
                         : !edge.after && !edge.duration && !edge.is_time_event) {
      continue;
    }
    const Kind kind = activity.vertices[edge.source].kind;
    if (kind != Kind::Fork && kind != Kind::Join && edge.probability.empty() &&
        edge.guard.empty() && !edge.is_else && draft.outs(edge.source).size() > 1) {
      remarks.fault(edge.origin.where,
                    fmt::format("`{}` takes time and is one of several ways on; flows cannot race, "
                                "so give it a guard or a probability",
                                edge.key));
    }
    const int action =
        draft.add_vertex(Kind::State, name, activity.vertices[edge.source].region, edge.source);
    draft.vertex(action).duration =
        edge.after ? Statechart::Duration{Statechart::Duration::Kind::Deterministic, *edge.after}
                   : edge.duration;
    draft.add_arrow(action, edge.target);
    Transition& first = activity.transitions[index];
    first.target = action;
    first.key = "to " + edge.key;
    first.trigger.clear();
    first.after.reset();
    first.duration.reset();
  }
}

}  // namespace sojourn::chart
