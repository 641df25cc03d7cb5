#include "editor/layout/chart_layout.h"

#include <algorithm>
#include <map>

#include "editor/chart/chart_text.h"
#include "editor/layout/chart_trim.h"
#include "editor/layout/drawn_layout.h"
#include "editor/layout/region_packing.h"
#include "editor/theme/text.h"

namespace sojourn {
namespace {

constexpr int kNoPart = Statechart::kNone;
constexpr std::size_t kMaxChartElements = 5000;

/// Some of a chart's parts, placed relative to each other.
struct Fragment {
  std::map<int, QRectF> vertices;
  std::map<int, BoxLayout::Route> transitions;
  std::vector<QLineF> dividers;
  std::map<int, QRectF> lanes;
  QSizeF size;

  void add(const Fragment& other, QPointF offset) {
    for (const auto& [index, box] : other.vertices) vertices[index] = box.translated(offset);
    for (const auto& [index, route] : other.transitions) {
      transitions[index] = {route.path.translated(offset), route.label.translated(offset)};
    }
    for (const auto& [index, box] : other.lanes) lanes[index] = box.translated(offset);
    for (const QLineF& line : other.dividers) dividers.push_back(line.translated(offset));
  }
};

/// One call of Graphviz, and what its nodes and clusters stand for.
struct Level {
  BoxGraph graph;
  std::map<int, int> nodes;         ///< By vertex; for a cluster, the node that its edges aim at.
  std::map<int, int> clusters;      ///< By vertex.
  std::map<int, Fragment> insides;  ///< By vertex.
  std::vector<int> region_clusters;
  std::map<int, int> lane_clusters;  ///< By partition.
  /// By edge. The loops of a state share one, or dot would draw them through each other's labels.
  std::vector<std::vector<int>> transitions;
};

QPointF nearest_side(const QRectF& box, QPointF inner) {
  return {inner.x() < box.center().x() ? box.left() : box.right(), inner.y()};
}

class ChartPlanner {
 public:
  ChartPlanner(const Statechart& chart, const Control& control)
      : chart_(chart), control_(control), members_(chart.regions.size()) {
    for (int i = 0; i < std::ssize(chart.regions); ++i)
      regions_[chart.regions[i].owner].push_back(i);
    for (int i = 0; i < std::ssize(chart.vertices); ++i) {
      // dot ranks from the first node on, so the initial one goes first.
      std::vector<int>& members = members_[chart.vertices[i].region];
      const bool initial = chart.vertices[i].kind == Statechart::Vertex::Kind::Initial;
      members.insert(initial ? members.begin() : members.end(), i);
    }
    for (const Statechart::Transition& transition : chart.transitions) {
      open_borders(transition.source, transition.target);
      open_borders(transition.target, transition.source);
    }
  }

  std::optional<ChartLayout> plan() {
    const Fragment whole = is_open_[kNoPart] ? level_of(regions_[kNoPart]) : inside_of(kNoPart, 0);
    if (failed_) return std::nullopt;
    ChartLayout layout;
    layout.vertices.resize(chart_.vertices.size());
    layout.transitions.resize(chart_.transitions.size());
    for (const auto& [index, box] : whole.vertices) layout.vertices[index] = box;
    for (const auto& [index, route] : whole.transitions) layout.transitions[index] = route;
    layout.dividers = whole.dividers;
    for (const auto& [index, box] : whole.lanes)
      layout.frames.push_back({ChartLayout::Frame::Kind::Lane, box, lane_title(index)});
    return layout;
  }

 private:
  [[nodiscard]] int parent(int vertex) const {
    return chart_.regions[chart_.vertices[vertex].region].owner;
  }

  [[nodiscard]] QString lane_title(int lane) const {
    return shortened(to_qt(chart_.lanes[lane].name), 40);
  }

  [[nodiscard]] bool within_region(int vertex, int region) const {
    while (vertex != kNoPart && chart_.vertices[vertex].region != region) vertex = parent(vertex);
    return vertex != kNoPart;
  }

  [[nodiscard]] bool within_state(int vertex, int state) const {
    while (vertex != kNoPart && vertex != state) vertex = parent(vertex);
    return vertex == state;
  }

