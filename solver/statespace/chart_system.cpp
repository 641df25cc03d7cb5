#include "solver/statespace/chart_system.h"

#include <fmt/core.h>

#include <algorithm>
#include <limits>
#include <utility>

#include "solver/statespace/chart/configuration.h"
#include "solver/statespace/chart/selection.h"
#include "solver/statespace/chart/step.h"

namespace sojourn {
namespace {

using chart::kNone;
using chart::Move;

class ChartSystem final : public System {
 public:
  ChartSystem(const Model& model, const Settings& settings, MissingTiming missing,
              chart::Hierarchy tree, chart::Layout layout)
      : System(Scope(model, settings, layout.names), layout.slot_names),
        machine_(compile(std::move(tree), std::move(layout), missing)),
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
      if (const double weight = value(state, id); weight > 0) out.push_back({id, weight});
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
    for (const EventId id : timed_) {
      const int busy = clocks(state, id);
      if (busy == 0) continue;
      const double amount = events()[id].has_clock() ? busy : busy * value(state, id);
      if (amount > 0) out.push_back({id, amount});
    }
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
    const bool at_branch = active_branch(state) != kNone;
    std::vector<int> candidates;
    for (const int move : machine_.moves_of[event]) {
      if (can_take(state, move, event, at_branch)) candidates.push_back(move);
    }
    if (candidates.size() <= 1) return add_outcome(state, event, candidates, 1, out);
    for (const chart::Selection& selection : chart::select_moves(machine_, candidates)) {
      add_outcome(state, event, selection.moves, selection.probability, out);
    }
  }

  [[nodiscard]] std::string describe(StateView state) const override {
    return chart::describe_configuration(machine_, history_, state);
  }

 private:
  static std::string unbounded_servers(const TimedEvent& event) {
    return fmt::format(
        "`{}` has infinitely many servers, and a diagram has no arc to limit them "
        "(give their number, as in SERVERS Queue)",
        event.name);
  }

  chart::Machine compile(chart::Hierarchy tree, chart::Layout layout, MissingTiming missing) {
    std::vector<Diagnostic> doubts;
    chart::Machine machine =
        chart::compile_machine(std::move(tree), std::move(layout), scope(), missing, doubts);
    for (Diagnostic& doubt : doubts) warn(std::move(doubt.where), std::move(doubt.message));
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

  [[nodiscard]] bool can_take(StateView state, int index, EventId event, bool at_branch) const {
    const Move& move = machine_.moves[index];
    if (!is_active(state, move.source) || (at_branch && !machine_.is_branch[move.source]))
      return false;
    if (move.awaits_completion && !is_complete(state, move.source)) return false;
    for (const int sibling : move.siblings) {
      for (const EventId its_event : machine_.triggers.of_transition[sibling]) {
        if (guards_hold(state, sibling, its_event)) return false;
      }
    }
    return guards_hold(state, index, event);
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
      const int source = machine_.moves[move].source;
      if (std::ranges::any_of(taken, [&](int t) { return chart::leaves(machine_, t, source); })) {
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
      if (discards(state, step.state(), moves, clocked)) out.discard(clocked);
    }
  }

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
  chart::Hierarchy tree(*model.chart);
  chart::Layout layout(tree, model);
  return std::make_unique<ChartSystem>(model, settings, missing, std::move(tree),
                                       std::move(layout));
}

}  // namespace sojourn
