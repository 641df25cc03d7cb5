#pragma once

#include <QTimer>
#include <QWidget>

#include "app/studio/plot/figure_export.h"
#include "app/studio/plot/plot_form.h"
#include "app/studio/study/live_job.h"
#include "app/studio/study/pins.h"

class QLabel;
class QListWidget;
class QPushButton;

namespace sojourn {

class Banner;
class FigureGrid;
class InputsPanel;
class StudyRun;

/// The Study view: the answer to the form's study, which follows the sliders and the model while
/// it is in sight, with an account of every gap.
class PlotPanel : public QWidget {
  Q_OBJECT

 public:
  /// The form is shown elsewhere, and must outlive the panel's use.
  PlotPanel(const Document& document, const InputsPanel& inputs, PlotForm& form,
            QWidget* parent = nullptr);
  ~PlotPanel() override;

  /// Answers the study now, also one that was cancelled.
  void plot();
  [[nodiscard]] PlotForm& form() const { return form_; }
  [[nodiscard]] LiveJob& job() { return job_; }
  [[nodiscard]] bool has_figures() const;
  /// What is shown, for export.
  [[nodiscard]] FigureSheet sheet() const;

 Q_SIGNALS:
  void varying(const std::vector<std::string>& parameters);

 protected:
  void showEvent(QShowEvent* event) override;

 private:
  /// All that an answer depends on.
  struct Asked {
    int edition = 0;  ///< Of the model.
    Study study;
    std::string request;
    bool operator==(const Asked&) const = default;
  };

  QLayout* make_heading();
  void connect_job();
  void follow();
  void launch();
  void end_run();
  void refuse(const QString& why);
  void refresh();
  void show_notes(const std::vector<Figure>& figures);
  void show_optimum();
  [[nodiscard]] Settings fixed_values() const;

  const Document& document_;
  const InputsPanel& inputs_;
  PlotForm& form_;
  int edition_ = 0;
  std::optional<Asked> asked_;
  std::vector<Figure> previous_;  ///< The last whole answer, seen faintly until the next is whole.
  Pins pins_;
  QLabel* title_;
  QLabel* caption_;
  QWidget* progress_;
  QPushButton* pin_;
  QPushButton* unpin_;
  QPushButton* export_;
  QPushButton* apply_;
  QPushButton* resume_;
  FigureGrid* grid_;
  Banner* banner_;
  QListWidget* notes_;
  QTimer refresh_timer_;  ///< Gathers points that arrive faster than they can be drawn.
  QTimer slow_;           ///< Progress shows only for work that is not over in a moment.
  std::unique_ptr<StudyRun> run_;
  LiveJob job_;
};

}  // namespace sojourn
