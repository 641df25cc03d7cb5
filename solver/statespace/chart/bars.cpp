#include "solver/statespace/chart/bars.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "solver/expression/names.h"
#include "solver/statespace/chart/elements.h"

namespace sojourn::chart {
namespace {

using Kind = Vertex::Kind;

Formula both(const Formula& first, const Formula& second) {
  if (first.empty() || second.empty()) return first.empty() ? second : first;
  return Formula(fmt::format("({}) AND ({})", first.text, second.text), first.where);
}

class Bars : Draft {
 public:
  Bars(Statechart& edited, const Model& model, Remarks& remarks)
      : Draft(edited), model_(model), remarks_(remarks) {}

  void run() {
    std::vector<int> bars;
    for (int index = 0; index < size(); ++index) {
      if (is_bar(index)) bars.push_back(index);
    }
    for (const int bar : bars) {
      if (outs(bar).size() > 1) separate_branches(bar);
    }
    for (const int bar : bars) {
      const bool forks = outs(bar).size() > 1;
      const bool joins = ins(bar).size() > 1 &&
                         (!forks || vertex(bar).kind == Kind::Join || are_concurrent(sources(bar)));
      vertex(bar).kind = Kind::Junction;
      if (forks) make_fork(joins ? split(bar) : bar);
      if (joins) make_join(bar);
    }
  }

 private:
  [[nodiscard]] bool is_bar(int index) const {
    return vertex(index).kind == Kind::Fork || vertex(index).kind == Kind::Join;
  }
  [[nodiscard]] std::vector<int> sources(int bar) const {
    return ends(ins(bar), &Transition::source);
  }
  [[nodiscard]] std::vector<int> targets(int bar) const {
    return ends(outs(bar), &Transition::target);
  }

  [[nodiscard]] std::string listed(const std::vector<int>& vertices) const {
    std::vector<std::string> names;
    names.reserve(vertices.size());
    for (const int index : vertices)
      names.push_back(vertex(index).name.empty() ? "[*]" : vertex(index).name);
    return list_names(names);
  }

  /// The members of the region that arrows lead to from the first ones, but not through the bar.
  [[nodiscard]] std::set<int> reach(int region, std::vector<int> open, int bar) const {
    std::set<int> seen;
    while (!open.empty()) {
      const int member = ancestor_in(region, open.back());
      open.pop_back();
      if (member == kNone || member == bar || !seen.insert(member).second) continue;
      for (const Transition& transition : chart.transitions) {
        if (ancestor_in(region, transition.source) == member) open.push_back(transition.target);
      }
    }
    return seen;
  }

  /// Where the region is entered, and where arrows from outside end in it.
  [[nodiscard]] std::vector<int> entrances(int region, int bar) const {
    std::vector<int> found;
    for (const Transition& transition : chart.transitions) {
      if (transition.source != bar && (ancestor_in(region, transition.source) == kNone ||
                                       (vertex(transition.source).kind == Kind::Initial &&
                                        vertex(transition.source).region == region))) {
        found.push_back(transition.target);
      }
    }
    return found;
  }

  void separate_branches(int bar) {
    const int region = common_region(targets(bar));
    if (region == kNone || are_concurrent(targets(bar))) return;
    for (const int index : outs(bar)) {
      const int target = arrow(index).target;
      if (is_bar(target) || vertex(target).kind == Kind::Final) wait_after(index, region);
    }
    const std::vector<int> firsts = targets(bar);
    std::vector<std::set<int>> branches;
    for (std::size_t i = 0; i < firsts.size(); ++i) {
      std::vector<int> others = entrances(region, bar);
      for (std::size_t j = 0; j < firsts.size(); ++j) {
        if (j != i) others.push_back(firsts[j]);
      }
      std::set<int>& own = branches.emplace_back(reach(region, {firsts[i]}, bar));
      for (const int shared : reach(region, others, bar)) own.erase(shared);
      if (!own.contains(ancestor_in(region, firsts[i]))) return;
    }
    const int whole = add_vertex(Kind::State, "", region, bar);
    for (const std::set<int>& members : branches) {
      const int inner = add_region(whole);
      for (const int member : members) vertex(member).region = inner;
    }
    finish_apart(whole);
    remarks_.warn(vertex(bar).origin.where,
                  fmt::format("the branches of `{}` are not drawn as regions; they run side by "
                              "side until they join, or until one leaves them all",
                              vertex(bar).name));
  }

