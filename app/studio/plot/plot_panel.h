#pragma once

#include <QStringList>
#include <QTimer>
#include <QWidget>

#include "app/studio/plot/plot_form.h"
#include "editor/jobs/job.h"

class QLabel;
class QListWidget;

namespace sojourn {

class Banner;
class CurvePlot;
class InputsPanel;

/// Plots a measure against a parameter or time, point by point, and accounts for every gap.
class PlotPanel : public QWidget {
  Q_OBJECT

 public:
  PlotPanel(const Document& document, const InputsPanel& inputs, QWidget* parent = nullptr);

  void plot();
  [[nodiscard]] PlotForm& form() const { return *form_; }
  [[nodiscard]] Job& job() { return job_; }

 private:
  void start_sampling(const Request& request, const Abscissa& abscissa);
  void forget_samples();
  void refresh();
  void list_gaps(const std::vector<CurvePoint>& points);

  const Document& document_;
  const InputsPanel& inputs_;
  std::vector<Sample> samples_;
  QStringList engines_;
  QStringList warnings_;
  bool stale_ = false;  ///< The inputs have changed since the last run began.
  PlotForm* form_;
  CurvePlot* curve_;
  QLabel* caption_;
  Banner* banner_;
  QListWidget* gaps_;
  QTimer refresh_timer_;  ///< Gathers samples that arrive faster than they can be drawn.
  Job job_{this};
};

}  // namespace sojourn
