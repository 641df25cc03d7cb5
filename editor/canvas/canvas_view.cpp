#include "editor/canvas/canvas_view.h"

#include <QApplication>
#include <QScrollBar>
#include <QWheelEvent>
#include <algorithm>
#include <cmath>
#include <utility>

#include "editor/theme/theme.h"

namespace sojourn {
namespace {

constexpr double kLeastZoom = 0.01;
constexpr double kGreatestZoom = 8;
constexpr double kCanvasReach = 1e7;

}  // namespace

CanvasView::CanvasView(QWidget* parent) : QGraphicsView(parent) {
  setRenderHints(QPainter::Antialiasing | QPainter::TextAntialiasing);
  setFrameShape(NoFrame);
  setAcceptDrops(false);  // Dropped files are for the window.
  setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
  setVerticalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
  setSceneRect(-kCanvasReach, -kCanvasReach, 2 * kCanvasReach, 2 * kCanvasReach);
  // Merging the regions of many changed items takes longer than painting what lies between them.
  setViewportUpdateMode(BoundingRectViewportUpdate);
  viewport()->setMouseTracking(true);
}

void CanvasView::zoom_by(double factor) {
  zoom_about(viewport()->rect().center(), factor);
}

void CanvasView::zoom_about(QPoint anchor, double factor) {
  fitted_ = false;
  const QPointF fixed = mapToScene(anchor);
  const double scale = std::clamp(zoom() * factor, kLeastZoom, kGreatestZoom);
  setTransform(QTransform::fromScale(scale, scale));
  pan_by(anchor - mapFromScene(fixed));
  Q_EMIT moved();
}

void CanvasView::zoom_to_fit() {
  constexpr double kLargestFit = 1.4;
  constexpr double kMargin = 20;
  fitted_ = true;
  if (scene() == nullptr) return;
  const QRectF items = scene()->itemsBoundingRect();
  const QRectF bounds = items.adjusted(-kMargin, -kMargin, kMargin, kMargin);
  const double fit = std::min(width() / bounds.width(), height() / bounds.height());
  const bool can_fit = !items.isEmpty() && std::isfinite(fit);
  const double scale = can_fit ? std::clamp(fit, kLeastZoom, kLargestFit) : 1;
  setTransform(QTransform::fromScale(scale, scale));
  const QPointF centre = can_fit ? bounds.center() : QPointF();
  centerOn(std::clamp(centre.x(), -kCanvasReach, kCanvasReach),
           std::clamp(centre.y(), -kCanvasReach, kCanvasReach));
  Q_EMIT moved();
}

void CanvasView::pan_by(QPoint pixels) {
  fitted_ = false;
  horizontalScrollBar()->setValue(horizontalScrollBar()->value() - pixels.x());
  verticalScrollBar()->setValue(verticalScrollBar()->value() - pixels.y());
}

void CanvasView::bring_into_sight(const QRectF& part) {
  if (visible_rect().contains(part) || !sceneRect().contains(part)) return;
  fitted_ = false;
  if (visible_rect().intersects(part)) {
    ensureVisible(part, 10, 10);
  } else {
    centerOn(part.center());
  }
}

QRectF CanvasView::visible_rect() const {
  return mapToScene(viewport()->rect()).boundingRect();
}

void CanvasView::set_notice(const QString& notice) {
  if (std::exchange(notice_, notice) != notice) viewport()->update();
}

void CanvasView::set_grid_shown(bool shown) {
  if (std::exchange(is_grid_shown_, shown) != shown) viewport()->update();
}

double CanvasView::grid_step() const {
  constexpr double kUsualStep = 20;
  constexpr double kLeastPixels = 15;
  return kUsualStep *
         std::exp2(std::max(-1.0, std::ceil(std::log2(kLeastPixels / kUsualStep / zoom()))));
}

void CanvasView::drawing_changed() {
  if (fitted_) zoom_to_fit();
}

void CanvasView::mousePressEvent(QMouseEvent* event) {
  if (pan_ || (event->button() != Qt::LeftButton && event->button() != Qt::MiddleButton)) return;
  pan_ = Pan{event->pos(), viewport()->cursor()};
}

void CanvasView::mouseDoubleClickEvent(QMouseEvent* event) {
  mousePressEvent(event);
}

void CanvasView::mouseMoveEvent(QMouseEvent* event) {
  if (!pan_) return;
  const QPoint step = event->pos() - pan_->last;
  if (!pan_->has_moved && step.manhattanLength() < QApplication::startDragDistance()) return;
  pan_->has_moved = true;
  pan_->last = event->pos();
  viewport()->setCursor(Qt::ClosedHandCursor);
  pan_by(step);
}

void CanvasView::mouseReleaseEvent(QMouseEvent* event) {
  const std::optional<Pan> pan = std::exchange(pan_, std::nullopt);
  if (!pan) return;
  viewport()->setCursor(pan->cursor_before);
  if (!pan->has_moved && event->button() == Qt::LeftButton)
    Q_EMIT clicked(mapToScene(event->pos()));
}

void CanvasView::wheelEvent(QWheelEvent* event) {
  event->accept();
  if (event->modifiers().testFlag(Qt::ControlModifier)) {
    zoom_about(event->position().toPoint(), std::pow(1.0015, event->angleDelta().y()));
    return;
  }
  const QPoint step = event->pixelDelta().isNull() ? event->angleDelta() / 2 : event->pixelDelta();
  const bool sideways = event->modifiers().testFlag(Qt::ShiftModifier) && step.x() == 0;
  pan_by(sideways ? step.transposed() : step);
}

bool CanvasView::viewportEvent(QEvent* event) {
  if (event->type() == QEvent::NativeGesture) {
    const auto* pinch = static_cast<QNativeGestureEvent*>(event);
    if (pinch->gestureType() == Qt::ZoomNativeGesture) {
      zoom_about(pinch->position().toPoint(), 1 + pinch->value());
      return true;
    }
  }
  return QGraphicsView::viewportEvent(event);
}

void CanvasView::resizeEvent(QResizeEvent* event) {
  QGraphicsView::resizeEvent(event);
  drawing_changed();
  Q_EMIT moved();
}

void CanvasView::scrollContentsBy(int dx, int dy) {
  QGraphicsView::scrollContentsBy(dx, dy);
  // The notice stays in the middle, so it must not be scrolled along with the pixels.
  if (!notice_.isEmpty()) viewport()->update();
  Q_EMIT moved();
}

void CanvasView::paintEvent(QPaintEvent* event) {
  QGraphicsView::paintEvent(event);
  if (notice_.isEmpty()) return;
  QPainter painter(viewport());
  const int flags = static_cast<int>(Qt::AlignCenter) | Qt::TextWordWrap;
  const QRect room = viewport()->rect().adjusted(24, 0, -24, 0);
  painter.fillRect(painter.boundingRect(room, flags, notice_).adjusted(-12, -12, 12, 12),
                   Theme::current().surface);
  painter.setPen(Theme::current().muted);
  painter.drawText(room, flags, notice_);
}

void CanvasView::drawBackground(QPainter* painter, const QRectF& rect) {
  painter->fillRect(rect.adjusted(-2, -2, 2, 2), Theme::current().surface);
  if (!is_grid_shown_) return;
  const double step = grid_step();
  const QRect cells =
      QRectF(rect.topLeft() / step, rect.bottomRight() / step).toAlignedRect().adjusted(0, 0, 1, 1);
  const QTransform to_pixels = painter->worldTransform();
  const QColor colour = Theme::current().border;
  painter->save();
  painter->setWorldMatrixEnabled(false);
  painter->setRenderHint(QPainter::Antialiasing, false);
  for (int y = cells.top(); y <= cells.bottom(); ++y) {
    for (int x = cells.left(); x <= cells.right(); ++x) {
      const QPoint dot = to_pixels.map(QPointF(x, y) * step).toPoint();
      painter->fillRect(dot.x() - 1, dot.y() - 1, 2, 2, colour);
    }
  }
  painter->restore();
}

void CanvasView::drawForeground(QPainter* painter, const QRectF& /*rect*/) {
  if (overlay_) overlay_(*painter);
}

}  // namespace sojourn
