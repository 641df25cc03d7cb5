#include "solver/statespace/chart_system.h"

#include <fmt/core.h>

#include <algorithm>
#include <limits>
#include <numeric>
#include <utility>

#include "solver/statespace/chart/activity_system.h"
#include "solver/statespace/chart/bindings.h"
#include "solver/statespace/chart/configuration.h"
#include "solver/statespace/chart/lowering.h"
#include "solver/statespace/chart/selection.h"
#include "solver/statespace/chart/step.h"
#include "solver/statespace/timed_enabling.h"

namespace sojourn {
namespace {

using chart::kNone;
using chart::Move;

class ChartSystem final : public DiagramSystem {
 public:
  ChartSystem(const Model& model, const Settings& settings, MissingTiming missing,
              std::unique_ptr<const Statechart> lowered, chart::Hierarchy tree,
              chart::Layout layout, chart::Remarks& remarks)
      : DiagramSystem(Scope(model, settings, layout.names), layout.slot_names),
        lowered_(std::move(lowered)),
        machine_(compile(std::move(tree), std::move(layout), missing, remarks)),
        history_(machine_) {
    for (const TimedEvent& event : machine_.triggers.events) {
      const EventId id = add_event(event);
      if (machine_.triggers.is_internal(id)) continue;
      (event.timing == Timing::Immediate ? immediate_ : timed_).push_back(id);
    }
    std::ranges::stable_sort(immediate_, std::greater(),
                             [&](EventId id) { return events()[id].priority; });
    for (int vertex = 0; vertex < machine_.tree.vertices(); ++vertex) {
      if (machine_.is_branch[vertex]) branches_.push_back(vertex);
    }
  }

  void start(const Settings& changes, Outcomes& out) const override {
    out.clear();
    history_.apply(out.add(chart::initial_configuration(machine_, changes), 1));
  }

  bool enabled(StateView state, std::vector<Enabling>& out) const override {
    out.clear();
    const int branch = active_branch(state);
    for (const EventId id : immediate_) {
      if (!out.empty() && events()[id].priority < events()[out.front().event].priority) break;
      if (!is_enabled(state, id, branch != kNone)) continue;
      if (const double weight = weight_of(state, id); weight > 0) out.push_back({id, weight});
    }
    if (out.empty() && branch != kNone) {
      fail_in(state, machine_.tree.vertex(branch).origin.where,
              fmt::format("`{}` has no way out, as every branch has a false guard or weight 0 (add "
                          "an `[else]` branch)",
                          machine_.tree.name(branch)));
    }
    const chart::Layout& layout = machine_.layout;
    if (out.empty() && layout.queue < layout.queue_end && state[layout.queue + 1] > 0) {
      out.push_back({static_cast<EventId>(state[layout.queue]), 1});
    }
    if (!out.empty()) return true;
    for (const EventId id : timed_) add_if_running(*this, state, id, out);
    return false;
  }

  [[nodiscard]] int clocks(StateView state, EventId event) const override {
    if (!is_enabled(state, event, false)) return 0;
    const std::int32_t busy = servers(state, event);
    if (busy == std::numeric_limits<std::int32_t>::max()) {
      fail_in(state, events()[event].where, unbounded_servers(events()[event]));
    }
    return busy;
  }

  void fire(StateView state, EventId event, Outcomes& out) const override {
    out.clear();
    const std::vector<int> moves = candidates(state, event);
    if (moves.empty() || (moves.size() == 1 && is_plain(moves.front()))) {
      return add_outcome(state, event, moves, 1, out);
    }
    for (const chart::Selection& selection :
         chart::select_moves(machine_, answers(state, event, moves))) {
      add_outcome(state, event, selection.moves, selection.probability, out);
    }
  }

  [[nodiscard]] std::string describe(StateView state) const override {
    return chart::describe_configuration(machine_, history_, state);
  }

  [[nodiscard]] std::vector<int> tokens(StateView state) const override {
    std::vector<int> active(scope().model().chart.value().vertices.size());
    for (int vertex = 0; vertex < std::ssize(active); ++vertex)
      active[vertex] = is_active(state, vertex) ? 1 : 0;
    return active;
  }

  [[nodiscard]] std::vector<int> vertices_of(StateView state, EventId event) const override {
    std::vector<int> found;
    for (const int move : candidates(state, event)) {
      int vertex = machine_.moves[move].source;
      while (vertex >= std::ssize(scope().model().chart.value().vertices))
        vertex = machine_.tree.parent(vertex);
      if (vertex != kNone) found.push_back(vertex);
    }
    return found;
  }

  [[nodiscard]] std::vector<std::string> arrows_of(StateView state, EventId event) const override {
    std::vector<std::string> keys;
    for (const chart::Answers& all : answers(state, event, candidates(state, event))) {
      for (const chart::Selection& answer : all) {
        for (const int move : answer.moves) keys.push_back(machine_.moves[move].transition->key);
      }
    }
    return keys;
  }

  [[nodiscard]] std::vector<std::size_t> counters() const override {
    std::vector<std::size_t> slots(machine_.layout.queue - machine_.layout.variables);
    std::iota(slots.begin(), slots.end(), machine_.layout.variables);
    return slots;
  }

