#include "editor/net/arc_item.h"

#include <QPainter>
#include <algorithm>
#include <cmath>
#include <utility>

#include "editor/canvas/label_item.h"
#include "editor/net/detail.h"
#include "editor/theme/text.h"

namespace sojourn {
namespace {

QPointF step_towards(QPointF from, QPointF to, double most) {
  const QLineF line(from, to);
  return line.length() > 0 ? line.pointAt(std::min(0.5, most / line.length())) : from;
}

QPainterPath rounded_polyline(const QPolygonF& points, double rounding) {
  QPainterPath path(points.front());
  for (qsizetype i = 1; i + 1 < points.size(); ++i) {
    path.lineTo(step_towards(points[i], points[i - 1], rounding));
    path.quadTo(points[i], step_towards(points[i], points[i + 1], rounding));
  }
  path.lineTo(points.back());
  return path;
}

}  // namespace

void ArcItem::set_arc(const Arc& arc, const NodeItem& from, const NodeItem& to, double bow) {
  if (arc_ == arc && from_ == &from && to_ == &to && bow_ == bow) return;
  arc_ = arc;
  from_ = &from;
  to_ = &to;
  bow_ = bow;
  bends_.clear();
  for (const Point& bend : arc.bends) bends_ << QPointF(bend.x, bend.y);
  set_head(arc.inhibitor ? Head::Circle : Head::Arrow);
  if (arc.multiplicity.empty() || arc.multiplicity.text == "1") {
    delete std::exchange(multiplicity_, nullptr);
  } else {
    const QString text = to_qt(arc.multiplicity.text).simplified();
    if (multiplicity_ == nullptr) {
      multiplicity_ = new LabelItem({}, drawing_font(12), &Theme::accent, this);
    }
    multiplicity_->set_text(shortened(text, 22));
  }
  follow_nodes();
}

void ArcItem::set_selected(bool selected) {
  if (std::exchange(is_selected_, selected) != selected) update();
}

void ArcItem::set_highlight(bool highlight) {
  if (std::exchange(is_highlighted_, highlight) != highlight) update();
}

void ArcItem::paint(QPainter* painter, const QStyleOptionGraphicsItem* /*option*/,
                    QWidget* /*widget*/) {
  const Theme& theme = Theme::current();
  const QColor ink = is_highlighted_ ? theme.warning : (is_selected_ ? theme.accent : theme.ink);
  if (is_far_away(*painter)) {
    painter->setPen(QPen(ink, 0));
    painter->drawPolyline(corners_);
    return;
  }
  if (is_selected_ || is_highlighted_) {
    QColor halo = ink;
    halo.setAlpha(70);
    painter->strokePath(path(), QPen(halo, 5, Qt::SolidLine, Qt::FlatCap));
  }
  paint_arrow(*painter, ink);
  if (!is_selected_) return;
  painter->setBrush(theme.surface);
  for (const QPointF bend : bends_) painter->drawEllipse(bend, 4, 4);
}

void ArcItem::follow_nodes() {
  QPolygonF points = bends_;
  const QLineF direct(from_->pos(), to_->pos());
  if (points.isEmpty() && bow_ != 0 && direct.length() > 0) {
    points << direct.center() + QPointF(direct.dy(), -direct.dx()) * bow_ / direct.length();
  }
  const QPointF start = from_->border_towards(points.isEmpty() ? to_->pos() : points.front());
  const QPointF end = to_->border_towards(points.isEmpty() ? from_->pos() : points.back());
  points.prepend(start);
  points.append(end);
  corners_ = points;
  set_path(rounded_polyline(points, bends_.isEmpty() ? 60 : 18));

  if (multiplicity_ == nullptr) return;
  const QPointF left = QLineF::fromPolar(1, path().angleAtPercent(0.5) + 90).p2();
  const QSizeF size = multiplicity_->boundingRect().size();
  const double reach = (std::abs(left.x()) * size.width() + std::abs(left.y()) * size.height()) / 2;
  multiplicity_->centre_on(path().pointAtPercent(0.5) + left * (reach + 3));
}

}  // namespace sojourn
