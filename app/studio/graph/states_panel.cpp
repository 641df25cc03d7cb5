#include "app/studio/graph/states_panel.h"

#include <QBoxLayout>
#include <QCheckBox>
#include <QHeaderView>
#include <QLabel>
#include <QLineEdit>
#include <QLocale>
#include <QPushButton>
#include <QSplitter>
#include <QTableView>
#include <algorithm>
#include <utility>

#include "app/studio/graph/graph_view.h"
#include "app/studio/graph/state_rows.h"
#include "app/studio/inputs/inputs_panel.h"
#include "app/studio/page/document_page.h"
#include "app/studio/results/attempt.h"
#include "app/studio/results/failure_text.h"
#include "app/studio/widgets/banner.h"
#include "app/studio/widgets/job_bar.h"
#include "app/studio/widgets/parts.h"
#include "editor/animation/net_overlay.h"

namespace sojourn {
namespace {

constexpr std::size_t kMostStatesListed = 5'000'000;

std::shared_ptr<const StateSpace> with_probabilities(const StateSpace& space,
                                                     const Control& control) {
  Request request = space.compiled->request;
  request.keep_states = true;
  if (request.solve.engine == "sim") request.solve = {};
  Model model = *space.compiled->model;
  model.measures.clear();
  auto [analysis, shortfall] = attempt_analysis(model, request, control);
  std::vector<Estimate>& probabilities = analysis.results.at(0).state_probabilities;
  if (!analysis.graph || probabilities.size() != space.graph->size())
    throw LimitError("the engine gives none.");
  return std::make_shared<StateSpace>(
      StateSpace{space.compiled, analysis.graph, std::move(probabilities), shortfall});
}

}  // namespace

StatesPanel::StatesPanel(DocumentPage& page, NetOverlay& overlay)
    : page_(page),
      overlay_(&overlay),
      banner_(new Banner(tr("States message"))),
      drawing_(new GraphView),
      condition_(make_field(tr("Search states"), tr("Search, as in Queue > 3"))),
      likeliest_first_(new QCheckBox(tr("Likeliest first"))),
      count_(plain_label({}, LabelRole::Muted)),
      rows_(new StateRows(this)),
      table_(new QTableView) {
  lay_out();
  connect(condition_, &QLineEdit::textChanged, this, &StatesPanel::search);
  connect(likeliest_first_, &QCheckBox::toggled, this, &StatesPanel::search);
  connect(drawing_, &GraphView::state_clicked, this, &StatesPanel::choose);
  connect(table_->selectionModel(), &QItemSelectionModel::selectionChanged, this,
          [this](const QItemSelection& rows) {
            if (!rows.isEmpty())
              choose(rows_->states().at(static_cast<std::size_t>(rows.front().top())));
          });
  connect(&job_, &Job::cancelled, this,
          [this] { banner_->show_message(Tone::Info, tr("Cancelled.")); });
  connect(&job_, &Job::failed, this, [this](const Failure& failure) {
    banner_->show_message(
        space_ ? Tone::Warning : Tone::Error,
        (space_ ? tr("No probabilities: %1") : tr("Not explored: %1")).arg(failure_text(failure)));
  });
  connect(&search_job_, &Job::failed, this, [this](const Failure& failure) {
    rows_->show_states(space_, {});
    count_->setText(tr("Not a condition: %1").arg(failure_text(failure)));
  });
  connect(&page.inputs(), &InputsPanel::changed, this, &StatesPanel::forget);
  forget();
}

void StatesPanel::lay_out() {
  likeliest_first_->setAccessibleName(likeliest_first_->text());
  count_->setAccessibleName(tr("States listed"));
  count_->setWordWrap(true);
  count_->setMinimumWidth(1);
  table_->setAccessibleName(tr("States"));
  table_->setModel(rows_);
  table_->setFrameShape(QFrame::NoFrame);
  table_->setShowGrid(false);
  table_->setWordWrap(false);
  table_->setTabKeyNavigation(false);
  table_->setSelectionBehavior(QAbstractItemView::SelectRows);
  table_->setSelectionMode(QAbstractItemView::SingleSelection);
  table_->verticalHeader()->hide();
  table_->verticalHeader()->setDefaultSectionSize(fontMetrics().height() + 8);
  QHeaderView* header = table_->horizontalHeader();
  header->setDefaultAlignment(Qt::AlignLeft | Qt::AlignVCenter);
  header->setHighlightSections(false);
  header->setSectionResizeMode(0, QHeaderView::Stretch);
  header->resizeSection(1, fontMetrics().horizontalAdvance("0.0000000000000") + 8);
  header->resizeSection(2, fontMetrics().horizontalAdvance("± 0.0e-000") + 8);
  QLabel* caption = plain_label({}, LabelRole::Muted);
  caption->setAccessibleName(tr("States drawn"));
  caption->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
  connect(drawing_, &GraphView::described, caption, &QLabel::setText);
  QPushButton* run = make_button(tr("Explore"), "states", Emphasis::Primary);
  connect(run, &QPushButton::clicked, this, &StatesPanel::explore_states);

  auto* heading = new QHBoxLayout;
  heading->addWidget(plain_label(tr("States"), LabelRole::Heading));
  heading->addWidget(caption, 1);
  heading->addWidget(run);
  auto* finder = new QHBoxLayout;
  finder->addWidget(condition_, 1);
  finder->addWidget(likeliest_first_);
  auto* lower = new QWidget;
  auto* listing = new QVBoxLayout(lower);
  listing->setContentsMargins(0, 8, 0, 0);
  listing->addLayout(finder);
  listing->addWidget(table_, 1);
  listing->addWidget(count_);
  auto* halves = new QSplitter(Qt::Vertical);
  halves->setHandleWidth(1);
  halves->addWidget(drawing_);
  halves->addWidget(lower);
  halves->setSizes({600, 400});
  auto* column = new QVBoxLayout(this);
  column->setContentsMargins(12, 10, 12, 12);
  column->addLayout(heading);
  column->addWidget(new JobBar(job_));
  column->addWidget(banner_);
  column->addWidget(halves, 1);
}

void StatesPanel::explore_states() {
  page_.finish_editing();
  forget();
  page_.bring_forward(this);
  try {
    Request request = page_.inputs().request();
    request.explore.max_states = kMostStatesListed;
    job_.start([this, model = page_.document().snapshot(), request](const Job::Context& context) {
      const auto compiled = std::make_shared<CompiledModel>(model, request);
      const auto space = std::make_shared<StateSpace>(
          StateSpace{compiled, std::make_shared<TangibleGraph>(
                                   explore(*compiled->system, request.explore, context.control))});
      context.post([this, space] {
        drawing_->show_space(space);
        take(space);
      });
      context.post([this, solved = with_probabilities(*space, context.control)] { take(solved); });
    });
    banner_->clear();
  } catch (const UsageError& error) {
    banner_->show_message(Tone::Error, tr("Not explored: %1").arg(to_qt(error.what())));
  }
}

void StatesPanel::forget() {
  job_.cancel();
  search_job_.cancel();
  space_.reset();
  chosen_.reset();
  rows_->show_states(nullptr, {});
  drawing_->show_space(nullptr);
  count_->clear();
  show_chosen();
  banner_->show_message(
      Tone::Info, tr("Explore finds the states in which time passes, and their probabilities."));
}

void StatesPanel::take(std::shared_ptr<const StateSpace> space) {
  space_ = std::move(space);
  if (!space_->shortfall.empty()) {
    banner_->show_message(Tone::Warning, tr("Not converged: %1").arg(to_qt(space_->shortfall)));
  }
  search();
}

void StatesPanel::search() {
  if (!space_) return;
  search_job_.start([this, space = space_, condition = condition_->text().trimmed().toStdString(),
                     sorted = likeliest_first_->isChecked()](const Job::Context& context) {
    context.post([this, space, found = space->find(condition, sorted, context.control)] {
      const QLocale english(QLocale::English);
      const std::vector<double>& times = space->compiled->request.times;
      QString text = tr("%1 of %2 states")
                         .arg(english.toString(static_cast<qulonglong>(found.size())),
                              english.toString(static_cast<qulonglong>(space->graph->size())));
      if (!space->probabilities.empty())
        text += times.empty() ? tr(", in steady state")
                              : tr(", at time %1").arg(number_text(times.front()));
      count_->setText(text);
      rows_->show_states(space, found);
      show_chosen();
    });
  });
}

void StatesPanel::choose(StateId state) {
  if (chosen_ == state) return;
  chosen_ = state;
  drawing_->choose(state);
  show_chosen();
}

void StatesPanel::show_chosen() {
  if (!isVisible() || !overlay_) return;
  const bool is_net = space_ && !space_->compiled->model->chart;
  overlay_->preview(
      chosen_ && is_net ? space_->graph->states->state(*chosen_) : std::vector<std::int32_t>(),
      this);
  const std::vector<StateId>& listed = rows_->states();
  const auto row = chosen_ ? std::ranges::find(listed, *chosen_) : listed.end();
  row == listed.end() ? table_->clearSelection()
                      : table_->selectRow(static_cast<int>(row - listed.begin()));
}

void StatesPanel::showEvent(QShowEvent* /*event*/) {
  show_chosen();
}

void StatesPanel::hideEvent(QHideEvent* /*event*/) {
  if (overlay_) overlay_->preview({}, this);
}

}  // namespace sojourn
