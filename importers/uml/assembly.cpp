#include <fmt/core.h>

#include <algorithm>
#include <numeric>
#include <set>

#include "importers/uml/code.h"
#include "importers/uml/finishing.h"
#include "importers/uml/machine.h"
#include "importers/uml/wording.h"
#include "solver/expression/names.h"

namespace sojourn::uml {
namespace {

using Names = std::set<std::string>;

template <typename Chart, typename Visit>
void for_each_action(Chart& chart, const Visit& visit) {
  for (auto& vertex : chart.vertices) {
    for (auto& action : vertex.entry) visit(action);
    for (auto& action : vertex.exit) visit(action);
  }
  for (auto& transition : chart.transitions) {
    for (auto& action : transition.effect) visit(action);
  }
}

template <typename Item>
void append(std::vector<Item>& to, const std::vector<Item>& from) {
  to.insert(to.end(), from.begin(), from.end());
}

/// What a machine and its submachines send, and what they react to.
struct Traffic {
  Names sent;
  Names heard;

  /// A machine that sends a signal itself is taken to listen to its own, as variants of one model
  /// in one file do.
  [[nodiscard]] bool reaches(const Traffic& other) const {
    return std::ranges::any_of(sent, [&](const std::string& signal) {
      return other.heard.contains(signal) && !other.sent.contains(signal);
    });
  }
};

/// Whether an activity runs as one token from one initial node to a final one, and has times of its
/// own. Only then does putting it in place of its call keep its meaning and add to it.
bool is_timed_sequence(const Statechart& activity) {
  const auto count = [&](VertexKind kind) {
    return std::ranges::count(activity.vertices, kind, &Statechart::Vertex::kind);
  };
  std::set<int> left;
  for (const Statechart::Transition& edge : activity.transitions) {
    const bool is_choice = activity.vertices[edge.source].kind == VertexKind::Choice;
    if (!left.insert(edge.source).second && !is_choice) return false;
  }
  return count(VertexKind::Initial) == 1 && count(VertexKind::Final) > 0 &&
         count(VertexKind::FlowFinal) == 0 &&
         std::ranges::any_of(activity.vertices,
                             [](const auto& v) { return v.duration.has_value(); });
}

class Assembly {
 public:
  explicit Assembly(std::vector<Machine> machines) : machines_(std::move(machines)) {
    std::erase_if(machines_, [](const Machine& machine) {
      return machine.chart.vertices.empty() && machine.faults.empty();
    });
    for (const Machine& machine : machines_) by_id_.emplace(machine.id, &machine);
    for (const Machine& machine : machines_) {
      for (const Machine::Use& use : machine.uses) {
        if (use.machine != machine.id) used_.insert(use.machine);
      }
    }
    traffic_.resize(machines_.size());
  }

  LoadedModel build(const Input& input) && {
    if (machines_.empty()) {
      throw ModelError({input.file.string()}, "the file has no state machine and no activity");
    }
    const std::vector<std::size_t> chosen = choose(input);
    const Statechart& first = machines_[chosen.front()].chart;
    whole_.chart.name = first.name;
    whole_.chart.kind = first.kind;
    whole_.chart.is_ordered = first.is_ordered;
    whole_.chart.counts = {first.count_states(), first.count_arrows()};
    for (const std::size_t index : chosen) {
      const std::size_t regions = whole_.chart.regions.size();
      put(with_signals(index, chosen), kNone, {}, index == chosen.front());
      for (std::size_t r = regions; r < whole_.chart.regions.size() && chosen.size() > 1; ++r) {
        Statechart::Region& region = whole_.chart.regions[r];
        if (region.owner == kNone) region.name = loaded_.machines[index];
      }
    }
    finish(std::move(whole_), loaded_);
    return std::move(loaded_);
  }

 private:
  [[nodiscard]] std::vector<std::string> names() const {
    std::vector<std::string> all;
    Names seen;
    for (const Machine& machine : machines_) {
      const std::string& name = machine.chart.name.empty() ? machine.owner : machine.chart.name;
      const bool repeats =
          !seen.insert(name).second && !machine.owner.empty() && name != machine.owner;
      all.push_back(repeats ? machine.owner + "." + name : name);
    }
    return all;
  }

