#include "app/studio/plot/curve_plot.h"

#include <qwt_plot.h>
#include <qwt_plot_curve.h>
#include <qwt_plot_grid.h>
#include <qwt_plot_intervalcurve.h>
#include <qwt_plot_marker.h>
#include <qwt_scale_engine.h>
#include <qwt_scale_map.h>
#include <qwt_symbol.h>
#include <qwt_text.h>

#include <QHelpEvent>
#include <QPainter>
#include <QToolTip>
#include <QVBoxLayout>
#include <algorithm>
#include <cmath>
#include <utility>

#include "app/studio/plot/plot_style.h"
#include "app/studio/results/estimate_text.h"
#include "editor/theme/text.h"
#include "editor/theme/theme.h"

namespace sojourn {
namespace {

constexpr std::size_t kMostSymbols = 60;

}  // namespace

CurvePlot::CurvePlot(QWidget* parent) : QWidget(parent), plot_(make_plot()) {
  setAccessibleName(tr("Curve"));
  auto* column = new QVBoxLayout(this);
  column->setContentsMargins(8, 12, 12, 8);
  column->addWidget(plot_);
}

void CurvePlot::show_curve(std::vector<CurvePoint> points, CurveAxes axes, bool stale) {
  points_ = std::move(points);
  axes_ = std::move(axes);
  stale_ = stale;
  redraw();
}

void CurvePlot::redraw() {
  plot_->setVisible(!points_.empty());
  update();
  plot_->detachItems();
  set_up_axis(QwtAxis::XBottom, axes_.x_title, axes_.log_x);
  set_up_axis(QwtAxis::YLeft, axes_.measure, axes_.log_y);
  auto* grid = new QwtPlotGrid;
  grid->setMajorPen(Theme::current().border, 0);
  grid->attach(plot_);

  std::vector<CurvePoint> stretch;
  for (const CurvePoint& point : points_) {
    if (point.is_gap()) {
      add_stretch(std::exchange(stretch, {}));
      add_gap(point.x);
    } else {
      stretch.push_back(point);
    }
  }
  add_stretch(stretch);
  plot_->replot();
}

void CurvePlot::set_up_axis(int axis, const QString& title, bool logarithmic) {
  QwtScaleEngine* engine =
      logarithmic ? static_cast<QwtScaleEngine*>(new QwtLogScaleEngine) : new QwtLinearScaleEngine;
  engine->setAttribute(QwtScaleEngine::Floating, axis == QwtAxis::XBottom);
  plot_->setAxisScaleEngine(axis, engine);
  // What the axis shows if there is no value to scale it by.
  plot_->setAxisScale(axis, logarithmic ? 0.1 : 0, 1);
  plot_->updateAxes();
  plot_->setAxisAutoScale(axis);

  style_axis(*plot_, axis, title);
}

void CurvePlot::add_stretch(const std::vector<CurvePoint>& stretch) {
  if (stretch.empty()) return;
  const QColor colour = stale_ ? Theme::current().muted : Theme::current().accent;
  QVector<QPointF> values;
  QVector<QwtIntervalSample> errors;
  for (const CurvePoint& point : stretch) {
    values << QPointF(point.x, point.y);
    const double low = point.y - point.error;
    errors << QwtIntervalSample(point.x, axes_.log_y ? std::max(low, point.y / 1e3) : low,
                                point.y + point.error);
  }

  QColor faint = colour;
  faint.setAlphaF(0.2F);
  auto* band = new QwtPlotIntervalCurve;
  band->setSamples(errors);
  band->setPen(QPen(Qt::NoPen));
  band->setBrush(faint);
  band->setItemAttribute(QwtPlotItem::AutoScale, false);
  band->attach(plot_);

  auto* line = new QwtPlotCurve;
  line->setSamples(values);
  line->setPen(colour, 2, stale_ ? Qt::DashLine : Qt::SolidLine);
  line->setRenderHint(QwtPlotItem::RenderAntialiased);
  if (points_.size() <= kMostSymbols || stretch.size() == 1) {
    line->setSymbol(new QwtSymbol(QwtSymbol::Ellipse, colour, QPen(colour), QSize(5, 5)));
  }
  line->attach(plot_);
}

void CurvePlot::add_gap(double x) {
  if (axes_.log_x && x <= 0) return;
  auto* marker = new QwtPlotMarker;
  marker->setLineStyle(QwtPlotMarker::VLine);
  marker->setLinePen(Theme::current().warning, 1, Qt::DotLine);
  marker->setXValue(x);
  marker->setItemAttribute(QwtPlotItem::AutoScale);
  marker->attach(plot_);
}

QString CurvePlot::read_out(QPoint global) const {
  const double cursor = plot_->canvas()->mapFromGlobal(global).x();
  const QwtScaleMap map = plot_->canvasMap(QwtAxis::XBottom);
  const auto nearest = std::min_element(
      points_.begin(), points_.end(), [&](const CurvePoint& a, const CurvePoint& b) {
        return std::abs(map.transform(a.x) - cursor) < std::abs(map.transform(b.x) - cursor);
      });
  if (nearest == points_.end()) return {};
  const Estimate estimate{Estimate::Status::Converged, nearest->y, nearest->error};
  const QString value = value_text(estimate) + " " + error_text(estimate);
  return QString("%1 = %2\n%3: %4")
      .arg(axes_.x_title, number_text(nearest->x), axes_.measure,
           nearest->is_gap() ? nearest->gap : value);
}

bool CurvePlot::event(QEvent* event) {
  if (event->type() == QEvent::ToolTip) {
    const QPoint at = static_cast<QHelpEvent*>(event)->globalPos();
    QToolTip::showText(at, plain_tooltip(read_out(at)), this);
    return true;
  }
  if (event->type() == QEvent::PaletteChange || event->type() == QEvent::StyleChange) {
    QMetaObject::invokeMethod(this, &CurvePlot::redraw, Qt::QueuedConnection);
  }
  return QWidget::event(event);
}

void CurvePlot::paintEvent(QPaintEvent* /*event*/) {
  paint_plot_ground(*this);
  if (!points_.empty()) return;
  QPainter painter(this);
  painter.setPen(Theme::current().muted);
  painter.drawText(rect(), Qt::AlignCenter | Qt::TextWordWrap,
                   tr("Choose a measure and what to vary, then press Plot."));
}

}  // namespace sojourn
