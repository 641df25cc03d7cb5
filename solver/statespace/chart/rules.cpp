#include "solver/statespace/chart/rules.h"

#include <fmt/core.h>

#include <algorithm>

namespace sojourn::chart {
namespace {

using Kind = Vertex::Kind;

class ShapeCheck {
 public:
  ShapeCheck(const Hierarchy& tree, Remarks& remarks)
      : tree_(tree), faults_(remarks.faults), remarks_(remarks) {}

  void run() {
    for (int vertex = 0; vertex < tree_.vertices(); ++vertex) check_vertex(vertex);
    for (const int region : tree_.regions_of(kNone)) require_initial(region);
    for (const Transition& transition : tree_.chart().transitions) check_transition(transition);
  }

 private:
  void fault(int vertex, std::string_view what) {
    faults_.add(
        {tree_.vertex(vertex).origin.where, fmt::format("`{}` {}", tree_.name(vertex), what)});
  }

  void check_vertex(int index) {
    const Vertex& vertex = tree_.vertex(index);
    if (vertex.kind == Kind::State) return;
    if (!tree_.regions_of(index).empty()) fault(index, "is no plain state, and cannot hold states");
    if (vertex.kind != Kind::Final && (!vertex.entry.empty() || !vertex.exit.empty())) {
      fault(index, "is a pseudostate, and cannot have entry or exit actions");
    }
    const bool has_exit = !tree_.outgoing(index).empty();
    if ((vertex.kind == Kind::Final || vertex.kind == Kind::Terminate) && has_exit)
      fault(index, "is final; no transition may leave it");
    const bool is_passed = tree_.passes_on(index) && !tree_.incoming(index).empty();
    if ((vertex.kind == Kind::Choice || vertex.kind == Kind::Initial || is_passed) && !has_exit) {
      fault(index, "has no way out; draw a transition from it");
    }
    if (vertex.kind == Kind::Initial && tree_.initial(vertex.region) != index) {
      fault(index, "is a second initial state of its region; keep one");
    }
    if (tree_.is_history(index) && tree_.parent(index) == kNone) {
      fault(index, "must be inside the state that it resumes; write `Name[H]`");
    }
    if (tree_.is_history(index) && has_exit && default_transition(tree_, index) == kNone) {
      fault(index, "may have only one default transition, without trigger or guard");
    }
  }

  void check_transition(const Transition& transition) {
    const auto refuse = [&](std::string_view why) {
      faults_.add({transition.origin.where,
                   fmt::format("the transition from `{}` to `{}` {}", tree_.name(transition.source),
                               tree_.name(transition.target), why)});
    };
    const int source = transition.source;
    const int target = transition.target;
    if (transition.is_internal) {
      if (!tree_.is(source, Kind::State)) refuse("is internal, which only a state's can be");
      return;
    }
    const int scope = tree_.common_region(source, target);
    if (scope == kNone) return refuse("crosses between concurrent regions");
    if (tree_.is(target, Kind::Initial)) return refuse("ends at an initial state");
    if (tree_.is(source, Kind::Initial) || tree_.is_history(source)) {
      if (scope != tree_.region_of(source)) return refuse("must stay inside its region");
      if (tree_.vertex(target).resumes_all && tree_.region_of(target) == scope) {
        return refuse("may resume only its own region; write `[H]` without the state's name");
      }
      if (loops_by_default(source, target)) {
        return refuse(
            "finds no state on first entry; draw a default transition from the history "
            "to a state");
      }
    }
    if (tree_.is_local(transition))
      return check_entry(tree_.region_of(child_of(source, target)), {target});
    warn_if_doubtful(transition, scope);
    check_entry(scope, tree_.targets_of(transition));
  }

  [[nodiscard]] int child_of(int state, int inner) const {
    while (tree_.parent(inner) != state) inner = tree_.parent(inner);
    return inner;
  }