  /// Marks the states that a transition leaves a region of, on its way from one end to the other.
  void open_borders(int end, int other) {
    while (end != kNoPart && !within_region(other, chart_.vertices[end].region)) {
      end = parent(end);
      is_open_[end] = true;
    }
  }

  Fragment inside_of(int state, double least_width) {
    std::vector<Fragment> parts;
    std::vector<QSizeF> sizes;
    for (const int region : regions_[state]) {
      if (members_[region].empty()) continue;
      parts.push_back(level_of({region}));
      sizes.push_back(parts.back().size);
    }
    const RegionPacking packing = pack_regions(sizes, least_width);
    Fragment inside;
    inside.size = packing.size;
    inside.dividers = packing.dividers;
    for (std::size_t i = 0; i < parts.size(); ++i) inside.add(parts[i], packing.corners[i]);
    return inside;
  }

  static int add_cluster(Level& level, QSizeF heading, int outer) {
    level.graph.clusters.push_back({heading, outer});
    return static_cast<int>(level.graph.clusters.size()) - 1;
  }

  void add_regions(Level& level, const std::vector<int>& regions, int outer) {
    for (const int region : regions) {
      int cluster = outer;
      if (regions.size() > 1 && !members_[region].empty()) {
        cluster = add_cluster(level, {0, 0}, outer);
        level.region_clusters.push_back(cluster);
      }
      for (const int vertex : members_[region]) add_vertex(level, vertex, cluster);
    }
  }

  void add_vertex(Level& level, int index, int cluster) {
    const Statechart::Vertex& vertex = chart_.vertices[index];
    if (vertex.lane >= 0 && vertex.lane < std::ssize(chart_.lanes) && cluster == BoxGraph::kTop) {
      if (!level.lane_clusters.contains(vertex.lane)) {
        level.lane_clusters[vertex.lane] =
            add_cluster(level, text_size(lane_title(vertex.lane), state_font()), cluster);
      }
      cluster = level.lane_clusters[vertex.lane];
    }
    const QSizeF size = symbol_size(chart_, index);
    BoxGraph::Node node{
        size, size.width() == size.height() && vertex.kind != Statechart::Vertex::Kind::State,
        cluster};
    if (is_open_[index]) {
      node = {{1, 1}, true, add_cluster(level, state_heading(chart_, index), cluster)};
      level.clusters[index] = node.cluster;
      add_regions(level, regions_[index], node.cluster);
    } else if (std::ranges::any_of(regions_[index], [&](int r) { return !members_[r].empty(); })) {
      const QSizeF heading = state_heading(chart_, index);
      level.insides[index] = inside_of(index, heading.width());
      node.size = level.insides[index].size + QSizeF(0, heading.height());
    }
    level.nodes[index] = static_cast<int>(level.graph.nodes.size());
    level.graph.nodes.push_back(node);
  }

  /// Never empty for a transition between states, which keeps two unlabelled ones apart.
  [[nodiscard]] QSizeF label_room(int transition) const {
    const Statechart::Transition& arrow = chart_.transitions[transition];
    const QSizeF text = text_size(transition_text(arrow), chart_label_font());
    const bool initial = chart_.vertices[arrow.source].kind == Statechart::Vertex::Kind::Initial;
    return initial ? text : text + QSizeF(2, 6);
  }

  void add_edges(Level& level) const {
    std::map<int, std::size_t> loops;
    const auto border = [&](int end, int other) {
      return level.clusters.contains(end) && !within_state(other, end) ? level.clusters[end]
                                                                       : BoxGraph::kTop;
    };
    for (int i = 0; i < std::ssize(chart_.transitions); ++i) {
      const Statechart::Transition& arrow = chart_.transitions[i];
      if (arrow.is_internal || !level.nodes.contains(arrow.source) ||
          !level.nodes.contains(arrow.target))
        continue;
      std::size_t edge = level.transitions.size();
      if (arrow.source == arrow.target) edge = loops.try_emplace(arrow.source, edge).first->second;
      if (edge == level.transitions.size()) {
        level.graph.edges.push_back({level.nodes[arrow.source],
                                     level.nodes[arrow.target],
                                     {0, 0},
                                     border(arrow.source, arrow.target),
                                     border(arrow.target, arrow.source)});
        level.transitions.emplace_back();
      }
      level.transitions[edge].push_back(i);
      const QSizeF room = label_room(i);
      QSizeF& label = level.graph.edges[edge].label;
      label = {std::max(label.width(), room.width()), label.height() + room.height()};
    }
  }

