#pragma once

#include <QWidget>
#include <memory>
#include <vector>

#include "app/studio/study/live_job.h"
#include "editor/document/document.h"

class QBoxLayout;
class QLabel;
class QPushButton;

namespace sojourn {

class Banner;
class InputsPanel;
class ResultsTable;
class SliderRow;
class StudyMemory;
struct SweepPoint;

/// A slider for each parameter, and the measures at their values, which follow while it is in
/// sight.
class SlidersPanel : public QWidget {
  Q_OBJECT

 public:
  SlidersPanel(Document& document, const InputsPanel& inputs, QWidget* parent = nullptr);

  /// The parameters that the study in front varies.
  void mark_varied(std::vector<std::string> names);
  [[nodiscard]] LiveJob& job() { return job_; }

 protected:
  void showEvent(QShowEvent* event) override;

 private:
  void list_parameters();
  void show_values();
  void solve();
  void show_point(const SweepPoint& point);
  void show_fault(const QString& fault);

  Document& document_;
  const InputsPanel& inputs_;
  std::shared_ptr<StudyMemory> memory_;
  std::vector<SliderRow*> rows_;
  std::vector<std::string> varied_;
  bool is_out_of_date_ = true;
  QBoxLayout* list_;
  QLabel* hint_;
  QPushButton* reset_;
  ResultsTable* table_;
  QLabel* caption_;
  Banner* banner_;
  QTimer slow_;  ///< Strikes out the values if their successors are long in coming.
  LiveJob job_;
};

}  // namespace sojourn
