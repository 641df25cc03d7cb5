#include "app/studio/page/document_page.h"

#include <QBoxLayout>
#include <QLabel>
#include <QLineEdit>
#include <QPointer>
#include <QPushButton>
#include <QScrollArea>
#include <QSplitter>
#include <QStackedWidget>
#include <QTabWidget>
#include <utility>

#include "app/studio/files/autosave.h"
#include "app/studio/files/file_notices.h"
#include "app/studio/files/saving.h"
#include "app/studio/inputs/inputs_panel.h"
#include "app/studio/inputs/parameter_table.h"
#include "app/studio/panels/comments.h"
#include "app/studio/panels/model_column.h"
#include "app/studio/panels/problem_panel.h"
#include "app/studio/plot/plot_panel.h"
#include "app/studio/results/results_panel.h"
#include "app/studio/study/sliders_panel.h"
#include "app/studio/widgets/parts.h"
#include "app/studio/window/extensions.h"
#include "editor/canvas/model_view.h"
#include "editor/document/loading.h"
#include "editor/document/model_text.h"
#include "editor/text/text_view.h"
#include "editor/theme/text.h"

namespace sojourn {

DocumentPage::DocumentPage(std::unique_ptr<Document> document, QWidget* parent)
    : Page(parent),
      document_(std::move(document)),
      file_(std::make_unique<DocumentFile>(*document_)),
      autosave_(std::make_unique<Autosave>(*document_, *file_)),
      notices_(new FileNotices(*file_)),
      model_column_(new ModelColumn(*document_)),
      inputs_(new InputsPanel(*document_, model_column_->parameters())),
      text_(new TextView(*document_, *file_)),
      timing_banner_(new Banner(tr("Timing message"))),
      draft_banner_(new Banner(tr("Text message"))),
      view_(new ModelView(*document_)),
      problems_(new ProblemPanel(*document_, *file_)),
      results_(new ResultsPanel(*document_, *inputs_)),
      study_form_(new PlotForm(*document_, inputs_->parameters())),
      plot_(new PlotPanel(*document_, *inputs_, *study_form_)),
      sliders_(new SlidersPanel(*document_, *inputs_)),
      left_(new QStackedWidget),
      columns_(new QSplitter),
      views_(new QTabWidget),
      tabs_(new QTabWidget),
      status_(plain_label({}, LabelRole::Muted)) {
  views_->setAccessibleName(tr("Views"));
  tabs_->setAccessibleName(tr("Analyses"));
  add_view(make_drawing(), tr("Drawing"));
  add_view(text_, tr("Text"));
  add_view(plot_, tr("Study"));
  add_analysis_tabs();
  left_->addWidget(model_column_);
  left_->addWidget(study_form_);
  columns_->setHandleWidth(1);
  columns_->addWidget(left_);
  columns_->addWidget(make_middle_column());
  columns_->addWidget(tabs_);
  columns_->setCollapsible(1, false);
  columns_->setStretchFactor(1, 1);
  columns_->setSizes({280, 400, 410});
  auto* column = new QVBoxLayout(this);
  column->setContentsMargins({});
  column->setSpacing(0);
  column->addWidget(notices_);
  column->addWidget(columns_, 1);

  connect_parts();
  for (const Extension& extension : extensions()) {
    if (extension.add_to_page != nullptr) extension.add_to_page(*this);
  }
  setFocusProxy(view_);
  follow_model();
  if (is_paused_) bring_forward(text_);
}

DocumentPage::~DocumentPage() {
  blockSignals(true);
  finish_editing();
  for (QObject* part : std::initializer_list<QObject*>{views_, problems_, text_, document_.get()}) {
    part->disconnect(this);
  }
  // The panels refer to the document, so they go first.
  tabs_->blockSignals(true);
  while (children().back() != columns_) delete children().back();
  delete columns_;
  delete notices_;
}

void DocumentPage::give_up_work() {
  cancel();
  autosave_->discard();
}

void DocumentPage::add_bar(QWidget* bar, Edge edge) {
  if (edge == Edge::Left) {
    canvas_row_->insertWidget(canvas_row_->count() - 1, bar);
  } else {
    canvas_column_->insertWidget(edge == Edge::Top ? 0 : -1, bar);
  }
}

void DocumentPage::add_view(QWidget* view, const QString& title) {
  views_->addTab(view, title);
}

void DocumentPage::add_tab(QWidget* panel, const QString& title) {
  tabs_->addTab(panel, title);
}

void DocumentPage::bring_forward(QWidget* widget) {
  for (QTabWidget* group : {views_, tabs_}) {
    for (int index = 0; index < group->count(); ++index) {
      if (group->widget(index)->isAncestorOf(widget)) group->setCurrentIndex(index);
    }
  }
}

void DocumentPage::show_status(const QString& message) {
  status_->setText(message);
  status_->setToolTip(plain_tooltip(message));
}

void DocumentPage::finish_editing() {
  text_->commit();
  // A field hands over its text when it loses the focus, and a cell's editor then closes.
  const QPointer<QWidget> field = window()->focusWidget();
  if (qobject_cast<QLineEdit*>(field) == nullptr || !isAncestorOf(field)) return;
  const QPointer<QWidget> around = field->parentWidget();
  field->clearFocus();
  if (field && field->isVisible()) {
    field->setFocus();
  } else if (around) {
    around->setFocus();
  }
}

bool DocumentPage::has_unsaved_work() {
  finish_editing();
  file_->inspect();
  return file_->is_modified();
}

QString DocumentPage::unsaved_work() const {
  return tr("%1 has changes that are not saved.").arg(source().title());
}

void DocumentPage::save_work(const std::function<void()>& then) {
  save(*this, then);
}

bool DocumentPage::is_busy() const {
  return results_->job().running() || plot_->job().running() || sliders_->job().running();
}

void DocumentPage::cancel() {
  results_->job().cancel();
  plot_->job().stop();
  sliders_->job().stop();
}

QWidget* DocumentPage::make_drawing() {
  auto* drawing = new QWidget;
  canvas_column_ = new QVBoxLayout(drawing);
  canvas_column_->setContentsMargins({});
  canvas_column_->setSpacing(0);
  QPushButton* choose = make_button(tr("Choose timing file…"), "open");
  connect(choose, &QPushButton::clicked, this, &Page::timing_wanted);
  timing_banner_->layout()->addWidget(choose);
  canvas_column_->addWidget(timing_banner_);
  view_->setMinimumWidth(260);
  canvas_row_ = new QHBoxLayout;
  canvas_row_->addWidget(view_, 1);
  canvas_column_->addLayout(canvas_row_, 1);
  return drawing;
}

QWidget* DocumentPage::make_middle_column() {
  auto* split = new QSplitter(Qt::Vertical);
  split->setHandleWidth(1);
  split->setChildrenCollapsible(false);
  split->addWidget(views_);
  split->addWidget(problems_);
  split->setStretchFactor(0, 1);
  split->setSizes({600, 100});
  status_->setAccessibleName(tr("Status"));
  status_->setObjectName("status");
  status_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
  auto* middle = new QWidget;
  auto* column = new QVBoxLayout(middle);
  column->setContentsMargins({});
  column->setSpacing(0);
  column->addWidget(split, 1);
  column->addWidget(draft_banner_);
  column->addWidget(status_);
  return middle;
}

void DocumentPage::add_analysis_tabs() {
  auto* solution = new QWidget;
  auto* column = new QVBoxLayout(solution);
  column->setContentsMargins(12, 10, 12, 12);
  column->setSpacing(14);
  column->addWidget(inputs_);
  column->addWidget(results_);
  auto* about = new QScrollArea;
  about->setWidget(make_description(*document_));
  about->setWidgetResizable(true);
  about->setFrameShape(QFrame::NoFrame);
  about->setFocusPolicy(Qt::NoFocus);
  about->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
  about->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Ignored);
  column->addWidget(about, 1);
  add_tab(solution, tr("Solution"));
  add_tab(sliders_, tr("Sliders"));
}

