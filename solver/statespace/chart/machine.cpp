#include "solver/statespace/chart/machine.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "solver/expression/names.h"
#include "solver/statespace/chart/rules.h"

namespace sojourn::chart {
namespace {

class Compiler {
 public:
  Compiler(Machine& machine, const Scope& scope, std::vector<Diagnostic>& warnings)
      : machine_(machine), tree_(machine.tree), scope_(scope), warnings_(warnings) {}

  void run(MissingTiming missing) {
    for (const Definition& variable : scope_.model().variables) add_variable(variable);
    check_shape(tree_, faults_, warnings_);
    machine_.triggers = bind_triggers(tree_, machine_.layout, scope_, missing, faults_, warnings_);
    for (int vertex = 0; vertex < tree_.vertices(); ++vertex) add_vertex(vertex);
    for (const Transition& transition : tree_.chart().transitions) add_move(transition);
    faults_.throw_if_any();

    machine_.moves_of.resize(machine_.triggers.events.size());
    for (int index = 0; std::cmp_less(index, machine_.moves.size()); ++index) {
      for (const EventId event : events_of(index)) machine_.moves_of[event].push_back(index);
      if (machine_.moves[index].transition->is_else) find_siblings(index);
      warn_of_restarted_servers(index);
    }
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

  void warn(const SourceLocation& where, std::string message) {
    if (warnings_.size() >= FaultList::kMostFaults) return;
    warnings_.push_back({where, std::move(message), Severity::Warning});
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

  void add_variable(const Definition& variable) {
    variables_.push_back(variable.name);
    faults_.attempt([&] {
      machine_.initial_values.push_back(
          scope_.integer(variable.value, fmt::format("the initial value of `{}`", variable.name)));
    });
  }

  void add_vertex(int index) {
    machine_.entry.push_back(compile(tree_.vertex(index).entry));
    machine_.exit.push_back(compile(tree_.vertex(index).exit));
    machine_.default_move.push_back(default_transition(tree_, index));
    const bool may_branch =
        tree_.is(index, Vertex::Kind::Choice) ||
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
    if (!transition.is_internal) {
      move.leaves = tree_.ancestor_in(tree_.common_region(move.source, move.target), move.source);
    }
    move.awaits_completion =
        transition.trigger.empty() && !transition.after && !tree_.regions_of(move.source).empty();
    faults_.attempt([&] { move.guard = scope_.compile_or(transition.guard, 1); });
    move.effect = compile(transition.effect);
  }

  Commands compile(const std::vector<Action>& actions) {
    Commands commands;
    for (const Action& action : actions) {
      if (action.kind == Action::Kind::Send) {
        commands.push_back({&action, machine_.triggers.internal.at(action.name), Program()});
      } else if (action.kind == Action::Kind::Assign) {
        faults_.attempt([&] { commands.push_back(assignment(action)); });
      } else {
        judge_opaque(action);
      }
    }
    return commands;
  }

  [[nodiscard]] Command assignment(const Action& action) const {
    const auto found = machine_.layout.names.find(action.name);
    if (found != machine_.layout.names.end() && !found->second.active_value) {
      return {&action, found->second.slot, scope_.compile(action.value)};
    }
    const std::string hint = did_you_mean(action.name, variables_);
    throw ModelError(
        action.origin.where,
        fmt::format("`{}` is not a variable{}", action.name,
                    hint.empty() ? fmt::format("; declare it in the timing file, as in `VAR {} 0;`",
                                               spell_name(action.name))
                                 : hint));
  }

  /// Prose such as `beep()` cannot change a measure. What may be a mistyped action can.
  void judge_opaque(const Action& action) {
    const std::string& text = action.name;
    bool may_matter = text.find_first_of("=^#") != std::string::npos ||
                      text.find("++") != std::string::npos || text.find("--") != std::string::npos;
    for (Lexer lexer(text, {}); lexer.peek().kind != Token::Kind::End; lexer.next()) {
      const std::string& word = lexer.peek().text;
      may_matter = may_matter || lexer.peek().is_keyword("send") || is_awaited(word) ||
                   std::ranges::find(variables_, word) != variables_.end();
    }
    if (!may_matter) {
      warn(action.origin.where, fmt::format("the action `{}` has no effect on the model", text));
      return;
    }
    faults_.add({action.origin.where,
                 fmt::format("the action `{}` cannot be read; write `v = e`, `v += e`, `v -= e`, "
                             "`v++`, `v--` or `send x`, with `;` between actions",
                             text)});
  }

  [[nodiscard]] bool is_awaited(const std::string& word) const {
    return machine_.triggers.internal.contains(word);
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
    if (std::ranges::all_of(move.siblings, [&](int other) { return is_guarded(other); })) return;
    warn(move.transition->origin.where,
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
      warn(move.transition->origin.where,
           fmt::format("this self-transition restarts the clocks of all servers of `{}`; to keep "
                       "them, write it inside the state, as `{} : {}`",
                       event.name, tree_.name(move.source), move.transition->label));
    }
  }

  Machine& machine_;
  const Hierarchy& tree_;
  const Scope& scope_;
  std::vector<Diagnostic>& warnings_;
  FaultList faults_;
  std::vector<std::string> variables_;
};

}  // namespace

Machine compile_machine(Hierarchy tree, Layout layout, const Scope& scope, MissingTiming missing,
                        std::vector<Diagnostic>& warnings) {
  Machine machine{std::move(tree), std::move(layout), {}, {}, {}, {}, {}, {}, {}, {}};
  Compiler(machine, scope, warnings).run(missing);
  return machine;
}

}  // namespace sojourn::chart
