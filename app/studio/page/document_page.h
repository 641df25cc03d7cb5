#pragma once

#include <memory>

#include "app/studio/page/page.h"
#include "editor/jobs/job.h"

class QSplitter;

namespace sojourn {

class InputsPanel;
class ModelView;
class PlotPanel;
class ProblemList;
class ResultsPanel;

/// A document with its own panels: inputs on the left, the drawing, results and plot on the right.
class DocumentPage : public Page {
  Q_OBJECT

 public:
  explicit DocumentPage(std::unique_ptr<Document> document, QWidget* parent = nullptr);
  ~DocumentPage() override;

  [[nodiscard]] const DocumentSource& source() const override { return document_->source(); }
  [[nodiscard]] Document& document() const { return *document_; }
  [[nodiscard]] ModelView& view() const { return *view_; }
  [[nodiscard]] ResultsPanel& results() const { return *results_; }
  [[nodiscard]] PlotPanel& plot() const { return *plot_; }

  /// Whether a solution or a plot is being computed.
  [[nodiscard]] bool is_busy() const;
  void cancel();

 Q_SIGNALS:
  void busy_changed();

 private:
  QWidget* make_drawing_column();
  QWidget* make_results_column();
  void check();
  void list_problems();

  std::unique_ptr<Document> document_;
  InputsPanel* inputs_;
  ModelView* view_;
  ProblemList* problems_;
  ResultsPanel* results_;
  PlotPanel* plot_;
  QSplitter* columns_;
  std::vector<Diagnostic> check_problems_;
  std::vector<Diagnostic> solve_problems_;
  Job check_job_{this};
};

}  // namespace sojourn
