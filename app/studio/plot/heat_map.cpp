#include "app/studio/plot/heat_map.h"

#include <qwt_color_map.h>
#include <qwt_interval.h>
#include <qwt_plot.h>
#include <qwt_plot_item.h>
#include <qwt_raster_data.h>
#include <qwt_scale_map.h>
#include <qwt_scale_widget.h>

#include <QMap>
#include <QPainter>
#include <algorithm>
#include <array>

#include "app/studio/plot/figure_axes.h"
#include "editor/theme/theme.h"

namespace sojourn {
namespace {

class RampMap : public QwtColorMap {
 public:
  explicit RampMap(bool is_log) : is_log_(is_log) {}

  [[nodiscard]] QRgb rgb(const QwtInterval& range, double value) const override {
    const double share =
        is_log_ ? std::log(value / range.minValue()) / std::log(range.maxValue() / range.minValue())
                : (value - range.minValue()) / range.width();
    return ramp_colour(share).rgb();
  }

 private:
  bool is_log_;
};

/// The values by column and row, NaN where there is none; their logarithms on a log scale.
class MapGrid : public QwtRasterData {
 public:
  explicit MapGrid(const Figure& figure)
      : columns_(static_cast<int>(figure.columns.size())),
        rows_(static_cast<int>(figure.levels.size())),
        values_(figure.columns.size() * figure.levels.size(), NAN) {}

  void set(int column, int row, double value) { values_[row * columns_ + column] = value; }
  [[nodiscard]] QwtInterval interval(Qt::Axis /*axis*/) const override { return {}; }
  [[nodiscard]] double value(double column, double row) const override {
    return values_[std::min(qRound(row), rows_ - 1) * columns_ +
                   std::min(qRound(column), columns_ - 1)];
  }
  /// The two ends of each piece, in columns and rows.
  [[nodiscard]] QPolygonF contour(double level) const {
    return contourLines(QRectF(0, 0, columns_, rows_), {columns_, rows_}, {level},
                        IgnoreAllVerticesOnLevel)
        .value(level);
  }

 private:
  int columns_;
  int rows_;
  std::vector<double> values_;
};

/// The value at an index that need not be whole, or within the list.
double value_at_index(const std::vector<double>& values, double index, bool is_log) {
  if (values.size() == 1) return is_log ? values[0] * std::exp2(index) : values[0] + index;
  const auto before =
      static_cast<std::size_t>(std::clamp(index, 0.0, static_cast<double>(values.size()) - 2));
  const double a = values[before];
  const double b = values[before + 1];
  const double share = index - static_cast<double>(before);
  return is_log ? a * std::pow(b / a, share) : a + share * (b - a);
}

int index_in(const std::vector<double>& values, double value) {
  const auto found = std::lower_bound(values.begin(), values.end(), value);
  return found != values.end() && *found == value ? static_cast<int>(found - values.begin()) : -1;
}

class HeatMapItem : public QwtPlotItem {
 public:
  HeatMapItem(Figure figure, const QwtScaleDiv& scale, const Theme& theme)
      : figure_(std::move(figure)),
        range_(scale.interval()),
        ticks_(scale.ticks(QwtScaleDiv::MajorTick)),
        theme_(theme) {}

  void draw(QPainter* painter, const QwtScaleMap& x, const QwtScaleMap& y,
            const QRectF& canvas) const override {
    const auto at = [&](QPointF index) {
      return QPointF(x.transform(value_at_index(figure_.columns, index.x(), figure_.log_x)),
                     y.transform(value_at_index(figure_.levels, index.y(), figure_.log_levels)));
    };
    MapGrid grid(figure_);
    for (const Figure::Series& series : figure_.series) {
      const int row = index_in(figure_.levels, series.level);
      for (const Figure::Sample& sample : series.samples) {
        const int column = index_in(figure_.columns, sample.x);
        if (row < 0 || column < 0) continue;
        const bool is_gap = !figure_.gap_at(sample).empty();
        if (!is_gap && !series.is_stale) grid.set(column, row, scaled(sample.y));
        const QRectF cell(at({column - 0.5, row + 0.5}), at({column + 0.5, row - 0.5}));
        draw_cell(*painter, cell, is_gap ? NAN : sample.y, series.is_stale);
      }
    }
    painter->setRenderHint(QPainter::Antialiasing);
    QList<double> levels = ticks_;
    if (figure_.threshold) {
      levels.removeIf([&](double tick) { return qFuzzyCompare(tick, *figure_.threshold); });
      levels << *figure_.threshold;
    }
    for (const double level : levels) {
      QPolygonF ends = grid.contour(scaled(level));
      for (QPointF& end : ends) end = at(end);
      draw_contour(*painter, ends, level, canvas);
    }
  }

 private:
  [[nodiscard]] double scaled(double value) const {
    return figure_.log_y ? std::log(value) : value;
  }