  /// Those of a kind that are part of no other.
  [[nodiscard]] std::vector<std::size_t> outermost(Statechart::Kind kind) const {
    std::vector<std::size_t> found;
    for (std::size_t i = 0; i < machines_.size(); ++i) {
      if (machines_[i].chart.kind == kind && !used_.contains(machines_[i].id)) found.push_back(i);
    }
    return found;
  }

  std::vector<std::size_t> choose(const Input& input) {
    const std::vector<std::string> all = names();
    if (input.machine.find('+') != std::string::npos &&
        std::ranges::find(all, input.machine) == all.end()) {
      return choose_several(all, input);
    }
    std::vector<std::size_t> usual = outermost(Statechart::Kind::State);
    // Tools leave machines with no transitions behind.
    std::erase_if(usual, [&](std::size_t i) {
      return machines_[i].chart.transitions.empty() && machines_[i].faults.empty();
    });
    if (usual.empty()) usual = outermost(Statechart::Kind::Activity);
    const bool is_clear = input.machine.empty() && !usual.empty() &&
                          with_partners(usual.front()).size() == usual.size();
    const std::size_t index = choose_machine(
        all, input, "machine", loaded_, is_clear ? std::optional(usual.front()) : std::nullopt);
    std::vector<std::size_t> chosen = with_partners(index);
    std::vector<std::string> partners;
    std::vector<std::string> others;
    for (std::size_t i = 0; i < machines_.size(); ++i) {
      if (i == index || used_.contains(machines_[i].id)) continue;
      (std::ranges::count(chosen, i) > 0 ? partners : others).push_back(loaded_.machines[i]);
    }
    const SourceLocation where{input.file.string()};
    if (!partners.empty()) {
      warn(whole_.warnings, where,
           fmt::format("`{}` runs together with {}, since signals pass between them",
                       loaded_.machine, list_names(partners)));
    }
    if (input.machine.empty() && !others.empty()) {
      warn(whole_.warnings, where,
           fmt::format("`{}` is read; the file also has {}, which --machine chooses",
                       loaded_.machine, list_names(others)));
    }
    return chosen;
  }

  std::vector<std::size_t> choose_several(const std::vector<std::string>& all, const Input& input) {
    std::vector<std::size_t> chosen;
    for (const std::string_view name : split_outside(input.machine, '+')) {
      if (name.empty()) continue;
      const Input one{{}, input.file, std::string(name), nullptr, {}};
      const std::size_t index = choose_machine(all, one, "machine", loaded_);
      if (std::ranges::count(chosen, index) == 0) chosen.push_back(index);
      if (machines_[index].chart.kind == Statechart::Kind::Activity) {
        throw UsageError(
            fmt::format("`{}` is an activity; only state machines run together", name));
      }
    }
    if (chosen.empty()) choose_machine(all, input, "machine", loaded_);
    loaded_.machine = input.machine;
    return chosen;
  }

  const Traffic& traffic(std::size_t index) {
    if (traffic_[index]) return *traffic_[index];
    Traffic& found = traffic_[index].emplace();
    std::set<const Machine*> seen{&machines_[index]};
    for (std::vector<const Machine*> open{&machines_[index]}; !open.empty();) {
      const Machine& machine = *open.back();
      open.pop_back();
      for_each_action(machine.chart, [&](const Action& action) {
        if (action.kind == Action::Kind::Send) found.sent.insert(action.name);
        if (action.kind != Action::Kind::Opaque) return;
        if (const auto signal = signal_in_code(action.name)) found.sent.insert(signal->name);
      });
      for (const auto& transition : machine.chart.transitions)
        found.heard.insert(transition.trigger);
      for (const Machine::Use& use : machine.uses) {
        const auto inner = by_id_.find(use.machine);
        if (inner != by_id_.end() && seen.insert(inner->second).second)
          open.push_back(inner->second);
      }
    }
    return found;
  }

  /// The machine, then all that signals connect it with.
  std::vector<std::size_t> with_partners(std::size_t index) {
    std::vector<std::size_t> group{index};
    std::vector<std::size_t> rest = outermost(Statechart::Kind::State);
    if (std::erase(rest, index) == 0) return group;
    for (std::size_t i = 0; i < group.size(); ++i) {
      std::erase_if(rest, [&](std::size_t other) {
        const bool is_partner =
            traffic(group[i]).reaches(traffic(other)) || traffic(other).reaches(traffic(group[i]));
        if (is_partner) group.push_back(other);
        return is_partner;
      });
    }
    return group;
  }

