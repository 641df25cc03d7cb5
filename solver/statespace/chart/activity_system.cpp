#include "solver/statespace/chart/activity_system.h"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>
#include <utility>

#include "solver/statespace/chart/activity_plan.h"
#include "solver/statespace/chart_system.h"
#include "solver/statespace/timed_enabling.h"

namespace sojourn::chart {
namespace {

using Kind = Vertex::Kind;
using Marking = std::span<std::int32_t>;

constexpr EventId kNoEvent = ActivityPlan::kNoEvent;

class ActivitySystem final : public DiagramSystem {
 public:
  ActivitySystem(const Model& model, std::unique_ptr<const Statechart> activity,
                 const ActivitySlots& slots, const Settings& settings, MissingTiming missing,
                 Remarks& remarks)
      : DiagramSystem(Scope(model, settings, slots.names), slots.slot_names),
        activity_(std::move(activity)),
        plan_(*activity_, slots, scope(), missing, remarks),
        slots_(plan_.slots),
        node_of_(plan_.events.size(), kNone) {
    for (const TimedEvent& event : plan_.events) add_event(event);
    for (Diagnostic& doubt : remarks.warnings)
      warn(std::move(doubt.where), std::move(doubt.message));
    for (int node = 0; node < slots_.nodes; ++node) {
      for (const EventId event : {plan_.nodes[node].event, plan_.nodes[node].admission}) {
        if (event != kNoEvent) node_of_[event] = node;
      }
    }
  }

  void start(const Settings& changes, Outcomes& out) const override {
    std::vector<std::int32_t> state(slot_names().size());
    std::ranges::copy(plan_.initial_values, state.begin() + slots_.variables);
    for (const Setting& change : changes) {
      const auto name = slots_.names.find(change.name);
      const std::optional<std::int32_t> value = whole_number(change.value);
      if (name == slots_.names.end() || std::cmp_less(name->second.slot, slots_.variables) ||
          !value) {
        throw UsageError(
            fmt::format("cannot start with `{}` = {}; an activity starts at its initial "
                        "node, and only a variable can be given a whole number",
                        change.name, change.value));
      }
      state[name->second.slot] = *value;
    }
    if (!plan_.repeats()) begin_run(state);
    out.clear();
    out.add(state, 1);
  }

  bool enabled(StateView state, std::vector<Enabling>& out) const override {
    out.clear();
    if (route(state, out) == kNone) add_instants(state, out);
    const bool is_vanishing = !out.empty();
    for (EventId id = 0; id < events().size() && !is_vanishing; ++id) {
      if (events()[id].timing != Timing::Immediate) add_if_running(*this, state, id, out);
    }
    std::ranges::sort(out, {}, &Enabling::event);
    return is_vanishing;
  }

  [[nodiscard]] int clocks(StateView state, EventId event) const override {
    std::int32_t demand = node_of_[event] == kNone ? 0 : state[node_of_[event]];
    // Open arrivals go on while the activity is full, and are lost.
    if (event == plan_.arrival) demand = plan_.is_closed ? room(state) : 1;
    if (demand == 0 || !holds(events()[event].guard, state, events()[event].where)) return 0;
    return std::min(demand, servers(state, event));
  }

  void fire(StateView state, EventId event, Outcomes& out) const override {
    out.clear();
    const std::vector<int> edges = edges_of(state, event);
    try {
      if (edges.empty()) return occur(out.add(state, 1), event);
      const int node = activity_->transitions[edges.front()].source;
      const bool splits = plan_.flow.splits[node];
      for (std::size_t i = 0; i < (splits ? 1 : edges.size()); ++i) {
        const Marking next = out.add(state, splits ? 1 : 1 / static_cast<double>(edges.size()));
        --next[slots_.leaving(node)];
        for (const int edge : splits ? std::span(edges) : std::span(edges).subspan(i, 1))
          traverse(next, edge);
      }
    } catch (const ModelError& error) {
      fail_in(state, error.diagnostics().front().where, error.diagnostics().front().message);
    }
  }

  [[nodiscard]] std::string describe(StateView state) const override {
    std::string text;
    for (int slot = 0; slot < std::ssize(state); ++slot) {
      const bool is_variable = slot >= slots_.variables;
      const bool is_sum = slot >= slots_.lanes && slot <= slots_.running;
      if (is_sum || (state[slot] == 0 && !is_variable)) continue;
      text += (text.empty() ? "" : ", ") + slot_names()[slot];
      if (is_variable || state[slot] != 1) text += fmt::format(" = {}", state[slot]);
    }
    return text.empty() ? "idle" : text;
  }

  [[nodiscard]] std::vector<int> tokens(StateView state) const override {
    std::vector<int> held(scope().model().chart.value().vertices.size());
    for (int node = 0; node < std::ssize(held); ++node) {
      held[node] = state[node] + state[slots_.leaving(node)] + state[slots_.waiting(node)];
      for (const int edge : plan_.graph.incoming(node)) held[node] += state[slots_.on_edge(edge)];
    }
    return held;
  }

