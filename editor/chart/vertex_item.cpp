#include "editor/chart/vertex_item.h"

#include <QPainter>

#include "editor/chart/chart_text.h"
#include "editor/theme/text.h"
#include "editor/theme/theme.h"

namespace sojourn {

VertexItem::VertexItem(const Statechart::Vertex& vertex, const QRectF& box, bool composite)
    : kind_(vertex.kind),
      box_(box),
      composite_(composite),
      title_(state_title(vertex)),
      actions_(state_actions(vertex)) {
  if (!composite) setToolTip(plain_tooltip(to_qt(vertex.name)));
}

void VertexItem::paint(QPainter* painter, const QStyleOptionGraphicsItem* /*option*/,
                       QWidget* /*widget*/) {
  using Kind = Statechart::Vertex::Kind;
  const Theme& theme = Theme::current();
  const QPointF centre = box_.center();
  painter->setPen(QPen(theme.ink, 1.4));
  painter->setBrush(theme.surface);
  switch (kind_) {
    case Kind::State:
      paint_state(*painter);
      break;
    case Kind::Initial:
      painter->setBrush(theme.ink);
      painter->drawEllipse(box_);
      break;
    case Kind::Final:
      painter->drawEllipse(box_);
      painter->setBrush(theme.ink);
      painter->drawEllipse(centre, 7, 7);
      break;
    case Kind::Choice:
      painter->setBrush(theme.tint);
      painter->drawPolygon(QPolygonF{{centre.x(), box_.top()},
                                     {box_.right(), centre.y()},
                                     {centre.x(), box_.bottom()},
                                     {box_.left(), centre.y()}});
      break;
    case Kind::ShallowHistory:
    case Kind::DeepHistory:
      painter->drawEllipse(box_);
      painter->setFont(drawing_font(12, true));
      painter->drawText(box_, Qt::AlignCenter, kind_ == Kind::DeepHistory ? "H*" : "H");
      break;
    default:
      painter->drawEllipse(box_);
      break;
  }
}

void VertexItem::paint_state(QPainter& painter) const {
  const Theme& theme = Theme::current();
  QPainterPath outline;
  outline.addRoundedRect(box_, 10, 10);
  const bool divided = composite_ || !actions_.isEmpty();
  QRectF title = box_;
  if (divided) title.setHeight(kStateTitleHeight);

  QPainterPath band;
  band.addRect(composite_ ? title : box_);
  painter.fillPath(outline.intersected(band), theme.tint);
  painter.setBrush(Qt::NoBrush);
  painter.drawPath(outline);
  if (divided) {
    painter.setPen(QPen(theme.ink, 0.8));
    painter.drawLine(title.bottomLeft(), title.bottomRight());
  }
  painter.setPen(theme.text);
  painter.setFont(state_font());
  painter.drawText(title, Qt::AlignCenter, title_);
  painter.setFont(chart_label_font());
  painter.drawText(box_.adjusted(12, kStateTitleHeight + 4, 0, 0), Qt::AlignLeft, actions_);
}

}  // namespace sojourn
