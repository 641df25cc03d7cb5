#include "app/studio/play/timed_view.h"

#include <QBoxLayout>
#include <QFile>
#include <QLabel>
#include <QLocale>
#include <QPushButton>
#include <QSlider>
#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "app/studio/export/target_file.h"
#include "app/studio/play/token_chart.h"
#include "app/studio/widgets/banner.h"
#include "app/studio/widgets/job_bar.h"
#include "app/studio/widgets/parts.h"
#include "editor/animation/play_overlay.h"
#include "editor/theme/icons.h"
#include "editor/theme/text.h"
#include "importers/text/file.h"

namespace sojourn {

TimedView::TimedView(std::shared_ptr<const CompiledModel> compiled,
                     std::vector<std::size_t> watched, PlayOverlay& overlay)
    : compiled_(std::move(compiled)),
      overlay_(overlay),
      run_(*compiled_->system, {{}, compiled_->request.explore.start}, std::move(watched)),
      gap_(std::clamp(typical_gap(*compiled_->system, run_.recipe().starts), 1e-280, 1e280)),
      pause_(make_button(tr("Pause"), "pause")),
      back_(make_button(tr("Back"), "step-back")),
      step_(make_button(tr("Step"), "step-forward")),
      speed_(new QSlider(Qt::Horizontal)),
      speed_text_(plain_label({}, LabelRole::Muted)),
      time_(plain_label({}, LabelRole::Heading)),
      events_(plain_label({}, LabelRole::Muted)),
      banner_(new Banner(tr("Play message"))) {
  // A notch is a third of a decade. The play starts with one or two events in a second.
  const int usual = static_cast<int>(std::lround(3 * std::log10(1.5 * gap_)));
  speed_->setRange(usual - 6, usual + 18);
  speed_->setValue(usual);
  speed_->setPageStep(3);
  lay_out();
  frames_.setInterval(16);
  connect(&frames_, &QTimer::timeout, this, &TimedView::play_frame);
  connect(pause_, &QPushButton::clicked, this, &TimedView::toggle);
  connect(back_, &QPushButton::clicked, this, &TimedView::step_back);
  connect(step_, &QPushButton::clicked, this, &TimedView::step);
  connect(speed_, &QSlider::valueChanged, this, &TimedView::show_run);
  connect(&export_job_, &Job::failed, this, [this](const Failure& failure) {
    banner_->show_message(Tone::Error, tr("Not exported: %1").arg(failure.message));
  });
  set_running(true);
}

void TimedView::lay_out() {
  speed_->setAccessibleName(tr("Speed"));
  time_->setAccessibleName(tr("Model time"));
  events_->setAccessibleName(tr("Events so far"));
  for (QLabel* label : {speed_text_, time_, events_})
    label->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
  QPushButton* again = make_button(tr("New run"), "rewind");
  QPushButton* save = make_button(tr("Export trace…"), "export");
  connect(again, &QPushButton::clicked, this, &TimedView::restart);
  connect(save, &QPushButton::clicked, this, &TimedView::export_trace);
  QStringList names;
  for (const std::size_t slot : run_.watched())
    names << to_qt(compiled_->system->slot_names()[slot]);
  chart_ = new TokenChart(names);

  auto* buttons = new QHBoxLayout;
  for (QPushButton* button : {pause_, back_, step_, again}) buttons->addWidget(button, 1);
  auto* pace = new QHBoxLayout;
  pace->addWidget(plain_label(tr("Speed")));
  pace->addWidget(speed_, 1);
  pace->addWidget(speed_text_, 1);
  auto* clock = new QHBoxLayout;
  clock->addWidget(time_, 2);
  clock->addWidget(events_, 3);
  auto* column = new QVBoxLayout(this);
  column->setContentsMargins({});
  column->setSpacing(10);
  for (QHBoxLayout* row : {buttons, pace, clock}) column->addLayout(row);
  column->addWidget(banner_);
  column->addWidget(chart_, 1);
  if (run_.watched().empty()) {
    chart_->hide();
    column->addStretch(1);
  }
  if (!compiled_->model->chart && run_.watched().size() < compiled_->system->slot_names().size()) {
    column->addWidget(
        plain_label(tr("To chart other places, select them before you play."), LabelRole::Muted));
  }
  column->addWidget(new JobBar(export_job_));
  column->addWidget(save, 0, Qt::AlignRight);
}

double TimedView::speed() const {
  constexpr std::array kNotches{1.0, 2.0, 5.0};
  const double decade = std::floor(speed_->value() / 3.0);
  return kNotches.at(static_cast<std::size_t>(speed_->value() - 3 * decade)) * std::pow(10, decade);
}

void TimedView::set_running(bool running) {
  running = running && !run_.is_over();
  running ? frames_.start() : frames_.stop();
  since_frame_.start();
  lags_ = false;
  pause_->setText(running ? tr("Pause") : tr("Resume"));
  pause_->setAccessibleName(pause_->text());
  pause_->setIcon(themed_icon(running ? "pause" : "solve"));
  pause_->setEnabled(!run_.is_over());
  back_->setEnabled(running || run_.event_count() > 0);
  step_->setEnabled(!run_.is_over());
  if (!run_.fault().empty()) {
    banner_->show_message(Tone::Error, tr("The run cannot go on: %1").arg(to_qt(run_.fault())));
  } else if (run_.is_over()) {
    banner_->show_message(
        Tone::Warning,
        tr("Deadlock at time %1: no transition is enabled.").arg(run_.now(), 0, 'g', 6));
  } else {
    banner_->clear();
  }
  show_run();
}

void TimedView::step() {
  run_.step([this](EventId event, StateView before) {
    overlay_.send_tokens(*compiled_->system, event, before);
  });
  set_running(false);
}

// The run is repeated from its seed, so it needs no memory of its past.
void TimedView::step_back() {
  set_running(false);
  if (run_.event_count() == 0) return;
  const Deadline deadline(0.3);
  TimedRun earlier(*compiled_->system, run_.recipe(), run_.watched());
  while (earlier.event_count() + 1 < run_.event_count() && !earlier.is_over()) {
    earlier.step();
    if (!deadline.has_passed()) continue;
    banner_->show_message(Tone::Info, tr("This run is too long to step back in."));
    return;
  }
  run_ = std::move(earlier);
  overlay_.land_tokens();
  set_running(false);
}

void TimedView::restart() {
  TimedRun::Recipe recipe = run_.recipe();
  ++recipe.seed.stream;
  try {
    run_ = TimedRun(*compiled_->system, recipe, run_.watched());
  } catch (const std::runtime_error& error) {
    banner_->show_message(Tone::Error, tr("No new run: %1").arg(to_qt(error.what())));
    return;
  }
  overlay_.land_tokens();
  set_running(true);
}

void TimedView::play_frame() {
  constexpr double kLongestFrame = 0.1;
  constexpr double kSecondsOfWork = 0.008;
  constexpr double kMostEventsFollowed =
      12;  // In a second; more travelling tokens would be a blur.
  const double seconds =
      std::min(kLongestFrame, static_cast<double>(since_frame_.nsecsElapsed()) * 1e-9);
  since_frame_.start();
  const bool is_slow = speed() / gap_ <= kMostEventsFollowed;
  lags_ = !run_.advance(seconds * speed(), Deadline(kSecondsOfWork),
                        [&](EventId event, StateView before) {
                          if (is_slow) overlay_.send_tokens(*compiled_->system, event, before);
                        });
  run_.is_over() ? set_running(false) : show_run();
}

void TimedView::show_run() {
  constexpr std::size_t kMostRings = 3;
  constexpr int kChartIntervalMs = 80;
  constexpr double kSecondsCharted = 30;
  overlay_.show_play(run_.state(),
                     run_.is_over() ? std::vector<Enabling>() : run_.trajectory().enabled(),
                     run_.clocks(kMostRings));
  if (frames_.isActive() && since_chart_.isValid() && since_chart_.elapsed() < kChartIntervalMs)
    return;
  since_chart_.start();
  show_speed();
  time_->setText(tr("Time %1").arg(run_.now(), 0, 'g', 6));
  const std::optional<EventId> last = run_.trajectory().last_event();
  QString events =
      tr("Firings: %1")
          .arg(QLocale(QLocale::English).toString(static_cast<qulonglong>(run_.event_count())));
  if (last && run_.fault().empty())
    events += tr(", last %1").arg(shortened(to_qt(compiled_->system->events()[*last].name), 40));
  events_->setText(events);
  chart_->show_run(run_, kSecondsCharted * speed());
}

void TimedView::show_speed() {
  speed_text_->setText(lags_ ? tr("as fast as it can")
                             : tr("%1 per second").arg(number_text(speed())));
}

void TimedView::export_trace() {
  set_running(false);
  ask_for_target(*this, tr("Export the trace"), "trace", "CSV", {"csv"},
                 [this](const QString& file) {
                   export_job_.start([this, file, compiled = compiled_, recipe = run_.recipe(),
                                      events = run_.event_count()](const Job::Context& context) {
                     AtomicFile target(QFile::encodeName(file).toStdString());
                     write_trace(
                         *compiled->system, recipe, events,
                         [&](std::string_view line) { target.write(line); }, context.control);
                     target.commit();
                     context.post([this, file] {
                       banner_->show_message(Tone::Good, tr("The trace is in %1.").arg(file));
                     });
                   });
                 });
}

}  // namespace sojourn
