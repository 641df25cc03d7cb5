#include "editor/layout/graphviz.h"

#include <QDeadlineTimer>
#include <QJsonArray>
#include <QJsonDocument>
#include <QJsonObject>
#include <QProcess>
#include <QTextStream>
#include <cmath>
#include <map>

#include "solver/expression/diagnostic.h"

namespace sojourn {
namespace {

constexpr double kPointsPerInch = 72;
constexpr int kDotPatienceMs = 20'000;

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

QByteArray to_dot(const BoxGraph& graph, const char* attributes) {
  QString text;
  QTextStream dot(&text);
  dot << "digraph{" << attributes
      << "compound=true;nslimit=20;nslimit1=20;rankdir=" << (graph.left_to_right ? "LR" : "TB")
      << ";ranksep=" << graph.rank_gap / kPointsPerInch
      << ";nodesep=" << graph.node_gap / kPointsPerInch
      << R"(;node[label="",fixedsize=true];edge[dir=none];)";
  write_cluster(dot, graph, BoxGraph::kTop);
  for (std::size_t i = 0; i < graph.edges.size(); ++i) {
    const BoxGraph::Edge& edge = graph.edges[i];
    dot << 'n' << edge.from << "->n" << edge.to << "[id=e" << i;
    if (!edge.label.isEmpty()) dot << ",label=" << spacer(edge.label);
    if (edge.from_cluster != BoxGraph::kTop) dot << ",ltail=cluster" << edge.from_cluster;
    if (edge.to_cluster != BoxGraph::kTop) dot << ",lhead=cluster" << edge.to_cluster;
    dot << "];";
  }
  dot << '}';
  return text.toLatin1();
}

/// dot's JSON output; nothing if it crashed, failed or took too long.
std::optional<QJsonObject> run_dot(const QByteArray& input, const Control& control) {
  control.poll();
  QProcess dot;
  dot.setStandardErrorFile(QProcess::nullDevice());
  dot.start("dot", {"-Tjson0"});
  if (!dot.waitForStarted()) {
    throw LimitError("Automatic layout needs the program `dot`, from the package graphviz.");
  }
  dot.write(input);
  dot.closeWriteChannel();
  const QDeadlineTimer deadline(kDotPatienceMs);
  while (dot.state() != QProcess::NotRunning && !dot.waitForFinished(50)) {
    if (deadline.hasExpired() || (control.cancelled && control.cancelled())) dot.kill();
  }
  control.poll();
  const QJsonObject output = QJsonDocument::fromJson(dot.readAllStandardOutput()).object();
  if (dot.exitStatus() != QProcess::NormalExit || dot.exitCode() != 0 || output.isEmpty()) {
    return std::nullopt;
  }
  return output;
}

/// Reads a finished layout, turning Graphviz's y axis downwards.
class LayoutReader {
 public:
  explicit LayoutReader(const QJsonObject& output) {
    bounds_ = points(output["bb"]).boundingRect();
    origin_ = bounds_.topLeft();
    for (const auto& object : output["objects"].toArray()) {
      parts_[object.toObject()["name"].toString()] = object.toObject();
    }
    for (const auto& edge : output["edges"].toArray()) {
      parts_[edge.toObject()["id"].toString()] = edge.toObject();
    }
  }

  [[nodiscard]] BoxLayout read(const BoxGraph& graph) const {
    BoxLayout layout;
    layout.size = bounds_.size();
    for (std::size_t i = 0; i < graph.nodes.size(); ++i) {
      layout.nodes.push_back(around(attribute("n", i, "pos").value(0), graph.nodes[i].size));
    }
    for (std::size_t i = 0; i < graph.clusters.size(); ++i) {
      layout.clusters.push_back(attribute("cluster", i, "bb").boundingRect());
    }
    for (std::size_t i = 0; i < graph.edges.size(); ++i) {
      layout.routes.push_back(route(graph.edges[i], i, layout.nodes));
    }
    return layout;
  }

 private:
  static QRectF around(QPointF centre, QSizeF size) {
    return {centre - QPointF(size.width(), size.height()) / 2, size};
  }

  /// From "x,y x,y" or "x,y,x,y".
  [[nodiscard]] QPolygonF points(const QJsonValue& text) const {
    const QStringList numbers = text.toString().replace(',', ' ').split(' ', Qt::SkipEmptyParts);
    QPolygonF found;
    for (qsizetype i = 0; i + 1 < numbers.size(); i += 2) {
      found << QPointF(numbers[i].toDouble(), -numbers[i + 1].toDouble()) - origin_;
    }
    return found;
  }

  [[nodiscard]] QPolygonF attribute(const char* kind, std::size_t index, const char* name) const {
    const auto part = parts_.find(kind + QString::number(index));
    return part == parts_.end() ? QPolygonF() : points(part->second.value(name));
  }

  [[nodiscard]] BoxLayout::Route route(const BoxGraph::Edge& edge, std::size_t index,
                                       const std::vector<QRectF>& nodes) const {
    BoxLayout::Route found;
    if (const QPolygonF curve = attribute("e", index, "pos"); curve.size() >= 4) {
      found.path.moveTo(curve[0]);
      for (qsizetype i = 1; i + 2 < curve.size(); i += 3) {
        found.path.cubicTo(curve[i], curve[i + 1], curve[i + 2]);
      }
    } else {
      // dot sometimes gives up on an edge between clusters.
      found.path.moveTo(nodes[edge.from].center());
      found.path.lineTo(nodes[edge.to].center());
    }
    const QPointF middle = found.path.boundingRect().center();
    found.label = around(attribute("e", index, "lp").value(0, middle), edge.label);
    return found;
  }

  QRectF bounds_;
  QPointF origin_;
  std::map<QString, QJsonObject> parts_;  ///< Nodes, clusters and edges, by name.
};

}  // namespace

std::optional<BoxLayout> lay_out_boxes(const BoxGraph& graph, const Control& control) {
  if (graph.nodes.empty()) {
    return BoxLayout{.nodes = {}, .clusters = {}, .routes = {}, .size = {0, 0}};
  }
  if (graph.nodes.size() + graph.edges.size() > kMaxGraphvizElements) return std::nullopt;
  // A graph that trips one of dot's ways to rank and to route seldom trips the others.
  for (const char* attributes : {"", "newrank=true;", "splines=line;remincross=false;"}) {
    if (const auto output = run_dot(to_dot(graph, attributes), control)) {
      return LayoutReader(*output).read(graph);
    }
    if (graph.clusters.empty()) break;
  }
  return std::nullopt;
}

}  // namespace sojourn
