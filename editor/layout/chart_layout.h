#pragma once

#include <QLineF>
#include <QRectF>
#include <QString>
#include <optional>
#include <vector>

#include "editor/layout/graphviz.h"
#include "solver/model/statechart.h"

namespace sojourn {

struct ChartLayout {
  struct Frame {
    enum class Kind { Lane, Comment, Caption };
    Kind kind = Kind::Comment;
    QRectF box;
    QString text;
  };

  std::vector<QRectF> vertices;
  std::vector<BoxLayout::Route> transitions;
  std::vector<QLineF> dividers;  ///< Between regions.
  std::vector<Frame> frames;
};

/// Whether the vertex is an entry or exit point of a state.
bool lies_on_border(const Statechart& chart, const Statechart::Vertex& vertex);

/// Keeps the export's own geometry if that can be made legible (drawn_layout.h).
///
/// Else lays the statechart out from the inside. A composite state whose border no transition
/// crosses is drawn on its own and then is one box; any other is a cluster in the graph around it.
/// Returns nothing if one of these graphs is too much for Graphviz.
std::optional<ChartLayout> lay_out_chart(const Statechart& chart, const Control& control = {});

}  // namespace sojourn
