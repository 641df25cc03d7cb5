#pragma once

#include <QGraphicsView>

namespace sojourn {

/// A view that pans and zooms. It keeps the whole drawing in sight until the user zooms.
class CanvasView : public QGraphicsView {
  Q_OBJECT

 public:
  explicit CanvasView(QWidget* parent = nullptr);

  [[nodiscard]] double zoom() const { return transform().m11(); }
  void zoom_by(double factor);
  void zoom_to_fit();
  /// Shown in the middle of the view, such as why there is no drawing; "" for none.
  void set_notice(const QString& notice);

 protected:
  /// To be called when the scene has new items.
  void drawing_replaced();

  void wheelEvent(QWheelEvent* event) override;
  void resizeEvent(QResizeEvent* event) override;
  void paintEvent(QPaintEvent* event) override;
  void drawBackground(QPainter* painter, const QRectF& rect) override;

 private:
  void set_zoom(double factor, bool fitted);

  bool fitted_ = true;
  QString notice_;
};

}  // namespace sojourn
