#include "solver/statespace/chart/bindings.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "solver/expression/names.h"
#include "solver/statespace/chart/elements.h"
#include "solver/statespace/chart/hierarchy.h"

namespace sojourn::chart {
namespace {

using Meaning = Binding::Kind;

class ElementBinder {
 public:
  ElementBinder(const Model& model, Remarks& remarks)
      : model_(model),
        remarks_(remarks),
        chart_(with_names(model.chart.value())),
        names_(short_names(chart_)),
        words_(model, chart_) {
    for (const Binding& binding : model.bindings) {
      if (statements_.emplace(std::pair(plain_text(binding.element), binding.kind), &binding)
              .second)
        continue;
      remarks.fault(binding.origin.where,
                    fmt::format("`{}` is bound twice; keep one statement", binding.element));
    }
    std::vector<Transition> kept;
    for (Transition& transition : chart_.transitions) {
      if (bind_transition(transition)) kept.push_back(std::move(transition));
    }
    chart_.transitions = std::move(kept);
    for (Transition& transition : chart_.transitions) weigh_else(transition);
    for (int vertex = 0; vertex < std::ssize(names_); ++vertex) bind_vertex(vertex);
    for_each_action_list(chart_, [&](std::vector<Action>& actions) { bind_actions(actions); });
    for (Statechart::Lane& lane : chart_.lanes) {
      if (const Binding* servers = take(lane.name, Meaning::Servers)) lane.servers = servers->value;
    }
    for (const Statechart::Unsupported& part : chart_.unsupported)
      refuse_unless_ignored(plain_text(part.element), part.what, part.origin);
  }

  Statechart result() && {
    for (const Binding* binding : unmatched()) {
      const std::string element = plain_text(binding->element);
      remarks_.warn(
          binding->origin.where,
          elements_.contains(element)
              ? fmt::format("this BIND does not apply to `{}`, and has no effect", element)
              : fmt::format("the diagram has no `{}` to bind{}", element,
                            did_you_mean(element, {elements_.begin(), elements_.end()})));
    }
    return std::move(chart_);
  }

  [[nodiscard]] std::vector<const Binding*> unmatched() const {
    std::vector<const Binding*> left;
    for (const Binding& binding : model_.bindings) {
      if (!used_.contains(&binding)) left.push_back(&binding);
    }
    return left;
  }

 private:
  const Binding* take(const std::string& element, Meaning meaning) {
    elements_.insert(element);
    const auto found = statements_.find({element, meaning});
    if (found == statements_.end()) return nullptr;
    used_.insert(found->second);
    return found->second;
  }

  /// A statement about the transition goes before one about its guard.
  const Binding* take(const Transition& transition, const std::string& guard, Meaning meaning) {
    const Binding* general = guard.empty() ? nullptr : take(guard, meaning);
    const Binding* own = take(transition.key, meaning);
    return own != nullptr ? own : general;
  }

  [[nodiscard]] bool is_weight(const std::string& name) const {
    const Event* event = event_of(model_, name);
    return event != nullptr && event->timing == Timing::Immediate;
  }

  /// False if the transition is to be left out.
  bool bind_transition(Transition& transition) {
    const std::string guard = transition.guard.empty() ? "" : guard_key(transition.guard);
    const Binding* condition = take(transition, guard, Meaning::Guard);
    const Binding* chance = take(transition, guard, Meaning::Probability);
    if (!guard.empty() && take(guard, Meaning::Ignore) != nullptr) transition.guard = Formula("1");
    if (condition != nullptr) {
      transition.guard = condition->value;
      transition.is_else = false;
    }
    if (chance != nullptr) transition.probability = chance->value;
    if (chart_.vertices[transition.source].kind != Vertex::Kind::State ||
        chart_.kind == Statechart::Kind::Activity) {
      bind_branch(transition);
    }
    if (!transition.probability.empty() && condition == nullptr &&
        !words_.can_read(transition.guard)) {
      transition.guard = {};
    }
    return keeps_a_trigger(transition) && take(transition.key, Meaning::Ignore) == nullptr;
  }

  /// What is written on a branch, as `yes` or `[yes]`, may be the name of its weight.
  void bind_branch(Transition& transition) {
    const std::string guard = plain_text(transition.guard.text);
    if (transition.trigger.empty() && !transition.after) {
      if (is_weight(guard) && !words_.can_read(transition.guard)) {
        transition.trigger = guard;
        weighed_.insert(transition.source);
        transition.guard = {};
      } else if (is_weight(plain_text(transition.label))) {
        transition.trigger = plain_text(transition.label);
      }
    }
    if (is_weight(transition.trigger) || is_weight(transition.key)) {
      transition.probability = {};
      if (transition.trigger.empty() && !words_.can_read(transition.guard)) {
        transition.guard = {};
        weighed_.insert(transition.source);
      }
    } else if (!transition.probability.empty()) {
      transition.trigger.clear();
    }
  }

  /// Beside a guard that has become a weight, `[else]` would never hold.
  void weigh_else(Transition& transition) {
    if (!transition.is_else || !weighed_.contains(transition.source)) return;
    transition.is_else = false;
    if (is_weight(transition.key)) return;
    remarks_.fault(transition.origin.where,
                   fmt::format("the branch beside this `[else]` has a weight, so it needs one too; "
                               "add `IMM \"{}\" weight;`",
                               transition.key));
  }