 private:
  static std::string unbounded_servers(const TimedEvent& event) {
    return fmt::format(
        "`{}` has infinitely many servers, and a diagram has no arc to limit them "
        "(give their number, as in SERVERS Queue)",
        event.name);
  }

  chart::Machine compile(chart::Hierarchy tree, chart::Layout layout, MissingTiming missing,
                         chart::Remarks& remarks) {
    chart::Machine machine =
        chart::compile_machine(std::move(tree), std::move(layout), scope(), missing, remarks);
    for (Diagnostic& doubt : remarks.warnings)
      warn(std::move(doubt.where), std::move(doubt.message));
    for (const TimedEvent& event : machine.triggers.events) {
      if (event.servers == Program(std::numeric_limits<double>::infinity())) {
        throw ModelError(event.where, unbounded_servers(event));
      }
    }
    return machine;
  }

  [[nodiscard]] bool is_active(StateView state, int vertex) const {
    return state[machine_.tree.region_of(vertex)] == machine_.tree.code(vertex);
  }

  [[nodiscard]] int active_branch(StateView state) const {
    const auto found = std::ranges::find_if(branches_, [&](int v) { return is_active(state, v); });
    return found == branches_.end() ? kNone : *found;
  }

  [[nodiscard]] bool is_complete(StateView state, int composite) const {
    const chart::Hierarchy& tree = machine_.tree;
    return std::ranges::all_of(tree.regions_of(composite), [&](int region) {
      return tree.is(tree.decode(region, state[region]), chart::Vertex::Kind::Final);
    });
  }

  /// The guard of the label, then the GUARD clause of the timing.
  [[nodiscard]] bool guards_hold(StateView state, int index, EventId event) const {
    const Move& move = machine_.moves[index];
    return holds(move.guard, state, move.transition->guard.where) &&
           holds(events()[event].guard, state, events()[event].where);
  }

  [[nodiscard]] bool is_otherwise(StateView state, const Move& move) const {
    for (const int sibling : move.siblings) {
      const Move& other = machine_.moves[sibling];
      if (machine_.tree.passes_on(other.source) &&
          holds(other.guard, state, other.transition->guard.where))
        return false;
      for (const EventId its_event : machine_.triggers.of_transition[sibling]) {
        if (guards_hold(state, sibling, its_event)) return false;
      }
    }
    return true;
  }

  [[nodiscard]] bool can_take(StateView state, int index, EventId event, bool at_branch) const {
    const Move& move = machine_.moves[index];
    if (!is_active(state, move.source) || (at_branch && !machine_.is_branch[move.source]))
      return false;
    for (const int source : move.sources) {
      if (!is_active(state, source) || (move.awaits_completion && !is_complete(state, source)))
        return false;
    }
    return is_otherwise(state, move) && guards_hold(state, index, event) && leads_on(state, move);
  }

  /// Whether a way is open through the junctions after a move, with the guards read now.
  [[nodiscard]] bool leads_on(StateView state, const Move& move) const {
    if (!continues(move)) return true;
    const std::vector<int> open = open_segments(state, move.target);
    return std::ranges::any_of(shares(state, open, true), [](double share) { return share > 0; });
  }

  /// What a fork leads to is left in steps of its own.
  [[nodiscard]] bool continues(const Move& move) const {
    return machine_.tree.passes_on(move.target) && move.targets.size() == 1;
  }

  [[nodiscard]] bool is_plain(int move) const {
    return !continues(machine_.moves[move]) && !machine_.moves[move].probability;
  }

  [[nodiscard]] std::vector<int> open_segments(StateView state, int junction) const {
    std::vector<int> open;
    for (const int index : machine_.tree.outgoing(junction)) {
      const Move& move = machine_.moves[index];
      if (!machine_.tree.is_follower(*move.transition) && is_otherwise(state, move) &&
          holds(move.guard, state, move.transition->guard.where) && leads_on(state, move)) {
        open.push_back(index);
      }
    }
    return open;
  }

  [[nodiscard]] std::vector<double> shares(StateView state, std::span<const int> moves,
                                           bool must) const {
    std::vector<std::optional<double>> chances;
    for (const int index : moves) {
      const std::optional<Program>& chance = machine_.moves[index].probability;
      const bool yields = machine_.tree.chart().is_ordered &&
                          std::ranges::find(chances, std::optional<double>()) != chances.end();
      chances.push_back(chance ? std::optional((*chance)(state))
                               : (yields ? std::optional(0.0) : std::nullopt));
    }
    if (moves.empty()) return {};
    try {
      return chart::shares_of(chances, must, *machine_.moves[moves.front()].transition);
    } catch (const ModelError& error) {
      fail_in(state, error.diagnostics().front().where, error.diagnostics().front().message);
    }
  }

  [[nodiscard]] double weight_of(StateView state, EventId event) const {
    const int own = machine_.moves_of[event].front();
    std::vector<int> rivals = machine_.rivals[machine_.moves[own].source];
    if (std::ranges::find(rivals, own) == rivals.end()) return value(state, event);
    std::erase_if(rivals, [&](int move) {
      const std::vector<EventId>& its = machine_.triggers.of_transition[move];
      return its.empty() || !can_take(state, move, its.front(), false);
    });
    return shares(state, rivals, true).at(std::ranges::find(rivals, own) - rivals.begin());
  }

