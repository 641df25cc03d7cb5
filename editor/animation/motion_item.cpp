#include "editor/animation/motion_item.h"

#include <QPainter>
#include <utility>

#include "editor/theme/theme.h"

namespace sojourn {
namespace {

QRectF square_about(QPointF centre, double radius) {
  return {centre - QPointF(radius, radius), QSizeF(2 * radius, 2 * radius)};
}

}  // namespace

void MotionItem::show_motion(std::vector<Token> tokens, std::vector<Ring> rings) {
  if (tokens.empty() && rings.empty() && bounds_.isNull()) return;
  prepareGeometryChange();
  tokens_ = std::move(tokens);
  rings_ = std::move(rings);
  bounds_ = {};
  for (const Token& token : tokens_) bounds_ |= square_about(token.centre, 12);
  for (const Ring& ring : rings_) bounds_ |= square_about(ring.centre, ring.radius + 3);
  update();
}

void MotionItem::paint(QPainter* painter, const QStyleOptionGraphicsItem* /*option*/,
                       QWidget* /*widget*/) {
  constexpr int kFullCircle = 360 * 16;
  const Theme& theme = Theme::current();
  painter->setBrush(Qt::NoBrush);
  for (const Ring& ring : rings_) {
    const QRectF box = square_about(ring.centre, ring.radius);
    painter->setPen(QPen(theme.border, 2.5));
    painter->drawEllipse(box);
    painter->setPen(QPen(theme.accent, 2.5, Qt::SolidLine, Qt::RoundCap));
    painter->drawArc(box, kFullCircle / 4, -qRound(ring.fraction * kFullCircle));
  }
  painter->setBrush(theme.accent);
  painter->setFont(drawing_font(9, true));
  for (const Token& token : tokens_) {
    const QRectF box = square_about(token.centre, token.count == 1 ? 5.5 : 10);
    painter->setPen(QPen(theme.surface, 1.5));
    painter->drawEllipse(box);
    if (token.count == 1) continue;
    painter->setPen(theme.on_accent);
    painter->drawText(box, Qt::AlignCenter,
                      token.count < 100 ? QString::number(token.count) : "99+");
  }
}

}  // namespace sojourn
