#pragma once

#include <QPolygonF>
#include <optional>

#include "solver/model/model.h"

class QPainter;

namespace sojourn {

// Faint pictures of what a tool is about to make.

/// A transition of that timing, or a place if there is none.
void paint_ghost_node(QPainter& painter, QPointF centre, std::optional<Timing> timing,
                      double rotation = 0);
/// The line runs from centre to centre.
void paint_ghost_arc(QPainter& painter, QPolygonF line, bool inhibitor, bool ends_at_node);
/// Marks the node at which an arc would start or end.
void paint_target(QPainter& painter, QPointF centre);
/// Marks the end of an arc that a drag would move.
void paint_grip(QPainter& painter, QPointF end);
/// A small arrow beside a node, from which an arc can be dragged.
void paint_arc_handle(QPainter& painter, QPointF centre, QPointF towards);

}  // namespace sojourn
