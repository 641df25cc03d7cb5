#pragma once

#include <QWidget>

#include "app/studio/plot/curve.h"

class QwtPlot;

namespace sojourn {

/// A Qwt plot of one curve with its error band. The line breaks at each gap, which is marked.
class CurvePlot : public QWidget {
  Q_OBJECT

 public:
  explicit CurvePlot(QWidget* parent = nullptr);

  /// A stale curve is drawn grey and dashed.
  void show_curve(std::vector<CurvePoint> points, CurveAxes axes, bool stale);
  [[nodiscard]] const std::vector<CurvePoint>& points() const { return points_; }

 protected:
  bool event(QEvent* event) override;
  void paintEvent(QPaintEvent* event) override;

 private:
  void redraw();
  void set_up_axis(int axis, const QString& title, bool logarithmic);
  void add_stretch(const std::vector<CurvePoint>& stretch);
  void add_gap(double x);
  [[nodiscard]] QString read_out(QPoint global) const;

  QwtPlot* plot_;
  std::vector<CurvePoint> points_;
  CurveAxes axes_;
  bool stale_ = false;
};

}  // namespace sojourn
