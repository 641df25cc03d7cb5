#pragma once

#include <QTimer>
#include <map>
#include <memory>

#include "app/studio/page/page.h"
#include "editor/document/recovery.h"
#include "editor/jobs/job.h"
#include "importers/traces/trace_file.h"
#include "solver/traffic/charts.h"
#include "solver/traffic/fit.h"

class QLabel;
class QPushButton;

namespace sojourn {

class Banner;
class ChartView;
class DescriptionForm;
class FitForm;
class FitPanel;
class ReadingForm;

/// A trace: how it is read and fitted on the left, its charts in the middle, its fits on the right.
class TrafficPage : public Page {
  Q_OBJECT

 public:
  explicit TrafficPage(DocumentSource source);

  [[nodiscard]] const DocumentSource& source() const override { return source_; }
  [[nodiscard]] bool is_busy() const { return describing_.running() || fitting_.running(); }
  bool has_unsaved_work() override;
  [[nodiscard]] QString unsaved_work() const override;
  void save_work(const std::function<void()>& then) override;
  void give_up_work() override;

 private:
  QWidget* make_controls();
  void read();
  void take(std::shared_ptr<const LoadedTrace> loaded);
  /// Describes the trace if that is still to do, and the chosen fit beside it.
  void describe();
  void fit();
  void follow(const traffic::FitStep& step);
  void show_charts();
  /// Should the program end while the chosen fit is unsaved, it comes back as a queue that it
  /// feeds.
  void keep_fit();

  DocumentSource source_;
  std::shared_ptr<const LoadedTrace> loaded_;
  std::vector<traffic::Description> descriptions_;  ///< Of the trace, then of the chosen fit.
  /// The running fit's likelihood from each start: on the whole trace, and in the search.
  std::array<std::map<std::size_t, Figure::Series>, 2> curves_;
  ReadingForm* reading_form_;
  DescriptionForm* description_form_;
  FitForm* fit_form_;
  QLabel* reading_;
  Banner* banner_;
  QPushButton* fit_button_;
  ChartView* charts_;
  FitPanel* fits_;
  RecoveryFile recovery_;
  QTimer redraw_;
  Job describing_;
  Job fitting_;
};

}  // namespace sojourn
