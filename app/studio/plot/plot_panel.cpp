#include "app/studio/plot/plot_panel.h"

#include <QBoxLayout>
#include <QLabel>
#include <QListWidget>
#include <QPushButton>
#include <utility>

#include "app/studio/inputs/inputs_panel.h"
#include "app/studio/plot/curve_plot.h"
#include "app/studio/widgets/banner.h"
#include "app/studio/widgets/job_bar.h"
#include "app/studio/widgets/parts.h"
#include "editor/theme/text.h"

namespace sojourn {

PlotPanel::PlotPanel(const Document& document, const InputsPanel& inputs, QWidget* parent)
    : QWidget(parent),
      document_(document),
      inputs_(inputs),
      form_(new PlotForm(document, inputs.parameters())),
      curve_(new CurvePlot),
      caption_(plain_label({}, LabelRole::Muted)),
      banner_(new Banner(tr("Plot message"))),
      gaps_(new QListWidget) {
  gaps_->setAccessibleName(tr("Gaps and warnings"));
  gaps_->setIconSize({16, 16});
  gaps_->setVerticalScrollMode(QAbstractItemView::ScrollPerPixel);
  gaps_->setWordWrap(true);
  gaps_->setResizeMode(QListView::Adjust);
  gaps_->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
  gaps_->setFixedHeight(4 * fontMetrics().height() + 10);
  caption_->setMinimumWidth(1);
  QPushButton* run = make_button(tr("Plot"), "plot", Emphasis::Primary);
  auto* heading = new QHBoxLayout;
  heading->addWidget(plain_label(tr("Plot"), LabelRole::Heading), 1);
  heading->addWidget(caption_);
  heading->addWidget(run);
  auto* column = new QVBoxLayout(this);
  column->setContentsMargins({});
  column->addLayout(heading);
  column->addWidget(form_);
  column->addWidget(curve_, 1);
  column->addWidget(new JobBar(job_));
  column->addWidget(banner_);
  column->addWidget(gaps_);

  refresh_timer_.setSingleShot(true);
  refresh_timer_.setInterval(50);
  connect(&refresh_timer_, &QTimer::timeout, this, &PlotPanel::refresh);
  connect(run, &QPushButton::clicked, this, &PlotPanel::plot);
  connect(form_, &PlotForm::submitted, this, &PlotPanel::plot);
  connect(form_, &PlotForm::view_changed, this, &PlotPanel::refresh);
  connect(form_, &PlotForm::abscissa_changed, this, &PlotPanel::forget_samples);
  connect(&inputs, &InputsPanel::changed, this, [this] {
    stale_ = true;
    refresh();
  });
  connect(&job_, &Job::running_changed, this, &PlotPanel::refresh);
  connect(&job_, &Job::failed, this, [this](const Failure& failure) {
    banner_->show_message(Tone::Error, tr("Not plotted: %1").arg(failure.message));
  });
  connect(&job_, &Job::cancelled, this, [this] {
    if (!stale_) banner_->show_message(Tone::Info, tr("Cancelled. The curve is not complete."));
  });
  refresh();
}

void PlotPanel::plot() {
  try {
    const Request request = inputs_.request();
    start_sampling(request, form_->abscissa());
  } catch (const UsageError& error) {
    forget_samples();
    banner_->show_message(Tone::Error, tr("Not plotted: %1").arg(to_qt(error.what())));
  }
}

void PlotPanel::start_sampling(const Request& request, const Abscissa& abscissa) {
  forget_samples();
  job_.start([this, model = document_.snapshot(), request, abscissa](const Job::Context& context) {
    const auto deliver = [&](const Sample& sample, const Analysis& analysis) {
      const std::string engine = analysis.results.empty() ? "" : analysis.results.front().engine;
      context.post([this, sample, engine, warnings = analysis.warnings] {
        samples_.push_back(sample);
        if (!engine.empty()) engines_ << engine_title(engine);
        for (const std::string& warning : warnings) warnings_ << to_qt(warning);
        if (!refresh_timer_.isActive()) refresh_timer_.start();
      });
    };
    take_samples(*model, request, abscissa, deliver, context.control);
  });
}

void PlotPanel::forget_samples() {
  job_.cancel();
  samples_.clear();
  engines_.clear();
  warnings_.clear();
  stale_ = false;
  banner_->clear();
  refresh();
}

void PlotPanel::refresh() {
  refresh_timer_.stop();
  engines_.removeDuplicates();
  warnings_.removeDuplicates();
  const CurveAxes axes = form_->axes();
  std::vector<CurvePoint> points = curve_of(samples_, axes);
  list_gaps(points);
  curve_->show_curve(std::move(points), axes, stale_);
  caption_->setText(engines_.isEmpty() ? QString() : tr("by %1").arg(engines_.join(", ")));
  if (stale_ && !samples_.empty()) {
    banner_->show_message(Tone::Warning, tr("Out of date: the inputs have changed. Plot again."));
  }
}

void PlotPanel::list_gaps(const std::vector<CurvePoint>& points) {
  gaps_->clear();
  const auto add_row = [this](Tone tone, const QString& text) {
    auto* row = new QListWidgetItem(tone_icon(tone), shortened(text, 400), gaps_);
    row->setToolTip(plain_tooltip(text));
  };
  // Neighbours with the same reason share a row.
  for (std::size_t first = 0, last = 0; first < points.size(); first = ++last) {
    while (last + 1 < points.size() && points[last + 1].gap == points[first].gap) ++last;
    if (!points[first].is_gap()) continue;
    QString where = number_text(points[first].x);
    if (last > first) where = tr("%1 to %2").arg(where, number_text(points[last].x));
    add_row(Tone::Warning,
            QString("%1 = %2: %3").arg(form_->axes().x_title, where, points[first].gap));
  }
  for (const QString& warning : std::as_const(warnings_)) add_row(Tone::Info, warning);
  gaps_->setVisible(gaps_->count() > 0);
}

}  // namespace sojourn
