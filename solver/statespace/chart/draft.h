#pragma once

#include <string>
#include <vector>

#include "solver/statespace/chart/hierarchy.h"

namespace sojourn::chart {

/// A statechart that is being rewritten. Unlike a Hierarchy it keeps no tables, so it is never out
/// of date. Vertices and transitions are only ever added, and keep their indices.
class Draft {
 public:
  explicit Draft(Statechart& edited) : chart(edited) {}

  [[nodiscard]] int size() const { return static_cast<int>(chart.vertices.size()); }
  [[nodiscard]] Vertex& vertex(int index) const { return chart.vertices[index]; }
  [[nodiscard]] Transition& arrow(int index) const { return chart.transitions[index]; }
  [[nodiscard]] int parent(int index) const { return chart.regions[vertex(index).region].owner; }

  [[nodiscard]] std::vector<int> ins(int index) const { return ending(&Transition::target, index); }
  [[nodiscard]] std::vector<int> outs(int index) const {
    return ending(&Transition::source, index);
  }
  /// One end of each of the transitions.
  [[nodiscard]] std::vector<int> ends(const std::vector<int>& arrows, int Transition::*end) const;

  /// As in Hierarchy.
  [[nodiscard]] int ancestor_in(int region, int index) const;
  [[nodiscard]] int common_region(const std::vector<int>& vertices) const;
  /// Whether each two of them lie in different regions of one state.
  [[nodiscard]] bool are_concurrent(const std::vector<int>& vertices) const;

  int add_region(int owner);
  /// It has the origin of the vertex `like`.
  int add_vertex(Vertex::Kind kind, const std::string& name, int region, int like);
  int add_arrow(int source, int target);

  Statechart& chart;

 private:
  [[nodiscard]] std::vector<int> ending(int Transition::*end, int index) const;
};

}  // namespace sojourn::chart
