#include "app/studio/plot/plot_panel.h"

#include <QBoxLayout>
#include <QElapsedTimer>
#include <QLabel>
#include <QListWidget>
#include <QMenu>
#include <QPushButton>
#include <algorithm>
#include <utility>

#include "app/studio/inputs/inputs_panel.h"
#include "app/studio/inputs/parameter_table.h"
#include "app/studio/plot/figure_grid.h"
#include "app/studio/results/estimate_text.h"
#include "app/studio/results/failure_text.h"
#include "app/studio/study/study_run.h"
#include "app/studio/widgets/banner.h"
#include "app/studio/widgets/job_bar.h"
#include "app/studio/widgets/parts.h"
#include "solver/study/codec.h"

namespace sojourn {
namespace {

std::vector<std::string> varied_by(const Study& study) {
  std::vector<std::string> names;
  for (const Study::Variation& each : study.variations) {
    if (study.kind != Study::Kind::Sensitivity) names.push_back(each.parameter);
  }
  return names;
}

/// Without the settings that the study replaces anyway.
Request without_varied(Request request, const Study& study) {
  for (const std::string& name : varied_by(study)) {
    bool is_read = false;
    visit_formulas(study, [&](const Formula& formula, bool is_measure) {
      is_read = is_read || (!is_measure && formula.text.find(name) != std::string::npos);
    });
    if (!is_read)
      std::erase_if(request.set, [&](const Setting& each) { return each.name == name; });
  }
  return request;
}

/// Lets the answer before show through, where it has the same axes.
void underlay(Figure& figure, const Figure& before) {
  if (std::tie(figure.kind, figure.x_title, figure.y_title, figure.level_title) !=
      std::tie(before.kind, before.x_title, before.y_title, before.level_title)) {
    return;
  }
  if (figure.kind == Figure::Kind::Tornado) {
    figure.series.clear();
    figure.threshold = before.threshold;
  }
  for (Figure::Series series : before.series) {
    series.is_stale = true;
    figure.series.push_back(std::move(series));
  }
}

}  // namespace

PlotPanel::PlotPanel(const Document& document, const InputsPanel& inputs, PlotForm& form,
                     QWidget* parent)
    : QWidget(parent),
      document_(document),
      inputs_(inputs),
      form_(form),
      title_(plain_label({}, LabelRole::Heading)),
      caption_(plain_label({}, LabelRole::Muted)),
      progress_(new QWidget),
      pin_(make_button(tr("Pin"), "pin")),
      unpin_(make_button(tr("Unpin"), "remove-row")),
      export_(make_button(tr("Export"), "export")),
      apply_(make_button(tr("Move the sliders there"), "tick")),
      resume_(make_button(tr("Go on"), "solve")),
      grid_(new FigureGrid),
      banner_(new Banner(tr("Plot message"))),
      notes_(new QListWidget),
      job_([this] { launch(); }, this) {
  run_ = std::make_unique<StudyRun>(job_);
  notes_->setAccessibleName(tr("Gaps and warnings"));
  notes_->setIconSize({16, 16});
  notes_->setVerticalScrollMode(QAbstractItemView::ScrollPerPixel);
  notes_->setWordWrap(true);
  notes_->setResizeMode(QListView::Adjust);
  notes_->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
  notes_->setFixedHeight(3 * fontMetrics().height() + 14);
  notes_->hide();
  banner_->layout()->addWidget(apply_);
  banner_->layout()->addWidget(resume_);
  auto* column = new QVBoxLayout(this);
  column->setContentsMargins(12, 6, 12, 8);
  column->addLayout(make_heading());
  column->addWidget(grid_, 1);
  column->addWidget(progress_);
  column->addWidget(banner_);
  column->addWidget(notes_);

  connect_job();
  connect(&form, &PlotForm::changed, this, &PlotPanel::follow);
  // The form has heard of a change to the model before this does.
  connect(&document, &Document::changed, this, [this](Change change) {
    if (change == Change::Geometry) return;
    ++edition_;
    follow();
  });
  connect(&inputs.parameters(), &ParameterTable::changed, this, &PlotPanel::follow);
  connect(resume_, &QPushButton::clicked, this, &PlotPanel::plot);
  connect(apply_, &QPushButton::clicked, this, [this] {
    if (run_->optimum() == nullptr) return;
    Settings set = inputs_.parameters().settings();
    for (const Setting& best : run_->optimum()->best.set) assign(set, best);
    inputs_.parameters().set_all(set);
  });
}

PlotPanel::~PlotPanel() = default;

QLayout* PlotPanel::make_heading() {
  for (QLabel* label : {title_, caption_})
    label->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
  caption_->setAccessibleName(tr("Plot caption"));
  pin_->setToolTip(tr("Keep these curves, to compare with the next change"));
  unpin_->hide();
  export_->setEnabled(false);
  auto* menu = new QMenu(export_);
  add_figure_actions(*menu, *this, [this] { return sheet(); });
  connect(export_, &QPushButton::clicked, menu,
          [this, menu] { menu->popup(export_->mapToGlobal(QPoint(0, export_->height()))); });
  connect(pin_, &QPushButton::clicked, this, [this] {
    pins_.add(run_->figures(), fixed_values());
    refresh();
  });
  connect(unpin_, &QPushButton::clicked, this, [this] {
    pins_.clear();
    refresh();
  });
  auto* within = new QHBoxLayout(progress_);
  within->setContentsMargins({});
  within->addWidget(new JobBar(job_));
  progress_->hide();

  auto* names = new QVBoxLayout;
  names->setSpacing(0);
  names->addWidget(title_);
  names->addWidget(caption_);
  auto* heading = new QHBoxLayout;
  heading->addLayout(names, 1);
  for (QPushButton* button : {unpin_, pin_, export_}) heading->addWidget(button);
  return heading;
}

void PlotPanel::connect_job() {
  refresh_timer_.setSingleShot(true);
  slow_.setSingleShot(true);
  slow_.setInterval(400);
  connect(&refresh_timer_, &QTimer::timeout, this, &PlotPanel::refresh);
  connect(&slow_, &QTimer::timeout, this, [this] {
    progress_->show();
    refresh();
  });
  connect(run_.get(), &StudyRun::advanced, this, [this] {
    if (!refresh_timer_.isActive()) refresh_timer_.start();
  });
  connect(&job_, &Job::succeeded, this, [this] {
    previous_ = run_->figures();
    end_run();
    if (run_->optimum() != nullptr) {
      show_optimum();
    } else if (previous_.empty()) {
      banner_->show_message(
          Tone::Info, tr("There is no measure to plot. Type one on the left, such as E{Queue}."));
    }
    job_.go_on();
  });
  connect(&job_, &Job::failed, this,
          [this](const Failure& failure) { refuse(failure_text(failure)); });
  connect(&job_, &Job::cancelled, this, [this] {
    end_run();
    banner_->show_message(Tone::Info, tr("Cancelled. The plot is not complete."));
    resume_->show();
  });
}

void PlotPanel::showEvent(QShowEvent* /*event*/) {
  form_.activate();
  follow();
}

void PlotPanel::plot() {
  form_.activate();
  if (!job_.running()) asked_.reset();
  launch();
}

void PlotPanel::follow() {
  if (isVisible()) return job_.renew();
  // Out of sight, work goes on only for as long as it answers the question.
  if (!asked_ || asked_->edition == edition_) return;
  asked_.reset();
  job_.stop();
}

void PlotPanel::launch() {
  try {
    const Study study = form_.study();
    const Request given = inputs_.current_request();
    Request request;
    request.set = given.set;
    request.explore.start = given.explore.start;
    request.solve.fitted_phases = given.solve.fitted_phases;
    request = without_varied(request, study);
    title_->setText(to_qt(study.name));
    const Asked now{edition_, study, encode(request)};
    if (std::exchange(asked_, now) == now) return refresh();
    Q_EMIT varying(varied_by(study));
    banner_->clear();
    apply_->hide();
    resume_->hide();
    run_->start(document_.snapshot(), study, request);
    if (!slow_.isActive() && !progress_->isVisible()) slow_.start();
  } catch (const UsageError& error) {
    asked_.reset();
    job_.stop();
    refuse(to_qt(error.what()));
  }
}

void PlotPanel::end_run() {
  slow_.stop();
  progress_->hide();
  refresh();
}

void PlotPanel::refuse(const QString& why) {
  run_->forget();
  previous_.clear();
  end_run();
  apply_->hide();
  resume_->hide();
  banner_->show_message(Tone::Error, tr("Not plotted: %1").arg(why));
}

Settings PlotPanel::fixed_values() const {
  Settings values = inputs_.parameters().values();
  const std::vector<std::string> varied = varied_by(run_->study());
  std::erase_if(values,
                [&](const Setting& each) { return std::ranges::count(varied, each.name) > 0; });
  return values;
}

void PlotPanel::refresh() {
  refresh_timer_.stop();
  QElapsedTimer watch;
  watch.start();
  const bool is_settled = !job_.running() || progress_->isVisible();
  std::vector<Figure> figures = run_->figures();
  if (figures.empty() && !is_settled) return;
  if (is_settled) {
    show_notes(figures);
    caption_->setText(run_->caption());
  }
  if (figures.empty() && job_.running()) {
    figures = previous_;
    for (Figure& figure : figures) figure.series.clear();
  }
  const Study& study = run_->study();
  const Settings values = inputs_.parameters().values();
  for (std::size_t i = 0; i < figures.size(); ++i) {
    Figure& figure = figures[i];
    if (job_.running() && i < previous_.size()) underlay(figure, previous_[i]);
    if (study.kind < Study::Kind::Minimize) pins_.lay_over(figure, values);
    if (study.kind != Study::Kind::Plot || study.variations.empty()) continue;
    const auto here = std::ranges::find(values, study.variations[0].parameter, &Setting::name);
    if (here != values.end()) figure.marker = here->value;
  }
  pin_->setVisible(study.kind == Study::Kind::Plot || study.reads_state());
  if (is_settled) pin_->setEnabled(!figures.empty() && !job_.running());
  unpin_->setVisible(!pins_.empty() && !pin_->isHidden());
  export_->setEnabled(!figures.empty());
  grid_->show_figures(std::move(figures));
  // Drawing takes at most a fifth of the time.
  refresh_timer_.setInterval(std::max(15, 4 * static_cast<int>(watch.elapsed())));
}

void PlotPanel::show_notes(const std::vector<Figure>& figures) {
  constexpr int kMostNotes = 200;
  notes_->clear();
  const auto add_row = [this](Tone tone, const QString& text) {
    if (notes_->count() == kMostNotes) return;
    auto* row = new QListWidgetItem(tone_icon(tone), shortened(text, 400), notes_);
    row->setToolTip(plain_tooltip(text));
  };
  if (figures.size() > FigureGrid::kMostFigures)
    add_row(Tone::Info, tr("Only the first %1 measures are shown.").arg(FigureGrid::kMostFigures));
  for (const QString& warning : run_->warnings()) add_row(Tone::Info, warning);
  for (const Figure& figure : figures) {
    const QString measure = figures.size() > 1 ? to_qt(figure.y_title) + ", " : QString();
    for (const QString& gap : gaps_in(figure)) add_row(Tone::Warning, measure + gap);
  }
  notes_->setVisible(notes_->count() > 0);
}

void PlotPanel::show_optimum() {
  const Optimum& optimum = *run_->optimum();
  const QString summary = to_qt(optimum.summary);
  if (optimum.outcome == Optimum::Outcome::Infeasible)
    return banner_->show_message(Tone::Error, summary);
  QString answer = tr("Best: %1").arg(to_qt(describe(optimum.best.set)));
  if (std::ranges::count(optimum.best.set, optimum.objective, &Setting::name) == 0)
    answer +=
        tr(", where %1 = %2").arg(to_qt(optimum.objective), value_text(optimum.best.objective));
  banner_->show_message(optimum.outcome == Optimum::Outcome::Doubtful ? Tone::Warning : Tone::Good,
                        answer + ".\n" + summary);
  apply_->show();
}

bool PlotPanel::has_figures() const {
  return export_->isEnabled();
}

FigureSheet PlotPanel::sheet() const {
  FigureSheet sheet = grid_->sheet();
  sheet.name = title_->text();
  // Where a slider stands is of no interest on paper.
  if (run_->optimum() == nullptr) {
    for (Figure& figure : sheet.figures) figure.marker.reset();
  }
  return sheet;
}

}  // namespace sojourn
