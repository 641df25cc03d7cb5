#include "editor/canvas/label_item.h"

#include <QFontMetricsF>
#include <QPainter>
#include <QStyleOptionGraphicsItem>

namespace sojourn {

LabelItem::LabelItem(const QString& text, const QFont& font, QColor Theme::*colour,
                     QGraphicsItem* parent, Qt::Alignment alignment)
    : QGraphicsItem(parent), font_(font), colour_(colour), alignment_(alignment) {
  set_text(text);
}

void LabelItem::set_text(const QString& text) {
  if (text == text_) return;
  prepareGeometryChange();
  text_ = text;
  const QSizeF size = text.isEmpty() ? QSizeF(0, 0) : QFontMetricsF(font_).size(0, text);
  bounds_ = QRectF(QPointF(-size.width() / 2, 0), size);
}

void LabelItem::paint(QPainter* painter, const QStyleOptionGraphicsItem* /*option*/,
                      QWidget* /*widget*/) {
  // Text too small to read would still be most of the cost of drawing a large net.
  if (QStyleOptionGraphicsItem::levelOfDetailFromTransform(painter->worldTransform()) < 0.25)
    return;
  if (opaque_) painter->fillRect(bounds_, Theme::current().surface);
  painter->setFont(font_);
  painter->setPen(Theme::current().*colour_);
  painter->drawText(bounds_, static_cast<int>(alignment_) | Qt::TextDontClip, text_);
}

}  // namespace sojourn
