#include "app/studio/plot/figure_axes.h"

#include <qwt_plot.h>
#include <qwt_scale_draw.h>
#include <qwt_scale_engine.h>
#include <qwt_scale_map.h>
#include <qwt_scale_widget.h>
#include <qwt_text.h>

#include <QPainter>
#include <QtMath>
#include <algorithm>

#include "editor/theme/text.h"
#include "editor/theme/theme.h"

namespace sojourn {
namespace {

QString power_of_ten(int exponent) {
  QString text = exponent < 0 ? "10⁻" : "10";
  for (const QChar digit : QString::number(std::abs(exponent)))
    text += QString("⁰¹²³⁴⁵⁶⁷⁸⁹").at(digit.digitValue());
  return text;
}

/// Writes numbers as a paper does, whatever the locale.
class PaperScale : public QwtScaleDraw {
 public:
  PaperScale(bool prefers_powers, QStringList names)
      : prefers_powers_(prefers_powers), names_(std::move(names)) {
    setTickLength(QwtScaleDiv::MinorTick, 2);
    setTickLength(QwtScaleDiv::MediumTick, 2);
    setTickLength(QwtScaleDiv::MajorTick, 5);
    setPenWidthF(1);
  }

  [[nodiscard]] QwtText label(double value) const override {
    return {names_.isEmpty() ? number(value) : names_.value(qRound(value)), QwtText::PlainText};
  }

 protected:
  /// Where labels would run into each other, only every second or third one is written.
  void drawLabel(QPainter* painter, double value) const override {
    const QList<double> ticks = scaleDiv().ticks(QwtScaleDiv::MajorTick);
    if (orientation() == Qt::Horizontal && names_.isEmpty() && ticks.size() > 1) {
      const double apart =
          std::abs(scaleMap().transform(ticks[1]) - scaleMap().transform(ticks[0]));
      const int stride = qCeil((maxLabelWidth(painter->font()) + 6) / std::max(apart, 1.0));
      if (ticks.indexOf(value) % stride != 0) return;
    }
    QwtScaleDraw::drawLabel(painter, value);
  }

 private:
  [[nodiscard]] QString number(double value) const {
    const QString plain = number_text(value);
    if (value == 0 || !(prefers_powers_ || plain.contains('e'))) return plain;
    const QStringList parts = QString::number(value, 'e', 9).split('e');
    const QString mantissa = number_text(parts.front().toDouble());
    return (mantissa == "1" ? QString() : mantissa + "×") + power_of_ten(parts.back().toInt());
  }

  bool prefers_powers_;
  QStringList names_;
};

Extent widened(Extent extent, const FigureAxis& axis) {
  if (extent.empty()) return {axis.is_log ? 0.1 : 0, 1};
  const double size = std::max(std::abs(extent.low), std::abs(extent.high));
  // Rounding errors in a constant must not fill the plot.
  if (extent.high - extent.low <= 1e-9 * size) {
    const double reach = size > 0 ? size / 10 : 1;
    return {extent.low - reach, extent.high + reach};
  }
  if (axis.ends != FigureAxis::Ends::Padded) return extent;
  constexpr double kShare = 0.02;
  if (axis.is_log) {
    const double ratio = std::pow(extent.high / extent.low, kShare);
    return {extent.low / ratio, extent.high * ratio};
  }
  const double reach = kShare * (extent.high - extent.low);
  return {extent.low - reach, extent.high + reach};
}

}  // namespace

void Extent::add(double value) {
  if (!std::isfinite(value)) return;
  low = std::min(low, value);
  high = std::max(high, value);
}

void set_figure_axis(QwtPlot& plot, int which, const FigureAxis& axis, const Theme& theme) {
  auto [low, high] = widened(axis.extent, axis);
  QwtScaleEngine* engine =
      axis.is_log ? static_cast<QwtScaleEngine*>(new QwtLogScaleEngine) : new QwtLinearScaleEngine;
  plot.setAxisScaleEngine(which, engine);
  plot.setAxisMaxMinor(which, axis.is_log ? 9 : 0);
  double step = 0;
  if (axis.ends == FigureAxis::Ends::Rounded) {
    if (axis.is_log && high > 10 * low) {
      low = std::pow(10, std::floor(std::log10(low)));
      high = std::pow(10, std::ceil(std::log10(high)));
    } else if (!axis.is_log) {
      engine->autoScale(plot.axisMaxMajor(which), low, high, step);
    } else {
      low /= 1.05;
      high *= 1.05;
    }
  }
  plot.setAxisScale(which, low, high, axis.names.isEmpty() ? step : 1);
  const bool prefers_powers = axis.is_log && high > 10 * low && (low < 1e-3 || high > 1e4);
  plot.setAxisScaleDraw(which, new PaperScale(prefers_powers, axis.names));
  plot.setAxisVisible(which);

  QwtText title(shortened(axis.title, 70), QwtText::PlainText);
  title.setFont(plot.font());
  title.setColor(theme.text);
  plot.setAxisTitle(which, title);
  plot.setAxisFont(which, plot.font());
  QPalette colours = plot.palette();
  colours.setColor(QPalette::Text, theme.text);
  colours.setColor(QPalette::WindowText, theme.muted);
  QwtScaleWidget& widget = *plot.axisWidget(which);
  widget.setPalette(colours);

  // Qwt's own room for the end labels depends on the scale's length when it is asked, so the ticks
  // and the canvas could disagree. Room for any label is always the same.
  plot.updateAxes();
  const QwtScaleDraw& scale = *widget.scaleDraw();
  const int label = QwtAxis::isXAxis(which) ? scale.maxLabelWidth(plot.font())
                                            : scale.maxLabelHeight(plot.font());
  widget.setMinBorderDist(label / 2 + 2, label / 2 + 2);
}

}  // namespace sojourn