void DocumentPage::connect_parts() {
  connect(&inputs_->parameters(), &ParameterTable::changed, this, [this] {
    const Settings set = inputs_->parameters().settings();
    view_->set_settings(set);
    problems_->set_settings(set);
  });
  connect(document_.get(), &Document::changed, this, [this](Change change) {
    show_status({});
    if (change != Change::Geometry) follow_model();
  });
  connect(results_, &ResultsPanel::problems_found, problems_, &ProblemPanel::set_solve_problems);
  connect(problems_, &ProblemPanel::listed, this, &DocumentPage::mark_problems);
  connect(problems_, &ProblemPanel::chosen, this, &DocumentPage::go_to);
  connect(text_, &TextView::refreshed, this, &DocumentPage::mark_problems);
  connect(notices_, &FileNotices::reload_wanted, this, &Page::reload_wanted);
  connect(autosave_.get(), &Autosave::fault_changed, notices_, &FileNotices::show_autosave_fault);
  connect(views_, &QTabWidget::currentChanged, this, [this] {
    text_->commit();
    const bool is_study = views_->currentWidget() == plot_;
    left_->setCurrentIndex(is_study ? 1 : 0);
    if (is_study) bring_forward(sliders_);
    setFocusProxy(views_->currentIndex() == 0 ? view_ : views_->currentWidget());
    setFocus();
    follow_model();
  });

  connect(&results_->job(), &Job::running_changed, this, &DocumentPage::state_changed);
  connect(&plot_->job(), &Job::running_changed, this, &DocumentPage::state_changed);
  connect(&sliders_->job(), &Job::running_changed, this, &DocumentPage::state_changed);
  connect(plot_, &PlotPanel::varying, sliders_, &SlidersPanel::mark_varied);
  connect(file_.get(), &DocumentFile::changed, this, &DocumentPage::state_changed);
  connect(document_.get(), &Document::source_changed, this, &DocumentPage::follow_model);
  connect(document_.get(), &Document::selection_changed, this, &DocumentPage::state_changed);
  connect(document_.get(), &Document::locked_changed, this, &DocumentPage::state_changed);
  connect(&document_->undo_stack(), &QUndoStack::indexChanged, this, &DocumentPage::state_changed);
}

