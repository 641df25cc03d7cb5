#pragma once

#include <QPolygonF>

#include "editor/layout/chart_layout.h"

namespace sojourn {

// Last touches to a statechart's layout, once its states and transitions are placed.

/// Moves an entry or exit point along its one outer transition to where that crosses the border.
void move_points_to_borders(const Statechart& chart, ChartLayout& layout);
/// Names the entry and exit points, and the nodes of an activity that have no room for a name.
void add_captions(const Statechart& chart, ChartLayout& layout);
/// Sets comments in a column beside the drawing: all, or only those without a box.
void add_loose_comments(const Statechart& chart, ChartLayout& layout, bool boxed_are_placed);

/// How badly a text in this box would hide something: 1 for each state, border or other text that
/// it touches, and less for each line.
double clutter(const Statechart& chart, const ChartLayout& layout, const QRectF& box);

/// Whether the line passes through the box.
bool crosses(const QPolygonF& line, const QRectF& box);

}  // namespace sojourn
