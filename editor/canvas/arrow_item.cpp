#include "editor/canvas/arrow_item.h"

#include <QPainter>
#include <algorithm>
#include <utility>

#include "editor/theme/theme.h"

namespace sojourn {

void ArrowItem::set_path(const QPainterPath& path) {
  constexpr double kHeadLength = 9;
  prepareGeometryChange();
  path_ = path;
  head_.clear();
  const QPointF tip = path.currentPosition();
  const double before_head = std::max(0.0, path.length() - kHeadLength);
  QLineF axis(tip, path.pointAtPercent(std::clamp(path.percentAtLength(before_head), 0.0, 1.0)));
  if (axis.length() > 0) {
    axis.setLength(kHeadLength);
    const QPointF side = QPointF(axis.dy(), -axis.dx()) * 0.38;
    if (head_kind_ == Head::Circle) {
      head_.addEllipse(axis.center(), kHeadLength / 2, kHeadLength / 2);
    } else {
      head_.addPolygon(QPolygonF{tip, axis.p2() + side, axis.p2() - side, tip});
    }
  }
  bounds_ = path.controlPointRect().adjusted(-kHeadLength, -kHeadLength, kHeadLength, kHeadLength);
}

void ArrowItem::set_head(Head head) {
  if (std::exchange(head_kind_, head) != head) set_path(path_);
}

QPainterPath ArrowItem::shape() const {
  QPainterPathStroker stroker;
  stroker.setWidth(10);
  return stroker.createStroke(path_);
}

void ArrowItem::paint(QPainter* painter, const QStyleOptionGraphicsItem* /*option*/,
                      QWidget* /*widget*/) {
  paint_arrow(*painter, Theme::current().ink);
}

void ArrowItem::paint_arrow(QPainter& painter, const QColor& ink) const {
  painter.setPen(QPen(ink, 1.2, Qt::SolidLine, Qt::FlatCap, Qt::RoundJoin));
  painter.setBrush(Qt::NoBrush);
  painter.drawPath(path_);
  painter.setBrush(head_kind_ == Head::Circle ? Theme::current().surface : ink);
  painter.drawPath(head_);
}

}  // namespace sojourn
