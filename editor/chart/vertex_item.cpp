#include "editor/chart/vertex_item.h"

#include <QPainter>
#include <utility>

#include "editor/chart/chart_text.h"
#include "editor/theme/text.h"
#include "editor/theme/theme.h"

namespace sojourn {
namespace {

using VertexKind = Statechart::Vertex::Kind;
using ActionShape = Statechart::Vertex::Shape;

constexpr double kNotch = 12;

QColor translucent(QColor colour, double opacity) {
  colour.setAlphaF(static_cast<float>(opacity));
  return colour;
}

void draw_cross(QPainter& painter, QPointF centre, double reach) {
  painter.drawLine(centre + QPointF(-reach, -reach), centre + QPointF(reach, reach));
  painter.drawLine(centre + QPointF(-reach, reach), centre + QPointF(reach, -reach));
}

}  // namespace

VertexItem::VertexItem(const Statechart& chart, int index, const QRectF& box, bool composite)
    : kind_(chart.vertices[index].kind),
      shape_(chart.vertices[index].shape),
      box_(box),
      composite_(composite),
      title_(state_title(chart.vertices[index])),
      body_(state_body(chart, index)) {
  if (!composite) setToolTip(plain_tooltip(to_qt(chart.vertices[index].name)));
}

void VertexItem::set_mark(VertexMark mark) {
  if (mark == mark_) return;
  prepareGeometryChange();
  mark_ = std::move(mark);
  update();
}

QString VertexItem::badge() const {
  return mark_.tokens > 1 ? QString::number(mark_.tokens) : mark_.note;
}

QRectF VertexItem::badge_box() const {
  const QSizeF size = text_size(badge(), chart_label_font()) + QSizeF(10, 0);
  const double overhang = kind_ == VertexKind::State ? size.width() / 2 : size.width() - 2;
  return {box_.topRight() + QPointF(overhang - size.width(), 5 - size.height()), size};
}

QRectF VertexItem::boundingRect() const {
  const QRectF own = box_.adjusted(-5, -5, 5, 5);
  return badge().isEmpty() ? own : own | badge_box().adjusted(-1, -1, 1, 1);
}

QPainterPath VertexItem::outline() const {
  const QPointF centre = box_.center();
  const QPointF notch(kNotch, 0);
  QPainterPath path;
  if (kind_ == VertexKind::Choice) {
    path.addPolygon(QPolygonF{{centre.x(), box_.top()},
                              {box_.right(), centre.y()},
                              {centre.x(), box_.bottom()},
                              {box_.left(), centre.y()}});
  } else if (kind_ == VertexKind::Fork || kind_ == VertexKind::Join) {
    path.addRect(box_);
  } else if (kind_ != VertexKind::State) {
    path.addEllipse(box_);
  } else if (shape_ == ActionShape::SendSignal) {
    path.addPolygon(QPolygonF{box_.topLeft(),
                              box_.topRight() - notch,
                              {box_.right(), centre.y()},
                              box_.bottomRight() - notch,
                              box_.bottomLeft()});
  } else if (shape_ == ActionShape::AcceptEvent) {
    path.addPolygon(QPolygonF{box_.topLeft(),
                              box_.topRight(),
                              box_.bottomRight(),
                              box_.bottomLeft(),
                              {box_.left() + kNotch, centre.y()}});
  } else {
    path.addRoundedRect(box_, 10, 10);
  }
  path.closeSubpath();
  return path;
}

void VertexItem::paint(QPainter* painter, const QStyleOptionGraphicsItem* /*option*/,
                       QWidget* /*widget*/) {
  const Theme& theme = Theme::current();
  if (mark_.glows) painter->strokePath(outline(), QPen(translucent(theme.accent, 0.3), 9));
  painter->setPen(mark_.tokens > 0 ? QPen(theme.accent, 2.6) : QPen(theme.ink, 1.4));
  kind_ == VertexKind::State ? paint_state(*painter) : paint_symbol(*painter);
  if (badge().isEmpty()) return;
  painter->setPen(QPen(theme.accent, 1));
  painter->setBrush(theme.surface);
  painter->drawRoundedRect(badge_box(), 6, 6);
  painter->setPen(theme.text);
  painter->setFont(chart_label_font());
  painter->drawText(badge_box(), Qt::AlignCenter, badge());
}

void VertexItem::paint_symbol(QPainter& painter) const {
  const Theme& theme = Theme::current();
  const QColor ink = painter.pen().color();
  const QPointF centre = box_.center();
  const bool is_solid = kind_ == VertexKind::Initial || kind_ == VertexKind::Junction ||
                        kind_ == VertexKind::Fork || kind_ == VertexKind::Join;
  painter.setBrush(is_solid ? ink : (kind_ == VertexKind::Choice ? theme.tint : theme.surface));
  if (kind_ == VertexKind::Terminate) return draw_cross(painter, centre, box_.width() * 0.42);
  painter.drawPath(outline());
  if (kind_ == VertexKind::Final) {
    painter.setBrush(ink);
    painter.drawEllipse(centre, 7, 7);
  } else if (kind_ == VertexKind::ExitPoint || kind_ == VertexKind::FlowFinal) {
    draw_cross(painter, centre, box_.width() * 0.35);
  } else if (kind_ == VertexKind::ShallowHistory || kind_ == VertexKind::DeepHistory) {
    painter.setFont(drawing_font(12, true));
    painter.drawText(box_, Qt::AlignCenter, kind_ == VertexKind::DeepHistory ? "H*" : "H");
  }
}

void VertexItem::paint_state(QPainter& painter) const {
  const Theme& theme = Theme::current();
  const QPainterPath border = outline();
  const bool divided = composite_ || !body_.isEmpty();
  QRectF title = box_;
  if (divided) title.setHeight(title_height(title_));

  QPainterPath band;
  band.addRect(title);
  const QPainterPath filled = composite_ ? border.intersected(band) : border;
  painter.fillPath(filled, theme.tint);
  // Light enough for the text to be read on it.
  if (const double shade = mark_.tokens > 0 ? 0.55 : mark_.shade; shade > 0)
    painter.fillPath(filled, translucent(theme.accent, 0.6 * shade));
  painter.setBrush(Qt::NoBrush);
  painter.drawPath(border);
  painter.setPen(QPen(theme.ink, 0.8));
  if (divided && shape_ == ActionShape::Plain)
    painter.drawLine(title.bottomLeft(), title.bottomRight());
  if (shape_ == ActionShape::AcceptTime) {
    const QRectF glass(box_.left() + 10, title.center().y() - 9, 12, 18);
    painter.drawPolygon(
        QPolygonF{glass.topLeft(), glass.topRight(), glass.bottomLeft(), glass.bottomRight()});
    title.setLeft(glass.right());
  }
  painter.setPen(theme.text);
  painter.setFont(state_font());
  painter.drawText(title, Qt::AlignCenter, title_);
  painter.setFont(chart_label_font());
  const double indent = shape_ == ActionShape::Plain ? 12 : 12 + kNotch;
  painter.drawText(box_.adjusted(indent, title.height() + 4, 0, 0), Qt::AlignLeft, body_);
}

}  // namespace sojourn
