#include "importers/uml/machine.h"

#include <fmt/core.h>

#include "importers/uml/wording.h"

namespace sojourn::uml {

int Machine::region_of(int state, std::string_view key) {
  const auto [found, is_new] =
      regions_.emplace(std::pair(state, key), static_cast<int>(chart.regions.size()));
  if (is_new) chart.regions.push_back({state});
  first_regions_.emplace(state, found->second);
  return found->second;
}

int Machine::first_region(int state) {
  const auto found = first_regions_.find(state);
  return found == first_regions_.end() ? region_of(state) : found->second;
}

int Machine::add_vertex(std::string_view vertex_id, VertexKind kind, std::string_view name,
                        int region, SourceLocation where) {
  if (chart.vertices.size() >= kMaxDiagramParts) {
    throw ModelError(where, fmt::format("the diagram has more than {} nodes", kMaxDiagramParts));
  }
  const int index = static_cast<int>(chart.vertices.size());
  Statechart::Vertex& vertex = chart.vertices.emplace_back();
  vertex.kind = kind;
  vertex.name = one_line(name);
  vertex.region = region;
  vertex.origin.where = std::move(where);
  vertex_ids.emplace_back(vertex_id);
  if (!vertex_id.empty()) vertices_.emplace(vertex_id, index);
  return index;
}

int Machine::find(std::string_view vertex_id) const {
  const auto found = vertices_.find(vertex_id);
  return found == vertices_.end() ? Statechart::kNone : found->second;
}

void Machine::add_transition(std::string_view transition_id, Statechart::Transition transition) {
  if (chart.transitions.size() >= kMaxDiagramParts) {
    throw ModelError(transition.origin.where,
                     fmt::format("the diagram has more than {} transitions", kMaxDiagramParts));
  }
  transition_ids.emplace_back(transition_id);
  chart.transitions.push_back(std::move(transition));
}

void Machine::add_initial(int region, int target, const SourceLocation& where) {
  Statechart::Transition transition;
  transition.source = add_vertex({}, VertexKind::Initial, {}, region, where);
  transition.target = target;
  transition.origin.where = where;
  add_transition({}, std::move(transition));
}

void Machine::refuse(std::string element, std::string what, SourceLocation where) {
  element = one_line(element);
  if (const int count = ++refusals_[element]; count > 1) element += fmt::format(" ({})", count);
  chart.unsupported.push_back({std::move(element), std::move(what), {std::move(where)}});
}

int parent_of(const Statechart& chart, int vertex) {
  return chart.regions[chart.vertices[vertex].region].owner;
}

bool is_inside(const Statechart& chart, int vertex, int state) {
  for (int depth = 0; vertex != Statechart::kNone && depth <= Statechart::kMaxDepth; ++depth) {
    vertex = parent_of(chart, vertex);
    if (vertex == state) return true;
  }
  return false;
}

}  // namespace sojourn::uml
