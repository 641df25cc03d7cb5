#include "editor/layout/net_layout.h"

#include <QLineF>
#include <algorithm>
#include <cmath>
#include <map>

#include "editor/layout/graphviz.h"
#include "editor/layout/label_placement.h"
#include "editor/layout/segments.h"

namespace sojourn {
namespace {

constexpr double kNodeRoom = 44;
constexpr double kGridStep = 110;
constexpr double kClearance = 30;
constexpr double kBendTolerance = 14;

/// Douglas and Peucker's simplification of the points strictly between `first` and `last`.
void add_bends(const QPolygonF& points, qsizetype first, qsizetype last,
               std::vector<Point>& bends) {
  qsizetype farthest = first;
  double greatest = kBendTolerance;
  for (qsizetype i = first + 1; i < last; ++i) {
    if (const double off = distance_to({points[first], points[last]}, points[i]); off > greatest) {
      greatest = off;
      farthest = i;
    }
  }
  if (farthest == first) return;
  add_bends(points, first, farthest, bends);
  bends.push_back({std::round(points[farthest].x()), std::round(points[farthest].y())});
  add_bends(points, farthest, last, bends);
}

/// None if a straight arc passes all other nodes; else a few that follow Graphviz's curve.
std::vector<Point> bends_of(const BoxGraph::Edge& edge, const QPainterPath& curve,
                            const std::vector<QRectF>& nodes) {
  const QLineF straight(nodes[edge.from].center(), nodes[edge.to].center());
  const auto near = std::count_if(nodes.begin(), nodes.end(), [&](const QRectF& node) {
    return distance_to(straight, node.center()) < kClearance;
  });
  std::vector<Point> bends;
  if (near <= 2) return bends;
  constexpr int kSamples = 40;
  QPolygonF points{straight.p1()};
  for (int i = 1; i < kSamples; ++i) points << curve.pointAtPercent(double(i) / kSamples);
  points << straight.p2();
  add_bends(points, 0, kSamples, bends);
  return bends;
}

/// Rows that wind back and forth in depth-first order, so that most arcs stay short.
std::vector<QRectF> grid_of(const BoxGraph& graph) {
  const int count = static_cast<int>(graph.nodes.size());
  const int columns = static_cast<int>(std::ceil(std::sqrt(count)));
  std::vector<std::vector<int>> successors(count);
  for (const BoxGraph::Edge& edge : graph.edges) successors[edge.from].push_back(edge.to);
  std::vector<QRectF> boxes(count);
  std::vector<int> pending;
  for (int node = count - 1; node >= 0; --node) pending.push_back(node);
  for (int placed = 0; !pending.empty();) {
    const int node = pending.back();
    pending.pop_back();
    if (!boxes[node].isNull()) continue;
    const int row = placed / columns;
    const int column = row % 2 == 0 ? placed % columns : columns - 1 - placed % columns;
    boxes[node] = QRectF(column * kGridStep, row * kGridStep, kNodeRoom, kNodeRoom);
    ++placed;
    pending.insert(pending.end(), successors[node].begin(), successors[node].end());
  }
  return boxes;
}

}  // namespace

bool is_laid_out(const Model& net) {
  const auto placed = [](const auto& node) { return node.placement.has_value(); };
  return std::all_of(net.places.begin(), net.places.end(), placed) &&
         std::all_of(net.events.begin(), net.events.end(), placed);
}

Model lay_out_net(Model net, const Control& control) {
  BoxGraph graph;
  graph.left_to_right = true;
  graph.rank_gap = 52;
  graph.node_gap = 56;
  std::vector<std::optional<Placement>*> loose;
  std::map<std::string, int> index;
  double top = 0;
  const auto add_node = [&](auto& node) {
    if (node.placement) {
      top = std::max(top, node.placement->centre.y + kGridStep);
      return;
    }
    index.emplace(node.name, static_cast<int>(loose.size()));
    loose.push_back(&node.placement);
    graph.nodes.push_back({.size = {kNodeRoom, kNodeRoom}, .round = true});
  };
  std::for_each(net.places.begin(), net.places.end(), add_node);
  std::for_each(net.events.begin(), net.events.end(), add_node);

  std::vector<Arc*> arcs;
  for (Arc& arc : net.arcs) {
    if (!index.contains(arc.from) || !index.contains(arc.to)) continue;
    graph.edges.push_back({.from = index[arc.from], .to = index[arc.to], .label = {}});
    arcs.push_back(&arc);
  }

  const std::optional<BoxLayout> layout = lay_out_boxes(graph, control);
  const std::vector<QRectF> boxes = layout ? layout->nodes : grid_of(graph);
  for (std::size_t i = 0; i < loose.size(); ++i) {
    const QPointF centre = boxes[i].center();
    loose[i]->emplace().centre = {std::round(centre.x()), std::round(centre.y() + top)};
  }
  for (std::size_t i = 0; layout && i < arcs.size(); ++i) {
    arcs[i]->bends = bends_of(graph.edges[i], layout->routes[i].path, boxes);
    for (Point& bend : arcs[i]->bends) bend.y += top;
  }
  std::set<std::string> placed;
  for (const auto& [name, number] : index) placed.insert(name);
  move_labels_off_arcs(net, placed);
  return net;
}

Model lay_out_anew(Model net, const Control& control) {
  constexpr double kLineHeight = 16;
  for (Place& place : net.places) place.placement.reset();
  for (Event& event : net.events) event.placement.reset();
  for (Arc& arc : net.arcs) arc.bends.clear();
  net = lay_out_net(std::move(net), control);
  double bottom = 0;
  for (const Place& place : net.places) bottom = std::max(bottom, place.placement->centre.y);
  for (const Event& event : net.events) bottom = std::max(bottom, event.placement->centre.y);
  for (Note& note : net.notes) {
    note.corner = {0, bottom + kGridStep};
    bottom += kLineHeight * static_cast<double>(2 + std::ranges::count(note.text, '\n'));
  }
  return net;
}

}  // namespace sojourn
