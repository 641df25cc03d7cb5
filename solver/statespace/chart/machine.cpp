#include "solver/statespace/chart/machine.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "solver/statespace/chart/rules.h"

namespace sojourn::chart {
namespace {

class Compiler {
 public:
  Compiler(Machine& machine, const Scope& scope, Remarks& remarks)
      : machine_(machine),
        tree_(machine.tree),
        scope_(scope),
        remarks_(remarks),
        labels_{scope, machine.layout.names, machine.triggers.internal, remarks} {}

  void run(MissingTiming missing) {
    machine_.initial_values = labels_.initial_values();
    check_shape(tree_, remarks_);
    machine_.triggers = bind_triggers(tree_, machine_.layout, scope_, missing, remarks_);
    for (int vertex = 0; vertex < tree_.vertices(); ++vertex) add_vertex(vertex);
    for (const Transition& transition : tree_.chart().transitions) add_move(transition);
    remarks_.faults.throw_if_any();

    machine_.moves_of.resize(machine_.triggers.events.size());
    for (int index = 0; std::cmp_less(index, machine_.moves.size()); ++index) {
      for (const EventId event : events_of(index)) machine_.moves_of[event].push_back(index);
      if (machine_.moves[index].transition->is_else) find_siblings(index);
      warn_of_restarted_servers(index);
    }
    for (int vertex = 0; vertex < tree_.vertices(); ++vertex) find_rivals(vertex);
    const std::vector<int> ranks = rank_vertices();
    for (std::vector<int>& moves : machine_.moves_of) {
      std::ranges::stable_sort(moves, {},
                               [&](int move) { return ranks[machine_.moves[move].source]; });
    }
  }

 private:
  [[nodiscard]] const std::vector<EventId>& events_of(int transition) const {
    return machine_.triggers.of_transition[transition];
  }

  [[nodiscard]] bool is_immediate(int transition) const {
    return std::ranges::all_of(events_of(transition), [&](EventId event) {
      return machine_.triggers.is_immediate(event);
    });
  }

  /// Numbers the vertices depth first, so that regions act in the order in which they are written.
  [[nodiscard]] std::vector<int> rank_vertices() const {
    std::vector<int> ranks(tree_.vertices());
    int next = 0;
    const auto visit = [&](const auto& self, int state) -> void {
      for (const int region : tree_.regions_of(state)) {
        for (const int member : tree_.members(region)) {
          ranks[member] = next++;
          self(self, member);
        }
      }
    };
    visit(visit, kNone);
    return ranks;
  }

  void add_vertex(int index) {
    machine_.entry.push_back(labels_.commands(tree_.vertex(index).entry));
    machine_.exit.push_back(labels_.commands(tree_.vertex(index).exit));
    machine_.default_move.push_back(default_transition(tree_, index));
    const bool may_branch =
        tree_.is(index, Vertex::Kind::Choice) || tree_.passes_on(index) ||
        (tree_.is(index, Vertex::Kind::Initial) && machine_.default_move.back() == kNone);
    machine_.is_branch.push_back(
        may_branch &&
        std::ranges::all_of(tree_.outgoing(index), [&](int t) { return is_immediate(t); }));
  }

  void add_move(const Transition& transition) {
    Move& move = machine_.moves.emplace_back();
    move.transition = &transition;
    move.source = transition.source;
    move.target = transition.target;
    move.sources = tree_.sources_of(transition);
    move.targets = tree_.targets_of(transition);
    move.is_local = tree_.is_local(transition);
    if (move.is_local) {
      for (move.leaves = move.target; tree_.parent(move.leaves) != move.source;)
        move.leaves = tree_.parent(move.leaves);
    } else if (!transition.is_internal) {
      move.leaves = tree_.ancestor_in(tree_.common_region(move.source, move.target), move.source);
    }
    move.awaits_completion =
        (transition.trigger.empty() && !transition.after && !transition.is_eager) ||
        move.sources.size() > 1;
    move.guard = labels_.guard(transition);
    move.probability = labels_.probability(transition);
    move.effect = labels_.commands(transition.effect);
  }