  [[nodiscard]] std::vector<int> vertices_of(StateView state, EventId event) const override {
    const std::vector<int> edges = edges_of(state, event);
    int node = event == plan_.arrival ? plan_.source : node_of_[event];
    if (!edges.empty()) node = activity_->transitions[edges.front()].source;
    if (node == kNone || node >= std::ssize(scope().model().chart.value().vertices)) return {};
    return {node};
  }

  [[nodiscard]] std::vector<std::string> arrows_of(StateView state, EventId event) const override {
    std::vector<std::string> keys;
    for (const int edge : edges_of(state, event)) keys.push_back(activity_->transitions[edge].key);
    return keys;
  }

  [[nodiscard]] std::vector<std::size_t> counters() const override {
    std::vector<std::size_t> slots(slot_names().size() - slots_.lanes);
    std::iota(slots.begin(), slots.end(), slots_.lanes);
    std::erase(slots, slots_.completed);
    return slots;
  }

 private:
  [[nodiscard]] std::int32_t room(StateView state) const {
    return plan_.most_runs - state[slots_.running];
  }

  [[nodiscard]] bool guard_holds(StateView state, int index) const {
    const TimedEvent& event = events()[plan_.edges[index].event];
    return holds(plan_.edges[index].guard, state, activity_->transitions[index].guard.where) &&
           holds(event.guard, state, event.where);
  }

  /// `[else]` gets the chance that those with a probability leave.
  [[nodiscard]] std::vector<int> open_edges(StateView state, int node) const {
    std::vector<int> open;
    bool is_otherwise = true;
    for (const int edge : plan_.graph.outgoing(node)) {
      if (!guard_holds(state, edge)) continue;
      open.push_back(edge);
      if (!activity_->transitions[edge].is_else && !plan_.edges[edge].probability)
        is_otherwise = false;
    }
    std::erase_if(open,
                  [&](int edge) { return activity_->transitions[edge].is_else && !is_otherwise; });
    return open;
  }

  [[nodiscard]] std::vector<double> weights(StateView state, const std::vector<int>& open) const {
    std::vector<std::optional<double>> chances;
    std::vector<double> found;
    int priority = events()[plan_.edges[open.front()].event].priority;
    for (const int edge : open)
      priority = std::max(priority, events()[plan_.edges[edge].event].priority);
    for (const int index : open) {
      const ActivityPlan::Edge& edge = plan_.edges[index];
      chances.push_back(edge.probability ? std::optional((*edge.probability)(state))
                                         : std::nullopt);
      found.push_back(events()[edge.event].priority == priority ? value(state, edge.event) : 0);
    }
    if (std::ranges::count(chances, std::optional<double>()) == std::ssize(open)) return found;
    try {
      return shares_of(chances, true, activity_->transitions[open.front()]);
    } catch (const ModelError& error) {
      fail_in(state, error.diagnostics().front().where, error.diagnostics().front().message);
    }
  }

  void add_ways_out(StateView state, int node, std::vector<Enabling>& out) const {
    const std::span<const int> all = plan_.graph.outgoing(node);
    if (plan_.flow.splits[node] && all.size() > 1) {
      out.push_back({plan_.edges[all.front()].event, 1});
      return;
    }
    const std::vector<int> open = open_edges(state, node);
    const std::vector<double> chances = open.empty() ? std::vector<double>() : weights(state, open);
    for (std::size_t i = 0; i < open.size(); ++i) {
      if (chances[i] <= 0) continue;
      const EventId event = plan_.edges[open[i]].event;
      const auto known = std::ranges::find(out, event, &Enabling::event);
      (known == out.end() ? out.emplace_back(Enabling{event, 0}) : *known).value += chances[i];
    }
    if (!out.empty() || !plan_.graph.is(node, Kind::Choice)) return;
    fail_in(
        state, plan_.graph.vertex(node).origin.where,
        fmt::format("`{}` has no way out, as every branch has a false guard or weight 0 (add an "
                    "`[else]` branch)",
                    plan_.graph.name(node)));
  }

  /// Lists what the first node that can act at once may do, and gives that node.
  int route(StateView state, std::vector<Enabling>& out) const {
    // A final node goes last, so that what takes no time is done before the run ends.
    for (const bool ends : {false, true}) {
      for (int node = 0; node < slots_.nodes; ++node) {
        if (ends_run(node) != ends) continue;
        const EventId event = plan_.nodes[node].event;
        if (state[slots_.leaving(node)] > 0) add_ways_out(state, node, out);
        if (out.empty() && state[node] > 0 && state[slots_.completed] == 0 &&
            events()[event].timing == Timing::Immediate && clocks(state, event) > 0) {
          out.push_back({event, 1});
        }
        if (!out.empty()) return node;
      }
    }
    return kNone;
  }

  [[nodiscard]] bool ends_run(int node) const {
    return plan_.graph.is(node, Kind::Final) || plan_.graph.is(node, Kind::Terminate);
  }

