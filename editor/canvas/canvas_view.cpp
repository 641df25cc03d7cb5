#include "editor/canvas/canvas_view.h"

#include <QWheelEvent>
#include <algorithm>
#include <cmath>

#include "editor/theme/theme.h"

namespace sojourn {

CanvasView::CanvasView(QWidget* parent) : QGraphicsView(parent) {
  setRenderHints(QPainter::Antialiasing | QPainter::TextAntialiasing);
  setDragMode(ScrollHandDrag);
  setFrameShape(NoFrame);
  setAcceptDrops(false);  // Dropped files are for the window.
}

void CanvasView::zoom_by(double factor) {
  set_zoom(std::clamp(zoom() * factor, 0.01, 8.0), false);
}

void CanvasView::zoom_to_fit() {
  constexpr double kLargestFit = 1.4;
  const QRectF bounds = sceneRect();
  if (bounds.isEmpty()) return;
  set_zoom(std::min({width() / bounds.width(), height() / bounds.height(), kLargestFit}), true);
  centerOn(bounds.center());
}

void CanvasView::set_notice(const QString& notice) {
  notice_ = notice;
  viewport()->update();
}

void CanvasView::drawing_replaced() {
  constexpr double kMargin = 20;
  setSceneRect(scene()->itemsBoundingRect().adjusted(-kMargin, -kMargin, kMargin, kMargin));
  if (fitted_) zoom_to_fit();
}

void CanvasView::set_zoom(double factor, bool fitted) {
  fitted_ = fitted;
  const Qt::ScrollBarPolicy bars = fitted ? Qt::ScrollBarAlwaysOff : Qt::ScrollBarAsNeeded;
  setHorizontalScrollBarPolicy(bars);
  setVerticalScrollBarPolicy(bars);
  setTransform(QTransform::fromScale(factor, factor));
}

void CanvasView::wheelEvent(QWheelEvent* event) {
  if (!event->modifiers().testFlag(Qt::ControlModifier)) {
    QGraphicsView::wheelEvent(event);
    return;
  }
  setTransformationAnchor(AnchorUnderMouse);
  zoom_by(std::pow(1.0015, event->angleDelta().y()));
  setTransformationAnchor(AnchorViewCenter);
  event->accept();
}

void CanvasView::resizeEvent(QResizeEvent* event) {
  QGraphicsView::resizeEvent(event);
  if (fitted_) zoom_to_fit();
}

void CanvasView::paintEvent(QPaintEvent* event) {
  QGraphicsView::paintEvent(event);
  if (notice_.isEmpty()) return;
  QPainter painter(viewport());
  painter.setPen(Theme::current().muted);
  painter.drawText(viewport()->rect(), Qt::AlignCenter | Qt::TextWordWrap, notice_);
}

void CanvasView::drawBackground(QPainter* painter, const QRectF& rect) {
  painter->fillRect(rect.adjusted(-2, -2, 2, 2), Theme::current().surface);
}

}  // namespace sojourn
