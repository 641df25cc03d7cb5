#include "editor/net/arc_item.h"

#include <algorithm>
#include <cmath>

#include "editor/canvas/label_item.h"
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

ArcItem::ArcItem(const Arc& arc, const NodeItem& from, const NodeItem& to, double bow)
    : ArrowItem(arc.inhibitor ? Head::Circle : Head::Arrow), from_(from), to_(to), bow_(bow) {
  for (const Point& bend : arc.bends) bends_ << QPointF(bend.x, bend.y);
  if (!arc.multiplicity.empty() && arc.multiplicity.text != "1") {
    const QString text = to_qt(arc.multiplicity.text).simplified();
    multiplicity_ = new LabelItem(shortened(text, 22), drawing_font(12), &Theme::accent, this);
    multiplicity_->setToolTip(plain_tooltip(text));
  }
  follow_nodes();
}

void ArcItem::follow_nodes() {
  QPolygonF points = bends_;
  const QLineF direct(from_.pos(), to_.pos());
  if (points.isEmpty() && bow_ != 0 && direct.length() > 0) {
    points << direct.center() + QPointF(direct.dy(), -direct.dx()) * bow_ / direct.length();
  }
  const QPointF start = from_.border_towards(points.isEmpty() ? to_.pos() : points.front());
  const QPointF end = to_.border_towards(points.isEmpty() ? from_.pos() : points.back());
  points.prepend(start);
  points.append(end);
  set_path(rounded_polyline(points, bends_.isEmpty() ? 60 : 18));

  if (multiplicity_ == nullptr) return;
  const QPointF left = QLineF::fromPolar(1, path().angleAtPercent(0.5) + 90).p2();
  const QSizeF size = multiplicity_->boundingRect().size();
  const double reach = (std::abs(left.x()) * size.width() + std::abs(left.y()) * size.height()) / 2;
  multiplicity_->centre_on(path().pointAtPercent(0.5) + left * (reach + 3));
}

}  // namespace sojourn
