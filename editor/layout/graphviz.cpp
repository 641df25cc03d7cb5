#include "editor/layout/graphviz.h"

#include <gvc.h>

#include <QString>
#include <QTextStream>
#include <cmath>
#include <memory>
#include <mutex>
#include <span>
#include <string>

namespace sojourn {
namespace {

constexpr double kPointsPerInch = 72;

/// An empty label of a given size, which spares Graphviz from measuring text.
QString spacer(QSizeF size) {
  return QString(R"(<<table border="0" cellpadding="0" cellspacing="0" fixedsize="true" )"
                 R"(width="%1" height="%2"><tr><td></td></tr></table>>)")
      .arg(std::ceil(size.width()) + 8)
      .arg(std::ceil(size.height()) + 6);
}

void write_cluster(QTextStream& dot, const BoxGraph& graph, int cluster) {
  for (std::size_t i = 0; i < graph.nodes.size(); ++i) {
    const BoxGraph::Node& node = graph.nodes[i];
    if (node.cluster != cluster) continue;
    dot << 'n' << i << "[shape=" << (node.round ? "ellipse" : "box")
        << ",width=" << node.size.width() / kPointsPerInch
        << ",height=" << node.size.height() / kPointsPerInch << "];";
  }
  for (std::size_t i = 0; i < graph.clusters.size(); ++i) {
    if (graph.clusters[i].parent != cluster) continue;
    dot << "subgraph cluster" << i << "{margin=14;label=" << spacer(graph.clusters[i].heading)
        << ';';
    write_cluster(dot, graph, static_cast<int>(i));
    dot << '}';
  }
}

QByteArray to_dot(const BoxGraph& graph) {
  QString text;
  QTextStream dot(&text);
  dot << "digraph{compound=true;nslimit=20;nslimit1=20;rankdir="
      << (graph.left_to_right ? "LR" : "TB") << ";ranksep=" << graph.rank_gap / kPointsPerInch
      << ";nodesep=" << graph.node_gap / kPointsPerInch
      << R"(;node[label="",fixedsize=true];edge[dir=none];)";
  write_cluster(dot, graph, BoxGraph::kTop);
  for (std::size_t i = 0; i < graph.edges.size(); ++i) {
    const BoxGraph::Edge& edge = graph.edges[i];
    dot << 'n' << edge.from << "->n" << edge.to << "[key=e" << i;
    if (!edge.label.isEmpty()) dot << ",label=" << spacer(edge.label);
    if (edge.from_cluster != BoxGraph::kTop) dot << ",ltail=cluster" << edge.from_cluster;
    if (edge.to_cluster != BoxGraph::kTop) dot << ",lhead=cluster" << edge.to_cluster;
    dot << "];";
  }
  dot << '}';
  return text.toLatin1();
}

/// Reads a finished layout, turning Graphviz's y axis downwards.
class LayoutReader {
 public:
  explicit LayoutReader(Agraph_t* root) : root_(root), bounds_(GD_bb(root)) {}

  [[nodiscard]] BoxLayout read(const BoxGraph& graph) const {
    BoxLayout layout;
    layout.size = box(bounds_).size();
    for (std::size_t i = 0; i < graph.nodes.size(); ++i) {
      layout.nodes.push_back(around(ND_coord(node(i)), graph.nodes[i].size));
    }
    std::vector<Agraph_t*> clusters;
    for (const BoxGraph::Cluster& cluster : graph.clusters) {
      Agraph_t* parent = cluster.parent == BoxGraph::kTop ? root_ : clusters[cluster.parent];
      std::string name = "cluster" + std::to_string(clusters.size());
      clusters.push_back(agsubg(parent, name.data(), 0));
      layout.clusters.push_back(box(GD_bb(clusters.back())));
    }
    for (const BoxGraph::Edge& edge : graph.edges) {
      layout.routes.push_back(route(edge, layout.routes.size()));
    }
    return layout;
  }

 private:
  [[nodiscard]] Agnode_t* node(std::size_t index) const {
    std::string name = "n" + std::to_string(index);
    return agnode(root_, name.data(), 0);
  }

  [[nodiscard]] QPointF point(pointf at) const {
    return {at.x - bounds_.LL.x, bounds_.UR.y - at.y};
  }

  [[nodiscard]] QRectF box(boxf corners) const {
    return QRectF(point(corners.LL), point(corners.UR)).normalized();
  }

  [[nodiscard]] QRectF around(pointf centre, QSizeF size) const {
    return {point(centre) - QPointF(size.width(), size.height()) / 2, size};
  }

  [[nodiscard]] BoxLayout::Route route(const BoxGraph::Edge& wanted, std::size_t index) const {
    std::string key = "e" + std::to_string(index);
    Agedge_t* edge = agedge(root_, node(wanted.from), node(wanted.to), key.data(), 0);
    BoxLayout::Route found;
    if (const splines* curves = ED_spl(edge); curves != nullptr && curves->size > 0) {
      const std::span points(curves->list->list, static_cast<std::size_t>(curves->list->size));
      found.path.moveTo(point(points[0]));
      for (std::size_t i = 1; i + 2 < points.size(); i += 3) {
        found.path.cubicTo(point(points[i]), point(points[i + 1]), point(points[i + 2]));
      }
    } else {
      // dot sometimes gives up on an edge between clusters.
      found.path.moveTo(point(ND_coord(node(wanted.from))));
      found.path.lineTo(point(ND_coord(node(wanted.to))));
    }
    if (const textlabel_t* label = ED_label(edge)) found.label = around(label->pos, wanted.label);
    return found;
  }

  Agraph_t* root_;
  boxf bounds_;
};

}  // namespace

std::optional<BoxLayout> lay_out_boxes(const BoxGraph& graph) {
  if (graph.nodes.empty())
    return BoxLayout{.nodes = {}, .clusters = {}, .routes = {}, .size = {0, 0}};
  if (graph.nodes.size() + graph.edges.size() > kMaxGraphvizElements) return std::nullopt;
  const QByteArray dot = to_dot(graph);

  // Graphviz keeps its state in globals.
  static std::mutex mutex;
  const std::scoped_lock lock(mutex);
  static GVC_t* const context = gvContext();
  agseterr(AGMAX);
  const std::unique_ptr<Agraph_t, decltype(&agclose)> root(agmemread(dot.constData()), &agclose);
  if (!root) return std::nullopt;
  std::optional<BoxLayout> layout;
  if (gvLayout(context, root.get(), "dot") == 0) layout = LayoutReader(root.get()).read(graph);
  gvFreeLayout(context, root.get());
  return layout;
}

}  // namespace sojourn