  [[nodiscard]] std::vector<int> candidates(StateView state, EventId event) const {
    const bool at_branch = active_branch(state) != kNone;
    std::vector<int> moves;
    for (const int move : machine_.moves_of[event]) {
      if (can_take(state, move, event, at_branch)) moves.push_back(move);
    }
    return moves;
  }

  /// Adds a route for each of the moves, and for each way on from it.
  void add_routes(StateView state, std::span<const int> moves, bool must,
                  const chart::Selection& before, chart::Answers& routes) const {
    constexpr std::size_t kMostRoutes = 100'000;
    if (routes.size() > kMostRoutes)
      throw LimitError(
          fmt::format("a transition has more than {} ways through its junctions", kMostRoutes));
    const std::vector<double> chances = shares(state, moves, must);
    for (std::size_t i = 0; i < moves.size(); ++i) {
      if (chances[i] <= 0) continue;
      chart::Selection route{before.moves, before.probability * chances[i]};
      route.moves.push_back(moves[i]);
      if (const Move& move = machine_.moves[moves[i]]; continues(move)) {
        add_routes(state, open_segments(state, move.target), true, route, routes);
      } else {
        routes.push_back(std::move(route));
      }
    }
    const double rest = 1 - std::accumulate(chances.begin(), chances.end(), 0.0);
    if (rest > 1e-12) routes.push_back({before.moves, before.probability * rest});
  }

  /// For each source of the enabled moves that has none inside it.
  [[nodiscard]] std::vector<chart::Answers> answers(StateView state, EventId event,
                                                    std::span<const int> moves) const {
    const auto source = [&](std::size_t i) { return machine_.moves[moves[i]].source; };
    std::vector<chart::Answers> all;
    for (std::size_t first = 0, last = 0; first < moves.size(); first = last) {
      while (last < moves.size() && source(last) == source(first)) ++last;
      // Sources come depth first, so any inside this one come next.
      if (last < moves.size() && machine_.tree.contains(source(first), source(last))) continue;
      add_routes(state, moves.subspan(first, last - first), machine_.triggers.is_immediate(event),
                 {}, all.emplace_back());
    }
    return all;
  }

  [[nodiscard]] bool is_enabled(StateView state, EventId event, bool at_branch) const {
    return std::ranges::any_of(machine_.moves_of[event],
                               [&](int move) { return can_take(state, move, event, at_branch); });
  }

  /// A clock is discarded when the source of an enabled transition is left, unless another
  /// transition of its event keeps it running throughout.
  [[nodiscard]] bool discards(StateView before, StateView after, std::span<const int> taken,
                              EventId event) const {
    bool is_left = false;
    for (const int move : machine_.moves_of[event]) {
      if (!can_take(before, move, event, false)) continue;
      const auto leaves_source = [&](int other) {
        return std::ranges::any_of(machine_.moves[move].sources, [&](int source) {
          return chart::leaves(machine_, other, source);
        });
      };
      if (std::ranges::any_of(taken, leaves_source)) {
        is_left = true;
      } else if (can_take(after, move, event, false)) {
        return false;
      }
    }
    return is_left;
  }

  void add_outcome(StateView state, EventId event, std::span<const int> moves, double probability,
                   Outcomes& out) const {
    chart::Step step(machine_, state);
    try {
      if (machine_.triggers.is_internal(event)) step.dequeue();
      for (const int move : moves) step.take(machine_.moves[move]);
    } catch (const ModelError& error) {
      const Diagnostic& fault = error.diagnostics().front();
      fail_in(state, fault.where, fault.message);
    }
    history_.apply(step.state());
    out.add(step.state(), probability);
    for (const EventId clocked : clocked_events()) {
      if (!events()[clocked].resumes && discards(state, step.state(), moves, clocked))
        out.discard(clocked);
    }
  }

  std::unique_ptr<const Statechart> lowered_;
  chart::Machine machine_;
  chart::HistoryFilter history_;
  std::vector<EventId> immediate_;  ///< Highest priority first; no internal ones.
  std::vector<EventId> timed_;
  std::vector<int> branches_;
};

}  // namespace

std::unique_ptr<System> compile_chart(const Model& model, const Settings& settings,
                                      MissingTiming missing) {
  if (!model.chart) throw ModelError({model.source.file}, "the model has no diagram");
  chart::Remarks remarks;
  auto lowered = std::make_unique<Statechart>(chart::bind_chart(model, remarks));
  if (lowered->kind == Statechart::Kind::Activity)
    return chart::compile_activity(model, std::move(lowered), settings, missing, remarks);
  chart::lower_chart(*lowered, model, remarks);
  chart::Hierarchy tree(*lowered);
  chart::Layout layout(tree, model);
  return std::make_unique<ChartSystem>(model, settings, missing, std::move(lowered),
                                       std::move(tree), std::move(layout), remarks);
}

}  // namespace sojourn