  bool keeps_a_trigger(Transition& transition) {
    const std::vector<std::string> all = triggers_of(model_, transition);
    std::vector<std::string> kept = all;
    std::erase_if(kept, [&](const std::string& trigger) {
      return take(plain_text(split_prefix(trigger).name), Meaning::Ignore) != nullptr;
    });
    if (kept.size() == all.size()) return true;
    transition.trigger.clear();
    for (const std::string& each : kept)
      transition.trigger += (transition.trigger.empty() ? "" : ", ") + each;
    return !kept.empty();
  }

  void bind_actions(std::vector<Action>& actions) {
    std::vector<Action> bound;
    for (Action& action : actions) {
      const std::string key = action_key(action);
      if (const Binding* effect = take(key, Meaning::Effect)) {
        for (const Action& step : effect->actions) {
          if (step.kind != Action::Kind::Opaque) {
            bound.push_back(step);
            continue;
          }
          remarks_.fault(effect->origin.where,
                         fmt::format("the action `{}` cannot be read; write `v = e`, `v += e`, "
                                     "`v++` or `send x`, with `;` between actions",
                                     step.name));
        }
      } else if (take(key, Meaning::Ignore) == nullptr) {
        bound.push_back(std::move(action));
      }
    }
    actions = std::move(bound);
  }

  void bind_vertex(int index) {
    Vertex& vertex = chart_.vertices[index];
    const std::string& name = names_[index];
    for (const std::string& trigger : vertex.deferred)
      refuse_unless_ignored(deferral_key(name, trigger), "a deferred event", vertex.origin);
    if (!vertex.activity.empty() && take(activity_key(vertex), Meaning::Ignore) != nullptr) {
      vertex.activity.clear();
      vertex.duration.reset();
    }
    if (chart_.kind == Statechart::Kind::Activity && vertex.kind == Vertex::Kind::Initial) {
      take(name, Meaning::Limit);
      if (const Binding* jobs = take(name, Meaning::Population)) vertex.population = jobs->value;
    }
    if (vertex.kind != Vertex::Kind::State) {
      if (take(name, Meaning::Ignore) != nullptr) cut_off(index);
    } else if (const Binding* first = take(name, Meaning::Initial)) {
      start_in(index, first->origin);
    }
  }

  /// Leaves a pseudostate as a state that nothing leads to.
  void cut_off(int index) {
    std::erase_if(chart_.transitions, [&](const Transition& transition) {
      return transition.source == index || transition.target == index;
    });
    chart_.vertices[index].kind = Vertex::Kind::Junction;
  }

  void start_in(int state, const Origin& origin) {
    const int region = chart_.vertices[state].region;
    for (int other = 0; other < std::ssize(chart_.vertices); ++other) {
      const Vertex& vertex = chart_.vertices[other];
      if (vertex.kind != Vertex::Kind::Initial || vertex.region != region) continue;
      if (std::ranges::count(chart_.transitions, other, &Transition::source) > 0) {
        remarks_.warn(origin.where, fmt::format("the region of `{}` has an initial state of its "
                                                "own, which this replaces",
                                                names_[state]));
      }
      cut_off(other);
    }
    Transition& arrow = chart_.transitions.emplace_back();
    arrow.source = static_cast<int>(chart_.vertices.size());
    arrow.target = state;
    arrow.key = "[*] -> " + names_[state] + " (bound)";
    Vertex& initial = chart_.vertices.emplace_back();
    initial.kind = Vertex::Kind::Initial;
    initial.region = region;
    initial.origin = arrow.origin = origin;
  }

  void refuse_unless_ignored(const std::string& element, const std::string& what,
                             const Origin& origin) {
    if (take(element, Meaning::Ignore) != nullptr) return;
    remarks_.fault(origin.where, fmt::format("`{0}` is {1}, which is not supported; to solve the "
                                             "diagram without it, add `BIND \"{0}\" IGNORE;`",
                                             element, what));
  }

  const Model& model_;
  Remarks& remarks_;
  Statechart chart_;
  std::vector<std::string> names_;
  Vocabulary words_;
  std::map<std::pair<std::string, Meaning>, const Binding*> statements_;
  std::set<const Binding*> used_;
  std::set<std::string> elements_;
  std::set<int> weighed_;  ///< The vertices with a branch whose guard names a weight.
};

}  // namespace

Statechart bind_chart(const Model& model, Remarks& remarks) {
  for (const Event& event : model.events) {
    if (event.updates.empty() && event.resets.empty()) continue;
    remarks.fault(event.origin.where,
                  fmt::format("`{}` has a clause that only a net's transition can have; in a "
                              "diagram, write an action on the transition",
                              event.name));
  }
  return ElementBinder(model, remarks).result();
}

std::vector<const Binding*> unmatched_bindings(const Model& model) {
  Remarks ignored;
  return ElementBinder(model, ignored).unmatched();
}

const Binding* binding_of(const Model& model, const std::string& element) {
  const auto found = std::ranges::find_if(
      model.bindings, [&](const Binding& each) { return plain_text(each.element) == element; });
  return found == model.bindings.end() ? nullptr : &*found;
}

}  // namespace sojourn::chart
