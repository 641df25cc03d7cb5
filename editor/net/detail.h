#pragma once

#include <QPainter>
#include <QStyleOptionGraphicsItem>

namespace sojourn {

/// Whether a screen shows the drawing so small that arrow heads and rounded corners cannot be told
/// apart. They would still be most of the cost of drawing a large net. Exports keep all detail.
inline bool is_far_away(const QPainter& painter) {
  return painter.device()->devType() == QInternal::Widget &&
         QStyleOptionGraphicsItem::levelOfDetailFromTransform(painter.worldTransform()) < 0.35;
}

/// From far away it is a hairline, which Qt draws many times faster.
inline QPen outline_pen(const QPainter& painter, const QColor& colour, double width) {
  return {colour, is_far_away(painter) ? 0 : width};
}

}  // namespace sojourn