  void find_rivals(int vertex) {
    std::vector<int>& rivals = machine_.rivals.emplace_back();
    double sum = 0;
    bool has_chance = false;
    bool is_fixed = true;
    for (const int index : tree_.outgoing(vertex)) {
      const Move& move = machine_.moves[index];
      if (!move.transition->trigger.empty() || !is_immediate(index)) continue;
      rivals.push_back(index);
      has_chance = has_chance || move.probability;
      is_fixed =
          is_fixed && move.probability && move.probability->is_constant() && !is_guarded(index);
      if (is_fixed) sum += (*move.probability)({});
    }
    if (has_chance && is_fixed && sum < 1 - 1e-9 && rivals.size() > 1) {
      remarks_.warn(
          tree_.vertex(vertex).origin.where,
          fmt::format("the probabilities after `{}` add up to {:.6g}, and are scaled to 1",
                      tree_.name(vertex), sum));
    }
    if (!has_chance && !tree_.chart().is_ordered) rivals.clear();
  }

  /// Of the other transitions from the source, `[else]` answers to those with its own trigger;
  /// failing that, if it is immediate, to the immediate ones; failing that, to the guarded ones.
  void find_siblings(int index) {
    Move& move = machine_.moves[index];
    const auto gather = [&](const auto& is_sibling) {
      if (!move.siblings.empty()) return;
      for (const int other : tree_.outgoing(move.source)) {
        if (machine_.moves[other].transition->is_else || !is_sibling(other)) continue;
        move.siblings.push_back(other);
      }
    };
    gather([&](int other) {
      return std::ranges::find_first_of(events_of(other), events_of(index)) !=
             events_of(other).end();
    });
    gather([&](int other) { return is_immediate(index) && is_immediate(other); });
    gather([&](int other) { return is_guarded(other); });
    // It gets the chance that those with a probability leave.
    std::erase_if(move.siblings,
                  [&](int other) { return machine_.moves[other].probability.has_value(); });
    if (std::ranges::all_of(move.siblings, [&](int other) { return is_guarded(other); })) return;
    remarks_.warn(move.transition->origin.where,
                  fmt::format("`[else]` never holds, as another transition from `{}` has no guard",
                              tree_.name(move.source)));
  }

  [[nodiscard]] bool is_guarded(int transition) const {
    const std::vector<Event>& timing = scope_.model().events;
    return !machine_.moves[transition].transition->guard.empty() ||
           std::ranges::any_of(events_of(transition), [&](EventId event) {
             return event < timing.size() && !timing[event].guard.empty();
           });
  }

  void warn_of_restarted_servers(int index) {
    const Move& move = machine_.moves[index];
    if (move.leaves == kNone || move.source != move.target) return;
    for (const EventId id : events_of(index)) {
      const TimedEvent& event = machine_.triggers.events[id];
      if (!event.has_clock() || event.servers == Program(1)) continue;
      remarks_.warn(
          move.transition->origin.where,
          fmt::format("this self-transition restarts the clocks of all servers of `{}`; to keep "
                      "them, write it inside the state, as `{} : {}`",
                      event.name, tree_.name(move.source), move.transition->label));
    }
  }

  Machine& machine_;
  const Hierarchy& tree_;
  const Scope& scope_;
  Remarks& remarks_;
  LabelCompiler labels_;
};

}  // namespace

Machine compile_machine(Hierarchy tree, Layout layout, const Scope& scope, MissingTiming missing,
                        Remarks& remarks) {
  Machine machine{std::move(tree), std::move(layout), {}, {}, {}, {}, {}, {}, {}, {}, {}};
  Compiler(machine, scope, remarks).run(missing);
  return machine;
}

}  // namespace sojourn::chart