  /// `completed` is 2 for the instant between the end of a run and its being counted.
  void add_instants(StateView state, std::vector<Enabling>& out) const {
    if (state[slots_.completed] == kEnding) return out.push_back({plan_.completion, 1});
    for (int node = 0; node < slots_.nodes; ++node) {
      const std::int32_t queue = state[slots_.waiting(node)];
      if (queue > 0 && has_server(state, node))
        out.push_back({plan_.nodes[node].admission, static_cast<double>(queue)});
    }
    if (out.empty() && plan_.repeats() && events()[plan_.arrival].timing == Timing::Immediate &&
        room(state) > 0 && clocks(state, plan_.arrival) > 0) {
      out.push_back({plan_.arrival, 1});
    }
  }

  /// The edges that an enabled event takes, or takes one of; none for an event of a node.
  [[nodiscard]] std::vector<int> edges_of(StateView state, EventId event) const {
    std::vector<Enabling> ways;
    if (node_of_[event] != kNone || event == plan_.arrival || event == plan_.completion) return {};
    const int node = route(state, ways);
    if (node == kNone) return {};
    std::vector<int> edges = open_edges(state, node);
    std::erase_if(edges, [&](int edge) { return plan_.edges[edge].event != event; });
    if (edges.empty()) {
      fail_in(
          state, plan_.graph.vertex(node).origin.where,
          fmt::format("every flow from the fork `{}` has a false guard", plan_.graph.name(node)));
    }
    return edges;
  }

  [[nodiscard]] bool has_server(StateView state, int node) const {
    const int lane = plan_.nodes[node].lane;
    return lane == kNone || state[slots_.lanes + lane] < plan_.servers[lane];
  }

  static void run(const Commands& commands, Marking state) {
    for (const Command& command : commands) assign(command, state);
  }

  void begin_run(Marking state) const {
    ++state[slots_.running];
    for (const int node : plan_.flow.starts) arrive(state, node);
  }

  void traverse(Marking state, int edge) const {
    run(plan_.edges[edge].effect, state);
    const int node = activity_->transitions[edge].target;
    if (plan_.flow.waits[node]) {
      const std::span<const int> inputs = plan_.graph.incoming(node);
      ++state[slots_.on_edge(edge)];
      if (std::ranges::any_of(inputs, [&](int in) { return state[slots_.on_edge(in)] == 0; }))
        return;
      for (const int input : inputs) --state[slots_.on_edge(input)];
    }
    arrive(state, node);
  }

  void arrive(Marking state, int node) const {
    const ActivityPlan::Node& part = plan_.nodes[node];
    if (part.event == kNoEvent) {
      ++state[slots_.leaving(node)];
    } else if (!has_server(state, node)) {
      ++state[slots_.waiting(node)];
    } else {
      ++state[node];
      if (part.lane != kNone) ++state[slots_.lanes + part.lane];
      run(part.entry, state);
    }
  }

  void occur(Marking state, EventId event) const {
    const int node = node_of_[event];
    if (event == plan_.completion) {
      --state[slots_.running];
      state[slots_.completed] = plan_.repeats() ? 0 : 1;
    } else if (event == plan_.arrival) {
      if (room(state) > 0) begin_run(state);
    } else if (event == plan_.nodes[node].admission) {
      --state[slots_.waiting(node)];
      arrive(state, node);
    } else {
      finish(state, node);
    }
  }

  void finish(Marking state, int node) const {
    const ActivityPlan::Node& part = plan_.nodes[node];
    --state[node];
    if (part.lane != kNone) --state[slots_.lanes + part.lane];
    run(part.exit, state);
    if (!plan_.graph.outgoing(node).empty()) {
      ++state[slots_.leaving(node)];
      return;
    }
    const Marking tokens = state.first(slots_.running);
    if (plan_.most_runs == 1) {
      if (ends_run(node)) std::ranges::fill(tokens, 0);
      if (std::ranges::any_of(tokens, [](std::int32_t count) { return count != 0; })) return;
    }
    state[slots_.completed] = kEnding;
    // A single run rests where it ended, so that the node's name tells of it.
    if (!plan_.repeats() && !plan_.graph.is(node, Kind::State)) state[node] = 1;
  }

  static constexpr std::int32_t kEnding = 2;

  std::unique_ptr<const Statechart> activity_;
  ActivityPlan plan_;
  const ActivitySlots& slots_;
  std::vector<int> node_of_;  ///< By event: the node that it ends or admits to.
};

}  // namespace

std::unique_ptr<System> compile_activity(const Model& model, std::unique_ptr<Statechart> activity,
                                         const Settings& settings, MissingTiming missing,
                                         Remarks& remarks) {
  time_edges(*activity, model, remarks);
  const ActivitySlots slots(*activity, model);
  return std::make_unique<ActivitySystem>(model, std::move(activity), slots, settings, missing,
                                          remarks);
}

}  // namespace sojourn::chart
