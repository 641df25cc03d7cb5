#include "editor/tools/ghosts.h"

#include <QPainter>

#include "editor/canvas/arrow_item.h"
#include "editor/net/node_items.h"
#include "editor/theme/theme.h"

namespace sojourn {

void paint_ghost_node(QPainter& painter, QPointF centre, std::optional<Timing> timing,
                      double rotation) {
  painter.save();
  painter.setOpacity(0.4);
  painter.translate(centre);
  painter.rotate(rotation);
  if (timing) {
    Event event;
    event.timing = *timing;
    TransitionItem(event).paint(&painter, nullptr, nullptr);
  } else {
    PlaceItem(Place{}).paint(&painter, nullptr, nullptr);
  }
  painter.restore();
}

void paint_ghost_arc(QPainter& painter, QPolygonF line, bool inhibitor, bool ends_at_node) {
  const auto shorten = [](QPointF& end, QPointF next) {
    QLineF ray(end, next);
    if (ray.length() <= PlaceItem::kRadius) return;
    ray.setLength(PlaceItem::kRadius);
    end = ray.p2();
  };
  shorten(line.first(), line[1]);
  if (ends_at_node) shorten(line.last(), line[line.size() - 2]);
  QPainterPath path;
  path.addPolygon(line);
  ArrowItem arrow(inhibitor ? ArrowItem::Head::Circle : ArrowItem::Head::Arrow);
  arrow.set_path(path);
  arrow.paint_arrow(painter, Theme::current().accent);
}

void paint_target(QPainter& painter, QPointF centre) {
  painter.setPen(QPen(Theme::current().accent, 1.2, Qt::DashLine));
  painter.setBrush(Qt::NoBrush);
  painter.drawEllipse(centre, 27, 27);
}

void paint_grip(QPainter& painter, QPointF end) {
  painter.setPen(QPen(Theme::current().accent, 2));
  painter.setBrush(Qt::NoBrush);
  painter.drawEllipse(end, 9, 9);
}

void paint_arc_handle(QPainter& painter, QPointF centre, QPointF towards) {
  painter.save();
  painter.translate(centre);
  painter.rotate(-QLineF(centre, towards).angle());
  painter.translate(31, 0);
  painter.setPen(Qt::NoPen);
  painter.setBrush(Theme::current().accent);
  painter.drawEllipse(QPointF(), 7.5, 7.5);
  painter.setPen(QPen(Theme::current().on_accent, 1.5, Qt::SolidLine, Qt::RoundCap, Qt::RoundJoin));
  painter.drawLine(QLineF(-3.5, 0, 3.5, 0));
  painter.drawPolyline(QPolygonF{QPointF(0.5, -3), QPointF(3.5, 0), QPointF(0.5, 3)});
  painter.restore();
}

}  // namespace sojourn
