#include "solver/statespace/chart/lowering.h"

#include <fmt/core.h>

#include <algorithm>

#include "solver/statespace/chart/bars.h"
#include "solver/statespace/chart/elements.h"

namespace sojourn::chart {
namespace {

using Kind = Vertex::Kind;

class Lowering : Draft {
 public:
  Lowering(Statechart& edited, const Model& model, Remarks& remarks)
      : Draft(edited), model_(model), remarks_(remarks), sent_(sent_events(edited)) {}

  void run() {
    for (int index = 0; index < size(); ++index) {
      if (vertex(index).kind == Kind::FlowFinal) vertex(index).kind = Kind::Final;
      if (vertex(index).kind == Kind::EntryPoint) lower_entry_point(index);
      if (vertex(index).kind == Kind::ExitPoint) lower_exit_point(index);
    }
    drop_unreached();
    lower_bars(*this, model_, remarks_);
    for (int index = 0; index < size(); ++index) {
      if (vertex(index).kind == Kind::Junction) lower_junction(index);
      if (vertex(index).kind == Kind::State) lower_activity(index);
    }
    // Going round a cycle needs the actions to be seen, as at a choice.
    for (int index = 0; index < size(); ++index) {
      if (vertex(index).kind == Kind::Junction && returns_to(index))
        vertex(index).kind = Kind::Choice;
    }
  }

 private:
  /// The regions of a point's state that hold the vertices.
  [[nodiscard]] std::set<int> regions_holding(int point, const std::vector<int>& vertices) const {
    std::set<int> regions;
    for (int inner : vertices) {
      while (inner != kNone && parent(inner) != parent(point)) inner = parent(inner);
      if (inner != kNone) regions.insert(vertex(inner).region);
    }
    return regions;
  }

  void lower_entry_point(int point) {
    const std::set<int> regions = regions_holding(point, ends(outs(point), &Transition::target));
    vertex(point).kind = regions.size() > 1 ? Kind::Fork : Kind::Junction;
    if (regions.size() == 1) vertex(point).region = *regions.begin();
    if (parent(point) == kNone || !outs(point).empty()) return;
    for (const int index : ins(point)) arrow(index).target = parent(point);
    vertex(point).region = vertex(parent(point)).region;
  }

  void lower_exit_point(int point) {
    const std::set<int> regions = regions_holding(point, ends(ins(point), &Transition::source));
    vertex(point).kind = regions.size() > 1 ? Kind::Join : Kind::Junction;
    if (regions.size() == 1) vertex(point).region = *regions.begin();
    if (!outs(point).empty() || regions.size() != 1) return;
    vertex(point).kind = Kind::Final;
    if (parent(point) == kNone) return;
    remarks_.warn(vertex(point).origin.where,
                  fmt::format("nothing leaves the exit point `{}`, so it counts as a final state",
                              vertex(point).name));
  }

  /// What leaves a pseudostate that nothing leads to can never be taken.
  void drop_unreached() {
    for (bool again = true; again;) {
      again = false;
      for (int index = 0; index < size(); ++index) {
        const Kind kind = vertex(index).kind;
        const bool passes = kind == Kind::Junction || kind == Kind::Fork || kind == Kind::Join ||
                            kind == Kind::Choice;
        if (!passes || !ins(index).empty()) continue;
        if (kind == Kind::Choice && !outs(index).empty()) continue;
        vertex(index).kind = Kind::Junction;
        if (std::erase_if(chart.transitions, [&](auto& t) { return t.source == index; }) == 0)
          continue;
        again = true;
        remarks_.warn(vertex(index).origin.where,
                      fmt::format("no transition leads to `{}`", vertex(index).name));
      }
    }
  }

  /// Whether the transition waits for something other than a weight.
  [[nodiscard]] bool waits(const Transition& transition) const {
    if (transition.after || transition.duration || transition.is_time_event) return true;
    const auto is_timed = [&](const std::string& name) {
      const Event* event = event_of(model_, name);
      return sent_.contains(name) || (event != nullptr && event->timing != Timing::Immediate);
    };
    return is_timed(transition.key) ||
           std::ranges::any_of(triggers_of(model_, transition), is_timed);
  }

  void lower_junction(int junction) {
    const std::vector<int> leaving = outs(junction);
    if (std::ranges::all_of(leaving, [&](int t) { return is_untimed(model_, arrow(t)); })) return;
    if (leaving.size() == 1 && moves_trigger_back(arrow(leaving.front()))) return;
    if (std::ranges::none_of(leaving, [&](int t) { return waits(arrow(t)); })) {
      vertex(junction).kind = Kind::Choice;
      return;
    }
    vertex(junction).kind = Kind::State;
    remarks_.warn(vertex(junction).origin.where,
                  fmt::format("a transition from the pseudostate `{}` has a trigger, so the "
                              "machine waits there as in a state",
                              vertex(junction).name));
  }

  /// Some tools write the trigger of merging transitions once, on the segment that they share.
  bool moves_trigger_back(Transition& shared) {
    const std::vector<int> entering = ins(shared.source);
    if (shared.trigger.empty() || !std::ranges::all_of(entering, [&](int t) {
          return is_untimed(model_, arrow(t)) && vertex(arrow(t).source).kind == Kind::State;
        })) {
      return false;
    }
    for (const int index : entering) {
      arrow(index).trigger = shared.trigger;
      arrow(index).duration = shared.duration;
      arrow(index).is_time_event = shared.is_time_event;
    }
    shared.trigger.clear();
    shared.duration.reset();
    return true;
  }

  [[nodiscard]] bool returns_to(int junction) const {
    std::set<int> seen;
    for (std::vector<int> open{junction}; !open.empty();) {
      const std::vector<int> next = ends(outs(open.back()), &Transition::target);
      open.pop_back();
      for (const int target : next) {
        const Kind kind = vertex(target).kind;
        if (kind == Kind::Junction && seen.insert(target).second) open.push_back(target);
      }
    }
    return seen.contains(junction);
  }

  void lower_activity(int state) {
    const Vertex drawn = vertex(state);
    const std::string key = activity_key(drawn);
    if (!drawn.duration && (drawn.activity.empty() || event_of(model_, key) == nullptr)) {
      if (drawn.activity.empty()) return;
      remarks_.warn(drawn.origin.where,
                    fmt::format("the activity `do / {}` has no effect on the model; an event of "
                                "that name would give it a duration",
                                key));
      return;
    }
    const int region = add_region(state);
    const int doing = add_vertex(Kind::State, drawn.name + " doing", region, state);
    add_arrow(add_vertex(Kind::Initial, "", region, state), doing);
    Transition& end =
        arrow(add_arrow(doing, add_vertex(Kind::Final, drawn.name + " done", region, state)));
    end.trigger = key;
    end.is_time_event = true;
    end.duration = drawn.duration;
  }

  const Model& model_;
  Remarks& remarks_;
  std::set<std::string> sent_;
};

}  // namespace

void lower_chart(Statechart& chart, const Model& model, Remarks& remarks) {
  Lowering(chart, model, remarks).run();
}

}  // namespace sojourn::chart