void DocumentPage::follow_model() {
  const bool is_draft = has_draft(document_->model());
  if (std::exchange(is_paused_, is_draft) != is_draft) {
    left_->setEnabled(!is_draft);
    tabs_->setEnabled(!is_draft);
    for (int index = 0; index < views_->count(); ++index) {
      if (views_->widget(index) != text_) views_->widget(index)->setEnabled(!is_draft);
    }
  }
  if (is_draft && views_->currentWidget() != text_) {
    draft_banner_->show_message(Tone::Warning,
                                tr("The text has errors, so this shows the model as it was before "
                                   "them. Mend the text, or undo, to go on."));
  } else {
    draft_banner_->clear();
  }
  if (lacks_timing(*document_)) {
    timing_banner_->show_message(
        Tone::Warning,
        tr("This diagram has no timing. Fill in the Timing table, or choose a file that has it."));
  } else {
    timing_banner_->clear();
  }
  Q_EMIT state_changed();
}

void DocumentPage::mark_problems() {
  std::vector<Diagnostic> in_text;
  for (const Finding& problem : problems_->problems()) {
    if (problem.subject) in_text.push_back(problem.diagnostic);
  }
  text_->mark(in_text);
  model_column_->mark(problems_->problems());
}

void DocumentPage::go_to(const Finding& problem) {
  if (!problem.subject) {
    if (problem.diagnostic.where.line > 0) {
      show_status(tr("That line is in %1").arg(to_qt(problem.diagnostic.where.file)));
    }
    return;
  }
  const Subject subject = *problem.subject;
  if (views_->currentWidget() != text_ && !is_paused_) {
    if (views_->currentWidget() == plot_) bring_forward(view_);
    if (model_column_->reveal(subject)) return;
    for (const auto& [kind, drawn] : {std::pair{Subject::Kind::Place, ItemRef::Kind::Place},
                                      std::pair{Subject::Kind::Event, ItemRef::Kind::Event},
                                      std::pair{Subject::Kind::Arc, ItemRef::Kind::Arc}}) {
      if (subject.kind != kind) continue;
      document_->select({{drawn, subject.index}});
      bring_forward(view_);
      for (const ItemRef item : document_->selection()) view_->reveal(item);
      return;
    }
  }
  bring_forward(text_);
  text_->go_to(problem.diagnostic.where);
}

}  // namespace sojourn
