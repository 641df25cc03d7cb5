#include "app/studio/play/token_chart.h"

#include <qwt_plot.h>
#include <qwt_plot_curve.h>
#include <qwt_plot_grid.h>

#include <QCheckBox>
#include <QEvent>
#include <QGridLayout>
#include <QLabel>
#include <algorithm>
#include <array>

#include "app/studio/plot/plot_style.h"
#include "editor/theme/text.h"
#include "editor/theme/theme.h"

namespace sojourn {

TokenChart::TokenChart(const QStringList& names, QWidget* parent)
    : QWidget(parent), plot_(make_plot()), grid_(new QwtPlotGrid) {
  constexpr int kPerRow = 3;
  setAccessibleName(tr("Token counts"));
  grid_->attach(plot_);
  auto* legend = new QGridLayout;
  for (int i = 0; i < names.size(); ++i) {
    QwtPlotCurve* curve = curves_.emplace_back(new QwtPlotCurve);
    curve->setStyle(QwtPlotCurve::Steps);
    curve->attach(plot_);
    auto* name = new QCheckBox(shortened(names[i], 40).replace('&', "&&"));
    name->setAccessibleName(tr("Chart %1").arg(names[i]));
    name->setChecked(true);
    connect(name, &QCheckBox::toggled, this, [this, curve](bool shown) {
      curve->setVisible(shown);
      rescale();
    });
    name->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
    legend->addWidget(swatches_.emplace_back(new QLabel), i / kPerRow, 2 * (i % kPerRow));
    legend->addWidget(name, i / kPerRow, 2 * (i % kPerRow) + 1);
    legend->setColumnStretch(2 * (i % kPerRow) + 1, 1);
  }
  auto* column = new QVBoxLayout(this);
  column->setContentsMargins(10, 10, 14, 8);
  column->addLayout(legend);
  column->addWidget(plot_, 1);
  apply_theme();
}

void TokenChart::show_run(const TimedRun& run, double span) {
  const std::deque<TimedRun::Sample>& samples = run.samples();
  const double from = std::max(samples.front().time, run.now() - span);
  const auto first = std::ranges::upper_bound(samples, from, {}, &TimedRun::Sample::time) - 1;
  for (std::size_t i = 0; i < curves_.size(); ++i) {
    QVector<QPointF> points;
    for (auto sample = first; sample != samples.end(); ++sample) {
      points << QPointF(std::max(from, sample->time), sample->values[i]);
    }
    points << QPointF(run.now(), points.back().y());
    curves_[i]->setSamples(points);
  }
  plot_->setAxisScale(QwtAxis::XBottom, from, from > 0 ? run.now() : span);
  plot_->setAxisMaxMajor(QwtAxis::XBottom, from > 1e4 ? 2 : 5);
  rescale();
}

void TokenChart::rescale() {
  double most = 1;
  for (const QwtPlotCurve* curve : curves_) {
    if (curve->isVisible()) most = std::max(most, curve->maxYValue());
  }
  plot_->setAxisScale(QwtAxis::YLeft, 0, most, most < 8 ? 1 : 0);
  plot_->replot();
}

void TokenChart::apply_theme() {
  const Theme& theme = Theme::current();
  const std::array<QColor, kMostCurves> colours{theme.accent, theme.warning,    theme.good,
                                                theme.error,  QColor(0xa06cd5), theme.muted};
  grid_->setMajorPen(theme.border, 0);
  for (std::size_t i = 0; i < curves_.size(); ++i) {
    curves_[i]->setPen(colours.at(i), 2);
    QPixmap swatch(14, 4);
    swatch.fill(colours.at(i));
    swatches_[i]->setPixmap(swatch);
  }
  style_axis(*plot_, QwtAxis::XBottom, tr("Time"));
  style_axis(*plot_, QwtAxis::YLeft, tr("Tokens"));
  plot_->replot();
}

void TokenChart::changeEvent(QEvent* event) {
  if (event->type() == QEvent::PaletteChange || event->type() == QEvent::StyleChange) apply_theme();
}

void TokenChart::paintEvent(QPaintEvent* /*event*/) {
  paint_plot_ground(*this);
}

}  // namespace sojourn
