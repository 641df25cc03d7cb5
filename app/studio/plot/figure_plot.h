#pragma once

#include <QWidget>
#include <vector>

#include "app/studio/plot/figure_drawing.h"

class QLabel;
class QMouseEvent;
class QRubberBand;

namespace sojourn {

/// Shows a figure. The wheel zooms, a drag pans, a drag with Shift zooms to a box, and a double
/// click shows all again. The nearest value is read out at the cursor, a click on the legend hides
/// a curve, and the context menu copies and exports.
class FigurePlot : public QWidget {
  Q_OBJECT

 public:
  explicit FigurePlot(QWidget* parent = nullptr);

  /// The zoom and the hidden curves stay while the axes mean the same.
  void show_figure(Figure figure);
  [[nodiscard]] const Figure& figure() const { return figure_; }
  [[nodiscard]] const FigureView& view() const { return view_; }
  void zoom_to_fit();

 protected:
  bool event(QEvent* event) override;
  bool eventFilter(QObject* canvas, QEvent* event) override;
  void paintEvent(QPaintEvent* event) override;
  void contextMenuEvent(QContextMenuEvent* event) override;

 private:
  void redraw();
  void drag(const QMouseEvent& event);
  /// To a box in the canvas's pixels.
  void zoom_to(const QRectF& box);
  void read_out(QPointF cursor);
  [[nodiscard]] QString describe(const Figure::Series& series, const Figure::Sample& sample) const;

  Figure figure_;
  FigureView view_;
  QwtPlot* plot_;
  QLabel* read_out_;
  QLabel* ring_;
  QRubberBand* band_;
  std::optional<QPointF> grip_;  ///< Where the button went down, or the last pan ended.
};

}  // namespace sojourn
