#pragma once

#include <QPainterPath>
#include <QRectF>
#include <optional>
#include <vector>

#include "solver/statespace/control.h"

namespace sojourn {

/// A graph of boxes, to be laid out in ranks. It holds sizes only: no text reaches Graphviz.
struct BoxGraph {
  static constexpr int kTop = -1;

  struct Node {
    QSizeF size;
    bool round = false;
    int cluster = kTop;
  };
  struct Cluster {
    QSizeF heading;     ///< Room to keep at its top.
    int parent = kTop;  ///< An earlier cluster.
  };
  struct Edge {
    int from = 0;
    int to = 0;
    QSizeF label;             ///< Empty for none.
    int from_cluster = kTop;  ///< If set, the edge starts at the border of this cluster.
    int to_cluster = kTop;
  };

  std::vector<Node> nodes;
  std::vector<Cluster> clusters;  ///< Each must contain a node.
  std::vector<Edge> edges;
  bool left_to_right = false;
  double rank_gap = 30;
  double node_gap = 30;
};

/// Everything in the graph's order, within a rectangle whose top left corner is the origin.
struct BoxLayout {
  struct Route {
    QPainterPath path;  ///< From border to border.
    QRectF label;
  };
  std::vector<QRectF> nodes;
  std::vector<QRectF> clusters;
  std::vector<Route> routes;
  QSizeF size;
};

/// With more nodes and edges than this, dot takes too long to wait for.
inline constexpr std::size_t kMaxGraphvizElements = 600;

/// Lays the graph out with Graphviz's dot; nothing if it is too large or dot fails.
/// dot runs as a process of its own, because some graphs with clusters corrupt its memory, and
/// so that it can be stopped. Throws Cancelled, or LimitError if dot is not installed.
std::optional<BoxLayout> lay_out_boxes(const BoxGraph& graph, const Control& control);

}  // namespace sojourn
