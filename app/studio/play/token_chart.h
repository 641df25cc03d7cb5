#pragma once

#include <QWidget>
#include <vector>

#include "editor/animation/timed_run.h"

class QLabel;
class QwtPlot;
class QwtPlotCurve;
class QwtPlotGrid;

namespace sojourn {

/// The watched places' tokens over the latest stretch of a run.
class TokenChart : public QWidget {
  Q_OBJECT

 public:
  /// As many as colours can tell apart.
  static constexpr std::size_t kMostCurves = 6;

  explicit TokenChart(const QStringList& names, QWidget* parent = nullptr);

  /// Shows at most the last `span` of model time.
  void show_run(const TimedRun& run, double span);

 protected:
  void changeEvent(QEvent* event) override;
  void paintEvent(QPaintEvent* event) override;

 private:
  void apply_theme();
  void rescale();

  QwtPlot* plot_;
  QwtPlotGrid* grid_;
  std::vector<QwtPlotCurve*> curves_;
  std::vector<QLabel*> swatches_;
};

}  // namespace sojourn