  [[nodiscard]] bool loops_by_default(int source, int target) const {
    if (!tree_.is_history(target) || tree_.region_of(target) != tree_.region_of(source))
      return false;
    return tree_.is_history(source) || tree_.outgoing(target).empty();
  }

  void warn_if_doubtful(const Transition& transition, int scope) {
    const int source = transition.source;
    const int target = transition.target;
    const int left = tree_.ancestor_in(scope, source);
    std::string doubt;
    if (tree_.is_history(target) && tree_.region_of(target) == scope && tree_.is_state(source) &&
        left == source) {
      doubt = fmt::format("`{0}` is in the region that `{1}` resumes, so this returns to `{0}`",
                          tree_.name(source), tree_.name(target));
    } else if (left != source && left != target && tree_.contains(left, target)) {
      doubt = fmt::format("this crosses between regions of `{0}`, so it leaves and enters `{0}`",
                          tree_.name(left));
    } else if (tree_.is(source, Kind::State) && transition.trigger.empty() && !transition.after &&
               !transition.is_eager && !can_complete(source)) {
      doubt = fmt::format(
          "this never fires: without a trigger it waits for every region of `{}` "
          "to reach a final state, and one has none",
          tree_.name(source));
    }
    if (!doubt.empty()) remarks_.warn(transition.origin.where, doubt);
  }

  [[nodiscard]] bool can_complete(int state) const {
    return std::ranges::all_of(tree_.regions_of(state), [&](int region) {
      return std::ranges::any_of(tree_.members(region),
                                 [&](int v) { return tree_.is(v, Kind::Final); });
    });
  }

  /// The regions beside the way down to the target, and its own, are entered by default.
  void check_entry(int scope, const std::vector<int>& targets) {
    const auto holds_target = [&](int region) {
      return std::ranges::any_of(targets,
                                 [&](int t) { return tree_.ancestor_in(region, t) != kNone; });
    };
    for (const int target : targets) {
      for (const int region : tree_.regions_of(target)) require_initial(region);
      for (int vertex = target; tree_.region_of(vertex) != scope; vertex = tree_.parent(vertex)) {
        if (tree_.vertex(vertex).resumes_all) continue;
        for (const int region : tree_.regions_of(tree_.parent(vertex))) {
          if (!holds_target(region)) require_initial(region);
        }
      }
    }
  }

  void require_initial(int region) {
    if (tree_.initial(region) == kNone) faults_.add(missing_initial(tree_, region));
  }

  const Hierarchy& tree_;
  FaultList& faults_;
  Remarks& remarks_;
};

}  // namespace

int default_transition(const Hierarchy& tree, int vertex) {
  if (!tree.is(vertex, Kind::Initial) && !tree.is_history(vertex)) return kNone;
  if (tree.outgoing(vertex).size() != 1) return kNone;
  const int index = tree.outgoing(vertex).front();
  const Transition& transition = tree.chart().transitions[index];
  return transition.trigger.empty() && !transition.after && transition.guard.empty() &&
                 !transition.duration
             ? index
             : kNone;
}

Diagnostic missing_initial(const Hierarchy& tree, int region) {
  const int owner = tree.owner(region);
  const auto members = tree.members(region);
  const auto first = std::ranges::find_if(members, [&](int v) { return tree.is(v, Kind::State); });
  return {tree.vertex(members.front()).origin.where,
          fmt::format("{0}{1} has no initial state; add an arrow such as `[*] --> {2}`, or `BIND "
                      "\"{2}\" INITIAL;` to the timing",
                      tree.regions_of(owner).size() > 1 ? "a region of " : "",
                      owner == kNone ? "the diagram" : "`" + tree.name(owner) + "`",
                      first == members.end() ? "First" : tree.name(*first))};
}

void check_shape(const Hierarchy& tree, Remarks& remarks) {
  ShapeCheck(tree, remarks).run();
}

}  // namespace sojourn::chart
