#include "app/studio/page/document_page.h"

#include <QBoxLayout>
#include <QLabel>
#include <QPushButton>
#include <QSplitter>
#include <QTabWidget>
#include <set>
#include <utility>

#include "app/studio/inputs/inputs_panel.h"
#include "app/studio/inputs/parameter_table.h"
#include "app/studio/plot/plot_panel.h"
#include "app/studio/results/results_panel.h"
#include "app/studio/widgets/banner.h"
#include "app/studio/widgets/parts.h"
#include "app/studio/widgets/problem_list.h"
#include "app/studio/window/extensions.h"
#include "editor/canvas/model_view.h"
#include "editor/document/loading.h"

namespace sojourn {

DocumentPage::DocumentPage(std::unique_ptr<Document> document, QWidget* parent)
    : Page(parent),
      document_(std::move(document)),
      inputs_(new InputsPanel(*document_)),
      view_(new ModelView(*document_)),
      problems_(new ProblemList),
      results_(new ResultsPanel(*document_, *inputs_)),
      plot_(new PlotPanel(*document_, *inputs_)),
      columns_(new QSplitter),
      views_(new QTabWidget),
      tabs_(new QTabWidget),
      status_(plain_label({}, LabelRole::Muted)) {
  columns_->setHandleWidth(1);
  columns_->setChildrenCollapsible(false);
  columns_->addWidget(inputs_);
  columns_->addWidget(make_drawing_column());
  add_tab(make_results_column(), tr("Solution"));
  columns_->addWidget(tabs_);
  columns_->setStretchFactor(1, 1);
  columns_->setSizes({270, 400, 430});
  auto* row = new QHBoxLayout(this);
  row->setContentsMargins({});
  row->addWidget(columns_);
  setFocusProxy(view_);

  connect(&inputs_->parameters(), &ParameterTable::changed, this, &DocumentPage::check);
  connect(document_.get(), &Document::changed, this, [this](Change change) {
    if (change != Change::Geometry) check();
  });
  connect(results_, &ResultsPanel::problems_found, this,
          [this](const std::vector<Diagnostic>& problems) {
            solve_problems_ = problems;
            list_problems();
          });
  connect(&results_->job(), &Job::running_changed, this, &DocumentPage::state_changed);
  connect(&plot_->job(), &Job::running_changed, this, &DocumentPage::state_changed);
  connect(&check_job_, &Job::failed, this, [this](const Failure& failure) {
    check_problems_ = {{{}, failure.message.toStdString()}};
    list_problems();
  });
  connect(document_.get(), &Document::selection_changed, this, &DocumentPage::state_changed);
  connect(document_.get(), &Document::locked_changed, this, &DocumentPage::state_changed);
  connect(&document_->undo_stack(), &QUndoStack::indexChanged, this, &DocumentPage::state_changed);
  connect(views_, &QTabWidget::currentChanged, this, &DocumentPage::state_changed);
  check();
  for (const Extension& extension : extensions()) {
    if (extension.add_to_page != nullptr) extension.add_to_page(*this);
  }
}

DocumentPage::~DocumentPage() {
  // The panels refer to the document, so they go first; a cell being edited is taken in before.
  finish_editing();
  blockSignals(true);
  while (children().back() != columns_) delete children().back();
  delete columns_;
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
}

void DocumentPage::finish_editing() {
  inputs_->parameters().finish_editing();
}

bool DocumentPage::is_busy() const {
  return results_->job().running() || plot_->job().running();
}

void DocumentPage::cancel() {
  results_->job().cancel();
  plot_->job().cancel();
}

QWidget* DocumentPage::make_drawing_column() {
  auto* column = new QSplitter(Qt::Vertical);
  column->setHandleWidth(1);
  column->setChildrenCollapsible(false);
  auto* drawing = new QWidget;
  auto* stack = new QVBoxLayout(drawing);
  stack->setContentsMargins({});
  stack->setSpacing(0);
  if (lacks_timing(*document_)) {
    auto* banner = new Banner(tr("Timing message"));
    QPushButton* choose = make_button(tr("Choose timing file…"), "open");
    connect(choose, &QPushButton::clicked, this, &Page::timing_wanted);
    banner->layout()->addWidget(choose);
    stack->addWidget(banner);
    banner->show_message(Tone::Warning, tr("This diagram needs a timing file, which gives its "
                                           "rates, delays and measures."));
  }
  view_->setMinimumWidth(260);
  canvas_column_ = stack;
  canvas_row_ = new QHBoxLayout;
  canvas_row_->addWidget(view_, 1);
  stack->addLayout(canvas_row_, 1);
  add_view(drawing, tr("Drawing"));
  status_->setAccessibleName(tr("Status"));
  status_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
  problems_->setProperty("docked", true);
  column->addWidget(views_);
  column->addWidget(problems_);
  column->addWidget(status_);
  column->setStretchFactor(0, 1);
  column->setSizes({600, 130});
  return column;
}

QWidget* DocumentPage::make_results_column() {
  auto* panel = new QWidget;
  auto* column = new QVBoxLayout(panel);
  column->setContentsMargins(12, 10, 12, 12);
  column->setSpacing(18);
  column->addWidget(results_);
  column->addWidget(plot_, 1);
  return panel;
}

void DocumentPage::check() {
  const Settings set = inputs_->parameters().settings();
  view_->set_settings(set);
  solve_problems_.clear();
  check_job_.start([this, model = document_->snapshot(), set](const Job::Context& context) {
    context.post([this, problems = check_model(*model, set)] {
      check_problems_ = problems;
      list_problems();
    });
  });
}

void DocumentPage::list_problems() {
  // Solving reports again what checking has found, and its warnings come as finished lines.
  std::vector<Diagnostic> all;
  std::set<std::string> seen;
  for (const auto* problems : {&std::as_const(check_problems_), &document_->import_problems(),
                               &std::as_const(solve_problems_)}) {
    for (const Diagnostic& problem : *problems) {
      if (seen.insert(to_string(problem)).second) all.push_back(problem);
    }
  }
  problems_->set_problems(all);
}

}  // namespace sojourn
