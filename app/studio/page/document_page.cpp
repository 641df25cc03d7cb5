#include "app/studio/page/document_page.h"

#include <QBoxLayout>
#include <QPushButton>
#include <QSplitter>
#include <set>
#include <utility>

#include "app/studio/inputs/inputs_panel.h"
#include "app/studio/inputs/parameter_table.h"
#include "app/studio/plot/plot_panel.h"
#include "app/studio/results/results_panel.h"
#include "app/studio/widgets/banner.h"
#include "app/studio/widgets/parts.h"
#include "app/studio/widgets/problem_list.h"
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
      columns_(new QSplitter) {
  columns_->setHandleWidth(1);
  columns_->setChildrenCollapsible(false);
  columns_->addWidget(inputs_);
  columns_->addWidget(make_drawing_column());
  columns_->addWidget(make_results_column());
  columns_->setStretchFactor(1, 1);
  columns_->setSizes({220, 400, 550});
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
  connect(&results_->job(), &Job::running_changed, this, &DocumentPage::busy_changed);
  connect(&plot_->job(), &Job::running_changed, this, &DocumentPage::busy_changed);
  connect(&check_job_, &Job::failed, this, [this](const Failure& failure) {
    check_problems_ = {{{}, failure.message.toStdString()}};
    list_problems();
  });
  check();
}

DocumentPage::~DocumentPage() {
  // The panels refer to the document, so they go first; a cell being edited is taken in before.
  inputs_->parameters().finish_editing();
  delete columns_;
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
  stack->addWidget(view_, 1);
  problems_->setProperty("docked", true);
  column->addWidget(drawing);
  column->addWidget(problems_);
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