  /// Signals go to all who listen. So one sent to another object is read as a signal only if a
  /// partner listens and the sender does not; else it stays code, for the timing to bind.
  const Machine& with_signals(std::size_t index, const std::vector<std::size_t>& chosen) {
    outgoing_.clear();
    for (const std::size_t other : chosen) {
      for (const std::string& signal : traffic(other).heard) {
        if (!traffic(index).heard.contains(signal)) outgoing_.insert(signal);
      }
    }
    return machines_[index];
  }

  /// Copies a machine's chart into the whole, inside `owner`. Returns where its vertices went.
  std::vector<int> copy_chart(const Machine& machine, int owner,
                              const std::map<std::string, int>& points, bool is_drawn) {
    Statechart& chart = whole_.chart;
    Statechart part = machine.chart;
    if (!is_drawn) erase_drawing(part);
    for_each_action(part, [&](Action& action) {
      const auto signal = signal_in_code(action.name);
      if (action.kind != Action::Kind::Opaque || !signal || !outgoing_.contains(signal->name))
        return;
      action = {Action::Kind::Send, signal->name, {}, action.origin};
    });
    std::vector<int> vertices;
    const int first_new = static_cast<int>(chart.vertices.size());
    for (int next = first_new; vertices.size() < part.vertices.size();) {
      const auto point =
          points.empty() ? points.end() : points.find(machine.vertex_ids[vertices.size()]);
      vertices.push_back(point == points.end() ? next++ : point->second);
    }
    std::vector<int> regions;
    int shared = points.empty() ? kNone : chart.vertices[points.begin()->second].region;
    if (chart.kind == Statechart::Kind::Activity && owner != kNone) shared = 0;
    for (Statechart::Region& region : part.regions) {
      if (region.owner == kNone && shared != kNone) {
        regions.push_back(std::exchange(shared, kNone));
        continue;
      }
      regions.push_back(static_cast<int>(chart.regions.size()));
      chart.regions.push_back(
          {region.owner == kNone ? owner : vertices[region.owner], region.name});
    }
    const std::vector<int> lanes = merge_lanes(part);
    for (std::size_t i = 0; i < part.vertices.size(); ++i) {
      Statechart::Vertex& vertex = part.vertices[i];
      vertex.region = regions[vertex.region];
      if (vertex.lane != kNone) vertex.lane = lanes[vertex.lane];
      if (vertices[i] >= first_new) {
        chart.vertices.push_back(std::move(vertex));
      } else if (chart.vertices[vertices[i]].name.empty()) {
        chart.vertices[vertices[i]].name = vertex.name;
      }
    }
    for (Statechart::Transition& transition : part.transitions) {
      transition.source = vertices[transition.source];
      transition.target = vertices[transition.target];
      chart.transitions.push_back(std::move(transition));
    }
    for (Statechart::Comment& comment : part.comments) {
      if (comment.vertex != kNone) comment.vertex = vertices[comment.vertex];
      if (is_drawn) chart.comments.push_back(std::move(comment));
    }
    return vertices;
  }

  /// A called activity's partition is the caller's if it has the same name.
  std::vector<int> merge_lanes(const Statechart& part) {
    std::vector<Statechart::Lane>& lanes = whole_.chart.lanes;
    const auto known = static_cast<std::ptrdiff_t>(lanes.size());
    std::vector<int> indices;
    for (const Statechart::Lane& lane : part.lanes) {
      const auto same = std::find_if(lanes.begin(), lanes.begin() + known,
                                     [&](const auto& each) { return each.name == lane.name; });
      const bool is_new = same == lanes.begin() + known;
      indices.push_back(static_cast<int>((is_new ? lanes.end() : same) - lanes.begin()));
      if (is_new) lanes.push_back(lane);
    }
    return indices;
  }

