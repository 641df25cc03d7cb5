#pragma once

#include <QPointF>
#include <QRectF>

#include "editor/document/document.h"

namespace sojourn {

// Edits of geometry alone. The net must be laid out.

inline QPointF to_qt(Point point) {
  return {point.x, point.y};
}
/// To a hundredth of a unit, so that files hold no noise from rounding.
Point to_point(QPointF point);

/// For a place or a transition.
Placement& placement_of(Model& net, ItemRef node);
/// A node's centre, or a note's corner.
QPointF position_of(const Model& net, ItemRef item);
/// The nodes and notes among the items.
std::vector<ItemRef> positioned(const Selection& items);
/// Of their positions.
QRectF bounds_of(const Model& net, const Selection& items);
/// The items, and the arcs both of whose ends are among them.
Selection with_inner_arcs(const Model& net, Selection items);

/// An arc moves its bend points.
void move_items(Model& net, const Selection& items, QPointF by);
/// Turns each transition about its own centre, clockwise.
void rotate_items(Model& net, const Selection& items, double degrees);
/// Removes the bend points of arcs, and puts the labels of nodes back in their usual spot.
void straighten_items(Model& net, const Selection& items);

enum class Alignment { Left, Centre, Right, Top, Middle, Bottom };
void align_items(Model& net, const Selection& items, Alignment alignment);
/// Spaces them evenly between the outermost two.
void distribute_items(Model& net, const Selection& items, Qt::Orientation orientation);

}  // namespace sojourn
