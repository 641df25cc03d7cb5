#include "solver/statespace/chart/draft.h"

#include <fmt/core.h>

#include <algorithm>

namespace sojourn::chart {

std::vector<int> Draft::ending(int Transition::*end, int index) const {
  std::vector<int> found;
  for (int i = 0; i < std::ssize(chart.transitions); ++i) {
    if (arrow(i).*end == index) found.push_back(i);
  }
  return found;
}

std::vector<int> Draft::ends(const std::vector<int>& arrows, int Transition::*end) const {
  std::vector<int> found;
  found.reserve(arrows.size());
  for (const int index : arrows) found.push_back(arrow(index).*end);
  return found;
}

int Draft::ancestor_in(int region, int index) const {
  while (index != kNone && vertex(index).region != region) index = parent(index);
  return index;
}

int Draft::common_region(const std::vector<int>& vertices) const {
  for (int outer = vertices.front(); outer != kNone; outer = parent(outer)) {
    const int region = vertex(outer).region;
    if (std::ranges::all_of(vertices, [&](int v) { return ancestor_in(region, v) != kNone; }))
      return region;
  }
  return kNone;
}

bool Draft::are_concurrent(const std::vector<int>& vertices) const {
  for (std::size_t i = 0; i < vertices.size(); ++i) {
    for (std::size_t j = 0; j < i; ++j) {
      const int region = common_region({vertices[i], vertices[j]});
      if (region == kNone) return false;
      const int outer = ancestor_in(region, vertices[i]);
      if (outer != ancestor_in(region, vertices[j]) || outer == vertices[i] || outer == vertices[j])
        return false;
    }
  }
  return true;
}

int Draft::add_region(int owner) {
  chart.regions.push_back({owner});
  return static_cast<int>(chart.regions.size()) - 1;
}

int Draft::add_vertex(Vertex::Kind kind, const std::string& name, int region, int like) {
  Vertex added;
  added.kind = kind;
  added.name = name;
  added.region = region;
  added.origin = vertex(like).origin;
  chart.vertices.push_back(std::move(added));
  return size() - 1;
}

int Draft::add_arrow(int source, int target) {
  Transition& added = chart.transitions.emplace_back();
  added.source = source;
  added.target = target;
  added.origin = vertex(source).origin;
  added.key = fmt::format("{} -> {}", vertex(source).name, vertex(target).name);
  return static_cast<int>(chart.transitions.size()) - 1;
}

}  // namespace sojourn::chart