  std::vector<int> put(const Machine& machine, int owner, const std::map<std::string, int>& points,
                       bool is_drawn) {
    if (!machine.faults.empty()) throw ModelError(machine.faults);
    const SourceLocation& where = machine.chart.vertices.front().origin.where;
    if (open_.size() > Statechart::kMaxDepth ||
        whole_.chart.vertices.size() + whole_.chart.transitions.size() > kMaxDiagramParts) {
      throw ModelError(where, fmt::format("with its submachines the diagram has more than {} parts "
                                          "or {} levels",
                                          kMaxDiagramParts, Statechart::kMaxDepth));
    }
    std::vector<int> vertices = copy_chart(machine, owner, points, is_drawn);
    if (copied_.insert(&machine).second) {
      for (const auto& each : machine.chart.unsupported) {
        whole_.refuse(each.element, each.what, each.origin.where);
      }
      for (const Diagnostic& each : machine.warnings)
        warn(whole_.warnings, each.where, each.message);
      append(whole_.remarks, machine.remarks);
      append(whole_.parameters, machine.parameters);
      append(whole_.attributes, machine.attributes);
    }
    open_.push_back(&machine);
    for (Machine::Use use : machine.uses) {
      use.vertex = vertices[use.vertex];
      for (auto& [id, point] : use.points) point = vertices[point];
      inline_use(use);
    }
    open_.pop_back();
    return vertices;
  }

  void inline_use(const Machine::Use& use) {
    const auto found = by_id_.find(use.machine);
    if (found == by_id_.end()) return;  // An empty submachine makes a simple state.
    const Machine& inner = *found->second;
    const Statechart::Vertex user = whole_.chart.vertices[use.vertex];
    if (std::ranges::count(open_, &inner) > 0) {
      whole_.refuse(user.name, fmt::format("a use of `{}` inside itself", inner.chart.name),
                    user.origin.where);
    } else if (inner.chart.kind != whole_.chart.kind) {
      warn(whole_.warnings, user.origin.where,
           fmt::format("`{}` is one step; the inside of `{}` is not read", user.name,
                       inner.chart.name));
    } else if (inner.chart.kind == Statechart::Kind::State) {
      put(inner, use.vertex, use.points, false);
    } else if (!user.duration) {
      inline_call(use.vertex, inner);
    }
  }

  void inline_call(int call, const Machine& inner) {
    Statechart& chart = whole_.chart;
    const auto count = [&](auto end) { return std::ranges::count(chart.transitions, call, end); };
    if (!is_timed_sequence(inner.chart) || count(&Statechart::Transition::source) != 1 ||
        count(&Statechart::Transition::target) != 1) {
      warn(whole_.warnings, chart.vertices[call].origin.where,
           fmt::format(
               "`{}` is one action with one time; the activity `{}` that it calls is not read",
               chart.vertices[call].name, inner.chart.name));
      return;
    }
    // The call becomes the point of return.
    const std::size_t edges = chart.transitions.size();
    const std::vector<int> vertices = put(inner, call, {}, false);
    chart.vertices[call].kind = VertexKind::Junction;
    for (std::size_t i = 0; i < vertices.size(); ++i) {
      const VertexKind kind = inner.chart.vertices[i].kind;
      if (kind != VertexKind::Initial && kind != VertexKind::Final) continue;
      Statechart::Vertex& vertex = chart.vertices[vertices[i]];
      vertex.kind = VertexKind::Junction;
      vertex.duration.reset();
      vertex.population = {};
      for (std::size_t e = 0; e < edges && kind == VertexKind::Initial; ++e) {
        if (chart.transitions[e].target == call) chart.transitions[e].target = vertices[i];
      }
      if (kind == VertexKind::Initial) continue;
      Statechart::Transition& back = chart.transitions.emplace_back();
      back.source = vertices[i];
      back.target = call;
      back.origin = vertex.origin;
    }
  }

  std::vector<Machine> machines_;
  std::map<std::string, const Machine*> by_id_;
  Names used_;
  std::vector<std::optional<Traffic>> traffic_;
  Names outgoing_;  ///< Signals that only the partners of the machine being copied listen to.
  std::vector<const Machine*> open_;
  std::set<const Machine*> copied_;
  Machine whole_;
  LoadedModel loaded_;
};

}  // namespace

LoadedModel assemble(std::vector<Machine> machines, const Input& input) {
  return Assembly(std::move(machines)).build(input);
}

}  // namespace sojourn::uml
