#pragma once

#include <memory>

#include "app/studio/page/page.h"
#include "editor/document/document_file.h"
#include "editor/jobs/job.h"

class QBoxLayout;
class QLabel;
class QSplitter;
class QStackedWidget;
class QTabWidget;

namespace sojourn {

class Autosave;
class Banner;
class FileNotices;
class InputsPanel;
class ModelColumn;
class ModelView;
class PlotForm;
class PlotPanel;
class ProblemPanel;
class ResultsPanel;
class SlidersPanel;
class TextView;
struct Finding;

/// A document with its own panels: the model's parts on the left, its views in the middle, and what
/// is computed from it on the right.
class DocumentPage : public Page {
  Q_OBJECT

 public:
  explicit DocumentPage(std::unique_ptr<Document> document, QWidget* parent = nullptr);
  ~DocumentPage() override;

  [[nodiscard]] const DocumentSource& source() const override { return document_->source(); }
  [[nodiscard]] Document& document() const { return *document_; }
  [[nodiscard]] DocumentFile& file() const { return *file_; }
  [[nodiscard]] Autosave& autosave() const { return *autosave_; }
  [[nodiscard]] FileNotices& notices() const { return *notices_; }
  [[nodiscard]] TextView& text_view() const { return *text_; }
  [[nodiscard]] ModelView& view() const { return *view_; }
  [[nodiscard]] InputsPanel& inputs() const { return *inputs_; }
  [[nodiscard]] ResultsPanel& results() const { return *results_; }
  [[nodiscard]] PlotPanel& plot() const { return *plot_; }

  /// Whether a solution or a plot is being computed.
  [[nodiscard]] bool is_busy() const;
  void cancel();
  /// Counts what is still being typed, and a file that has vanished just now.
  bool has_unsaved_work() override;
  [[nodiscard]] QString unsaved_work() const override;
  void give_up_work() override;
  void save_work(const std::function<void()>& then) override;

  // For extensions (window/extensions.h). The page takes ownership of the widgets.

  enum class Edge { Top, Left, Bottom };
  /// A bar along the canvas, seen with the drawing only. The canvas may be as narrow as 500 pixels.
  void add_bar(QWidget* bar, Edge edge);
  /// A view beside "Drawing", "Text" and "Study".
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
  QWidget* make_drawing();
  QWidget* make_middle_column();
  void add_analysis_tabs();
  void connect_parts();
  void follow_model();
  void mark_problems();
  void go_to(const Finding& problem);

  std::unique_ptr<Document> document_;
  std::unique_ptr<DocumentFile> file_;
  std::unique_ptr<Autosave> autosave_;
  FileNotices* notices_;
  ModelColumn* model_column_;
  InputsPanel* inputs_;
  TextView* text_;
  Banner* timing_banner_;
  Banner* draft_banner_;
  ModelView* view_;
  ProblemPanel* problems_;
  ResultsPanel* results_;
  PlotForm* study_form_;
  PlotPanel* plot_;
  SlidersPanel* sliders_;
  QStackedWidget* left_;  ///< The model's parts, or with the Study view its form.
  QSplitter* columns_;
  QTabWidget* views_;
  QTabWidget* tabs_;
  QLabel* status_;
  QBoxLayout* canvas_column_ = nullptr;
  QBoxLayout* canvas_row_ = nullptr;
  bool is_paused_ = false;  ///< All but the text is disabled, because the text cannot be read.
};

}  // namespace sojourn
