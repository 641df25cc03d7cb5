#include "solver/statespace/chart/hierarchy.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

namespace sojourn::chart {
namespace {

using Kind = Vertex::Kind;

void check_tree(const Statechart& chart) {
  const auto has = [](const auto& list, int i) { return i >= 0 && std::cmp_less(i, list.size()); };
  const auto is_vertex = [&](int index) { return has(chart.vertices, index); };
  const bool is_whole =
      std::ranges::all_of(chart.regions,
                          [&](const auto& r) { return r.owner == kNone || is_vertex(r.owner); }) &&
      std::ranges::all_of(chart.vertices,
                          [&](const auto& v) { return has(chart.regions, v.region); }) &&
      std::ranges::all_of(chart.transitions, [&](const auto& t) {
        return is_vertex(t.source) && is_vertex(t.target);
      });
  if (!is_whole) throw ModelError({}, "the diagram refers to a state or region that it lacks");
  if (chart.vertices.empty()) throw ModelError({}, "the diagram has no states");
  for (const Vertex& vertex : chart.vertices) {
    int depth = 0;
    for (int outer = chart.regions[vertex.region].owner; outer != kNone;
         outer = chart.regions[chart.vertices[outer].region].owner) {
      if (++depth <= Statechart::kMaxDepth) continue;
      throw ModelError(vertex.origin.where,
                       fmt::format("states are nested more than {} deep", Statechart::kMaxDepth));
    }
  }
}

}  // namespace

Hierarchy::Hierarchy(const Statechart& chart)
    : chart_(&chart),
      regions_(chart.vertices.size() + 1),
      members_(chart.regions.size()),
      outgoing_(chart.vertices.size()),
      incoming_(chart.vertices.size()),
      initials_(chart.regions.size(), kNone) {
  check_tree(chart);
  for (int index = 0; index < vertices(); ++index) {
    const int region = region_of(index);
    members_[region].push_back(index);
    codes_.push_back(static_cast<std::int32_t>(members_[region].size()));
    if (is(index, Kind::Initial) && initials_[region] == kNone) initials_[region] = index;
  }
  for (int region = 0; region < regions(); ++region) {
    if (!members_[region].empty()) regions_[owner(region) + 1].push_back(region);
  }
  for (int index = 0; std::cmp_less(index, chart.transitions.size()); ++index) {
    outgoing_[chart.transitions[index].source].push_back(index);
    incoming_[chart.transitions[index].target].push_back(index);
  }
}

bool Hierarchy::is_history(int index) const {
  return is(index, Kind::ShallowHistory) || is(index, Kind::DeepHistory);
}

bool Hierarchy::is_state(int index) const {
  return is(index, Kind::State) || is(index, Kind::Final);
}

bool Hierarchy::passes_on(int index) const {
  return is(index, Kind::Junction) || is(index, Kind::Fork) || is(index, Kind::Join);
}

bool Hierarchy::is_follower(const Transition& transition) const {
  const auto index = static_cast<int>(&transition - chart_->transitions.data());
  return (is(transition.source, Kind::Fork) && outgoing(transition.source).front() != index) ||
         (is(transition.target, Kind::Join) && incoming(transition.target).front() != index);
}

std::vector<int> Hierarchy::sources_of(const Transition& transition) const {
  if (!is(transition.target, Kind::Join)) return {transition.source};
  std::vector<int> all;
  for (const int each : incoming(transition.target))
    all.push_back(chart_->transitions[each].source);
  return all;
}

std::vector<int> Hierarchy::targets_of(const Transition& transition) const {
  if (!is(transition.source, Kind::Fork)) return {transition.target};
  std::vector<int> all;
  for (const int each : outgoing(transition.source))
    all.push_back(chart_->transitions[each].target);
  return all;
}

bool Hierarchy::is_local(const Transition& transition) const {
  return transition.is_local && transition.source != transition.target &&
         contains(transition.source, transition.target);
}

std::span<const int> Hierarchy::resumed_by(int history) const {
  const Vertex& found = vertex(history);
  return found.resumes_all ? regions_of(parent(history)) : std::span(&found.region, 1);
}

int Hierarchy::ancestor_in(int region, int index) const {
  while (index != kNone && region_of(index) != region) index = parent(index);
  return index;
}

bool Hierarchy::contains(int outer, int inner) const {
  return ancestor_in(region_of(outer), inner) == outer;
}

int Hierarchy::common_region(int first, int second) const {
  for (; first != kNone; first = parent(first)) {
    if (ancestor_in(region_of(first), second) != kNone) return region_of(first);
  }
  return kNone;
}

std::string Hierarchy::name(int index) const {
  if (!vertex(index).name.empty()) return vertex(index).name;
  if (is(index, Kind::State)) return "the branches of a fork";
  const std::string outer = parent(index) == kNone ? "" : vertex(parent(index)).name;
  if (is(index, Kind::ShallowHistory)) return outer + "[H]";
  return outer + (is(index, Kind::DeepHistory) ? "[H*]" : "[*]");
}

}  // namespace sojourn::chart