  void draw_cell(QPainter& painter, const QRectF& cell, double value, bool is_stale) const {
    if (std::isnan(value)) {
      painter.fillRect(cell, theme_.surface);
      if (is_stale) return;
      const double arm = std::min({3.0, cell.width() / 3, cell.height() / 3});
      painter.setPen(QPen(theme_.muted, 1));
      for (const QPointF half : {QPointF(arm, arm), QPointF(arm, -arm)})
        painter.drawLine(cell.center() - half, cell.center() + half);
      return;
    }
    QColor colour = RampMap(figure_.log_y).rgb(range_, value);
    if (is_stale) colour.setAlphaF(0.55F);
    // Neighbours overlap, or viewers of vector files would show hairlines between them.
    painter.fillRect(is_stale ? cell : cell.adjusted(-0.3, -0.3, 0.3, 0.3), colour);
  }

  void draw_contour(QPainter& painter, const QPolygonF& ends, double level,
                    const QRectF& canvas) const {
    if (ends.isEmpty()) return;
    const bool is_threshold = level == figure_.threshold;
    const bool is_on_light = qGray(RampMap(figure_.log_y).rgb(range_, level)) > 140;
    const QColor colour = is_threshold ? QColor(0xff5a36) : is_on_light ? Qt::black : Qt::white;
    painter.setPen(QPen(colour, is_threshold ? 2.5 : 1, Qt::SolidLine, Qt::RoundCap));
    painter.drawLines(ends);

    QPolygonF sorted = ends;
    const QRectF box = ends.boundingRect();
    std::sort(sorted.begin(), sorted.end(), [&](QPointF a, QPointF b) {
      return box.width() > box.height() ? a.x() < b.x() : a.y() < b.y();
    });
    const QString text = QString::number(level, 'g', 4).replace("e-0", "e-");
    QRectF label(0, 0, painter.fontMetrics().horizontalAdvance(text) + 6,
                 painter.fontMetrics().height());
    label.moveCenter(sorted[sorted.size() / 2]);
    if (!canvas.contains(label) || std::max(box.width(), box.height()) < 2 * label.width()) return;
    painter.fillRect(label, QColor(RampMap(figure_.log_y).rgb(range_, level)));
    painter.setPen(is_on_light ? Qt::black : Qt::white);
    painter.drawText(label, Qt::AlignCenter, text);
  }

  Figure figure_;
  QwtInterval range_;
  QList<double> ticks_;
  Theme theme_;
};

Extent cell_extent(const std::vector<double>& values, bool is_log) {
  if (values.empty()) return {};
  return {value_at_index(values, -0.5, is_log),
          value_at_index(values, static_cast<double>(values.size()) - 0.5, is_log)};
}

}  // namespace

QColor ramp_colour(double share) {
  constexpr std::array<QRgb, 9> kStops = {0x440154, 0x472d7b, 0x3b528b, 0x2c728e, 0x21918c,
                                          0x28ae80, 0x5ec962, 0xaddc30, 0xfde725};
  const double place = (share > 0 ? std::min(share, 1.0) : 0) * (kStops.size() - 1);
  const std::size_t before = std::min(static_cast<std::size_t>(place), kStops.size() - 2);
  const auto mix = [&](int (*channel)(QRgb)) {
    return qRound(std::lerp(channel(kStops[before]), channel(kStops[before + 1]),
                            place - static_cast<double>(before)));
  };
  return {mix(qRed), mix(qGreen), mix(qBlue)};
}

void draw_heat_map(QwtPlot& plot, const Figure& figure, const FigureView& view,
                   const Theme& theme) {
  Figure map = figure;
  if (map.log_x) std::erase_if(map.columns, [](double x) { return x <= 0; });
  if (map.log_levels) std::erase_if(map.levels, [](double y) { return y <= 0; });
  FigureAxis x{QString::fromStdString(map.x_title), cell_extent(map.columns, map.log_x), map.log_x};
  FigureAxis y{QString::fromStdString(map.level_title), cell_extent(map.levels, map.log_levels),
               map.log_levels};
  if (view.zoom) {
    x.extent = {view.zoom->left, view.zoom->right};
    y.extent = {view.zoom->bottom, view.zoom->top};
  }
  FigureAxis z{QString::fromStdString(map.y_title), {}, map.log_y};
  for (const Figure::Series& series : map.series) {
    for (const Figure::Sample& sample : series.samples) {
      if (map.gap_at(sample).empty()) z.extent.add(sample.y);
    }
  }
  set_figure_axis(plot, QwtAxis::XBottom, x, theme);
  set_figure_axis(plot, QwtAxis::YLeft, y, theme);
  set_figure_axis(plot, QwtAxis::YRight, z, theme);

  const QwtScaleDiv scale = plot.axisScaleDiv(QwtAxis::YRight);
  QwtScaleWidget* bar = plot.axisWidget(QwtAxis::YRight);
  bar->setColorBarEnabled(true);
  bar->setColorBarWidth(14);
  bar->setColorMap(scale.interval(), new RampMap(map.log_y));
  if (map.columns.empty() || map.levels.empty()) return;
  std::stable_partition(map.series.begin(), map.series.end(),
                        [](const Figure::Series& series) { return series.is_stale; });
  (new HeatMapItem(std::move(map), scale, theme))->attach(&plot);
}

}  // namespace sojourn