  /// Branches that end in one final state each finish there, and it is reached when all have.
  void finish_apart(int whole) {
    std::set<int> finished;
    std::vector<int> leaving;
    for (int index = 0; index < std::ssize(chart.transitions); ++index) {
      const Transition& transition = arrow(index);
      if (parent(transition.source) != whole || vertex(transition.target).kind != Kind::Final ||
          vertex(transition.target).region != vertex(whole).region) {
        continue;
      }
      finished.insert(vertex(transition.source).region);
      leaving.push_back(index);
    }
    if (std::ssize(finished) !=
        std::ranges::count(chart.regions, whole, &Statechart::Region::owner))
      return;
    add_arrow(whole, arrow(leaving.front()).target);
    for (const int index : leaving) {
      const int source = arrow(index).source;
      arrow(index).target =
          add_vertex(Kind::Final, vertex(source).name + " finished", vertex(source).region, source);
    }
  }

  /// Puts a state between the bar and a transition from it, to wait in for that transition.
  void wait_after(int index, int region) {
    const int bar = arrow(index).source;
    const int waiting = add_vertex(Kind::State, "before " + arrow(index).key, region, bar);
    arrow(index).source = waiting;
    add_arrow(bar, waiting);
  }

  /// Puts a state between a transition and the bar, to wait in for the others.
  void wait_before(int index) {
    const int bar = arrow(index).target;
    const int source = arrow(index).source;
    const int waiting =
        add_vertex(Kind::State, "after " + arrow(index).key, vertex(source).region, source);
    arrow(index).target = waiting;
    add_arrow(waiting, bar);
  }

  /// Moves what leaves a bar to a second one behind it.
  int split(int bar) {
    const int fork =
        add_vertex(Kind::Junction, vertex(bar).name + " fork", vertex(bar).region, bar);
    for (const int index : outs(bar)) arrow(index).source = fork;
    add_arrow(bar, fork);
    return fork;
  }

  /// The bar must lie outside the state whose regions it enters or leaves.
  void lift(int bar, std::vector<int> vertices) {
    vertices.push_back(bar);
    if (const int region = common_region(vertices); region != kNone) vertex(bar).region = region;
  }

  void gather_effects(const std::vector<int>& arrows) {
    std::vector<Action> all;
    for (const int index : arrows) {
      for (Action& action : std::exchange(arrow(index).effect, {}))
        all.push_back(std::move(action));
    }
    arrow(arrows.front()).effect = std::move(all);
  }

  void make_fork(int bar) {
    if (!are_concurrent(targets(bar))) {
      remarks_.fault(vertex(bar).origin.where,
                     fmt::format("the fork `{}` leads to {}, which cannot be active together; put "
                                 "them in different regions of one state, or draw a choice",
                                 vertex(bar).name, listed(targets(bar))));
      return;
    }
    for (const int index : outs(bar)) {
      const Transition& branch = arrow(index);
      if (!branch.probability.empty() || branch.is_else) {
        remarks_.fault(branch.origin.where, fmt::format("`{}` leaves a fork, which takes all its "
                                                        "transitions; draw a choice to take one",
                                                        branch.key));
      } else if (!is_untimed(model_, branch) || !branch.guard.empty()) {
        wait_after(index, vertex(branch.target).region);
      }
    }
    lift(bar, targets(bar));
    gather_effects(outs(bar));
    vertex(bar).kind = Kind::Fork;
  }

  void make_join(int bar) {
    if (!are_concurrent(sources(bar))) {
      remarks_.fault(vertex(bar).origin.where,
                     fmt::format("the join `{}` waits for {}, which are never active together; put "
                                 "them in different regions of one state, or draw a junction",
                                 vertex(bar).name, listed(sources(bar))));
      return;
    }
    if (outs(bar).empty()) return;
    for (const int index : ins(bar)) {
      const Transition& branch = arrow(index);
      if (!is_untimed(model_, branch) || branch.is_else || !branch.probability.empty() ||
          branch.is_eager || vertex(branch.source).kind != Kind::State) {
        wait_before(index);
      }
    }
    lift(bar, sources(bar));
    const std::vector<int> entering = ins(bar);
    gather_effects(entering);
    Transition& lead = arrow(entering.front());
    Transition& out = arrow(outs(bar).front());
    Formula guard = std::exchange(out.guard, {});
    for (const int index : entering) guard = both(guard, std::exchange(arrow(index).guard, {}));
    lead.guard = guard;
    lead.trigger = std::exchange(out.trigger, {});
    lead.after = std::exchange(out.after, {});
    lead.duration = std::exchange(out.duration, {});
    lead.is_time_event = std::exchange(out.is_time_event, false);
    std::swap(lead.key, out.key);
    vertex(bar).kind = Kind::Join;
  }

  const Model& model_;
  Remarks& remarks_;
};

}  // namespace

void lower_bars(Draft& draft, const Model& model, Remarks& remarks) {
  Bars(draft.chart, model, remarks).run();
}

}  // namespace sojourn::chart
