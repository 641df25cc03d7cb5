#pragma once

#include <QLineF>
#include <QRectF>
#include <optional>
#include <vector>

#include "editor/layout/graphviz.h"
#include "solver/model/statechart.h"

namespace sojourn {

struct ChartLayout {
  std::vector<QRectF> vertices;
  std::vector<BoxLayout::Route> transitions;
  std::vector<QLineF> dividers;  ///< Between regions.
};

/// Lays a statechart out from the inside. A composite state whose border no transition crosses is
/// drawn on its own and then is one box; any other is a cluster in the graph around it.
/// Returns nothing if one of these graphs is too much for Graphviz.
std::optional<ChartLayout> lay_out_chart(const Statechart& chart, const Control& control = {});

}  // namespace sojourn
