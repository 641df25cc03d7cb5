#pragma once

#include <memory>

#include "app/studio/page/page.h"
#include "editor/jobs/job.h"

class QBoxLayout;
class QLabel;
class QSplitter;
class QTabWidget;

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
  [[nodiscard]] InputsPanel& inputs() const { return *inputs_; }
  [[nodiscard]] ResultsPanel& results() const { return *results_; }
  [[nodiscard]] PlotPanel& plot() const { return *plot_; }

  /// Whether a solution or a plot is being computed.
  [[nodiscard]] bool is_busy() const;
  void cancel();

  // For extensions (window/extensions.h). The page takes ownership of the widgets.

  enum class Edge { Top, Left, Bottom };
  /// A bar along the canvas, seen with the drawing only. The canvas may be as narrow as 500 pixels.
  void add_bar(QWidget* bar, Edge edge);
  /// A view beside "Drawing" and "Text".
  void add_view(QWidget* view, const QString& title);
  /// A tab of the right-hand column, which is about 420 pixels wide.
  void add_tab(QWidget* panel, const QString& title);
  /// Brings forward the view or the tab that holds the widget, such as `&view()`.
  void bring_forward(QWidget* widget);
  /// A line of plain text under the views, until the next one; "" clears it.
  void show_status(const QString& message);
  /// Takes in whatever is still being typed. Call it before working on the model.
  void finish_editing();

 Q_SIGNALS:
  /// Commands may apply that did not, or the reverse: work has started or stopped, or the model,
  /// selection, lock or view in front has changed. An extension may emit it too.
  void state_changed();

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
  QTabWidget* views_;
  QTabWidget* tabs_;
  QLabel* status_;
  QBoxLayout* canvas_column_ = nullptr;
  QBoxLayout* canvas_row_ = nullptr;
  std::vector<Diagnostic> check_problems_;
  std::vector<Diagnostic> solve_problems_;
  Job check_job_{this};
};

}  // namespace sojourn