  /// Graphviz cannot join a cluster to what lies within it, so such a route is led to the border.
  void reach_borders(const Level& level, int transition, Fragment& fragment) const {
    const Statechart::Transition& arrow = chart_.transitions[transition];
    QPainterPath& path = fragment.transitions[transition].path;
    if (level.clusters.contains(arrow.source) && within_state(arrow.target, arrow.source)) {
      QPainterPath longer(nearest_side(fragment.vertices[arrow.source], path.elementAt(0)));
      longer.connectPath(path);
      path = longer;
    }
    if (level.clusters.contains(arrow.target) && within_state(arrow.source, arrow.target)) {
      path.lineTo(nearest_side(fragment.vertices[arrow.target], path.currentPosition()));
    }
  }

  Fragment level_of(const std::vector<int>& regions) {
    Level level;
    level.graph.rank_gap = 26;
    level.graph.node_gap = 24;
    add_regions(level, regions, BoxGraph::kTop);
    add_edges(level);
    const std::optional<BoxLayout> layout =
        failed_ ? std::nullopt : lay_out_boxes(level.graph, control_);
    Fragment fragment;
    if (!layout) {
      failed_ = true;
      return fragment;
    }
    fragment.size = layout->size;
    for (const auto& [vertex, node] : level.nodes) fragment.vertices[vertex] = layout->nodes[node];
    for (const auto& [vertex, cluster] : level.clusters) {
      fragment.vertices[vertex] = layout->clusters[cluster];
    }
    for (const auto& [vertex, inside] : level.insides) {
      fragment.add(inside,
                   fragment.vertices[vertex].bottomLeft() - QPointF(0, inside.size.height()));
    }
    for (const auto& [lane, cluster] : level.lane_clusters)
      fragment.lanes[lane] = layout->clusters[cluster];
    for (const int cluster : level.region_clusters) {
      const QPolygonF corners(layout->clusters[cluster]);
      for (int i = 0; i < 4; ++i) fragment.dividers.emplace_back(corners[i], corners[i + 1]);
    }
    for (std::size_t i = 0; i < level.transitions.size(); ++i) {
      QPointF corner = layout->routes[i].label.topLeft();
      for (const int transition : level.transitions[i]) {
        const QRectF label(corner, label_room(transition));
        corner = label.bottomLeft();
        fragment.transitions[transition] = {layout->routes[i].path, label};
        reach_borders(level, transition, fragment);
      }
    }
    return fragment;
  }

  const Statechart& chart_;
  const Control& control_;
  std::vector<std::vector<int>> members_;    ///< By region.
  std::map<int, std::vector<int>> regions_;  ///< By owner.
  std::map<int, bool> is_open_;              ///< By owner.
  bool failed_ = false;
};

}  // namespace

bool lies_on_border(const Statechart& chart, const Statechart::Vertex& vertex) {
  using Kind = Statechart::Vertex::Kind;
  return (vertex.kind == Kind::EntryPoint || vertex.kind == Kind::ExitPoint) &&
         chart.regions[vertex.region].owner != Statechart::kNone;
}

std::optional<ChartLayout> lay_out_chart(const Statechart& chart, const Control& control) {
  if (chart.vertices.size() + chart.transitions.size() > kMaxChartElements) return std::nullopt;
  std::optional<ChartLayout> layout = lay_out_as_drawn(chart, control);
  if (layout || chart.vertices.empty()) return layout;
  layout = ChartPlanner(chart, control).plan();
  if (!layout) return layout;
  move_points_to_borders(chart, *layout);
  add_captions(chart, *layout);
  add_loose_comments(chart, *layout, false);
  return layout;
}

}  // namespace sojourn
