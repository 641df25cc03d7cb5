#pragma once

#include <QGraphicsView>
#include <functional>
#include <optional>

namespace sojourn {

/// A view that pans and zooms without bounds. It keeps the whole drawing in sight until the user
/// zooms, pans or draws.
class CanvasView : public QGraphicsView {
  Q_OBJECT

 public:
  explicit CanvasView(QWidget* parent = nullptr);

  [[nodiscard]] double zoom() const { return transform().m11(); }
  void zoom_by(double factor);
  void zoom_to_fit();
  /// Stops fitting the drawing to the view, so that nothing moves under the pointer.
  void hold_still() { fitted_ = false; }
  /// Moves the drawing by so many pixels.
  void pan_by(QPoint pixels);
  [[nodiscard]] bool is_panning() const { return pan_.has_value(); }
  /// Pans, if need be, to bring this part of the scene into sight.
  void bring_into_sight(const QRectF& part);
  [[nodiscard]] QRectF visible_rect() const;

  /// Shown in the middle of the view, such as why there is no drawing; "" for none.
  void set_notice(const QString& notice);
  [[nodiscard]] const QString& notice() const { return notice_; }
  void set_grid_shown(bool shown);
  /// The distance between the grid's dots, which doubles as the view zooms out and halves as it
  /// zooms in.
  [[nodiscard]] double grid_step() const;
  /// Paints over the drawing, in scene coordinates; null for nothing.
  void set_overlay(std::function<void(QPainter&)> paint) { overlay_ = std::move(paint); }

 Q_SIGNALS:
  /// The left button went down and up again without panning.
  void clicked(QPointF scene_point);
  /// The view was panned, zoomed or resized.
  void moved();

 protected:
  /// To be called when the scene's items have changed.
  void drawing_changed();

  void mousePressEvent(QMouseEvent* event) override;
  void mouseDoubleClickEvent(QMouseEvent* event) override;
  void mouseMoveEvent(QMouseEvent* event) override;
  void mouseReleaseEvent(QMouseEvent* event) override;
  void wheelEvent(QWheelEvent* event) override;
  bool viewportEvent(QEvent* event) override;
  void resizeEvent(QResizeEvent* event) override;
  void scrollContentsBy(int dx, int dy) override;
  void paintEvent(QPaintEvent* event) override;
  void drawBackground(QPainter* painter, const QRectF& rect) override;
  void drawForeground(QPainter* painter, const QRectF& rect) override;

 private:
  struct Pan {
    QPoint last;
    QCursor cursor_before;
    bool has_moved = false;
  };

  void zoom_about(QPoint anchor, double factor);

  bool fitted_ = true;
  bool is_grid_shown_ = false;
  std::optional<Pan> pan_;
  QString notice_;
  std::function<void(QPainter&)> overlay_;
};

}  // namespace sojourn
