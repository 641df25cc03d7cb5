#include "app/studio/plot/figure_drawing.h"

#include <qwt_interval_symbol.h>
#include <qwt_legend.h>
#include <qwt_painter.h>
#include <qwt_plot.h>
#include <qwt_plot_curve.h>
#include <qwt_plot_grid.h>
#include <qwt_plot_intervalcurve.h>
#include <qwt_plot_marker.h>
#include <qwt_plot_shapeitem.h>
#include <qwt_scale_div.h>
#include <qwt_symbol.h>
#include <qwt_text.h>

#include <algorithm>
#include <array>
#include <utility>

#include "app/studio/plot/figure_axes.h"
#include "app/studio/plot/heat_map.h"
#include "app/studio/plot/plot_style.h"
#include "editor/theme/text.h"
#include "editor/theme/theme.h"

namespace sojourn {
namespace {

using FigureSeries = Figure::Series;

constexpr unsigned kPaletteSize = 7;

/// How one series is drawn.
struct Stroke {
  QPen pen;
  QwtSymbol::Style symbol = QwtSymbol::NoSymbol;

  void apply_to(QwtPlotCurve& curve) const {
    curve.setPen(pen);
    curve.setRenderHint(QwtPlotItem::RenderAntialiased);
    if (symbol == QwtSymbol::NoSymbol) return;
    const int size = symbol == QwtSymbol::Ellipse || symbol == QwtSymbol::Rect ? 5 : 7;
    curve.setSymbol(new QwtSymbol(symbol, pen.color(), QPen(pen.color(), 1), {size, size}));
  }
};

struct LegendKey {
  QString label;
  Stroke stroke;
};

class FigurePainter {
 public:
  FigurePainter(QwtPlot& plot, const Figure& figure, const FigureView& view, const Theme& theme)
      : plot_(plot), figure_(figure), view_(view), theme_(theme) {
    for (const FigureSeries& series : figure.series)
      colours_ = std::max(colours_, series.colour + 1);
  }

  void draw_curves() {
    FigureAxis x{to_qt(figure_.x_title), {}, figure_.log_x, FigureAxis::Ends::Padded};
    FigureAxis y{to_qt(figure_.y_title), {}, figure_.log_y, FigureAxis::Ends::Rounded};
    measure(x.extent, y.extent);
    set_axes(x, y);
    add_grid(true);
    for (const FigureSeries& series : figure_.series) {
      if (!series.is_stale && !series.label.empty())
        keys_.push_back({to_qt(series.label), stroke_of(series)});
      if (!view_.hidden.contains(series.label)) add_series(series);
    }
    if (has_gaps_) keys_.push_back({QObject::tr("no value"), gap_stroke(theme_.muted)});
    if (figure_.threshold) add_rule(QwtPlotMarker::HLine, *figure_.threshold, theme_.error);
    if (figure_.marker) add_rule(QwtPlotMarker::VLine, *figure_.marker, theme_.muted);
  }

  void draw_tornado() {
    const double base = figure_.threshold.value_or(0);
    const auto rows = static_cast<double>(figure_.series.size());
    FigureAxis x{to_qt(figure_.y_title), {}, figure_.log_y, FigureAxis::Ends::Padded};
    // A few bars stay slim.
    FigureAxis y{{}, {std::min(-0.6, (rows - 6) / 2), std::max(rows - 0.4, (rows + 4) / 2)}};
    if (!figure_.log_y || base > 0) x.extent.add(base);
    double row = rows;
    for (const FigureSeries& series : figure_.series) {
      y.names.prepend(shortened(to_qt(series.label), 36));
      row -= 1;
      // Where both bars point the same way, they share the row.
      const bool overlap = series.samples.size() == 2 &&
                           (series.samples[0].y - base) * (series.samples[1].y - base) > 0;
      for (unsigned side = 0; side < series.samples.size(); ++side) {
        const Figure::Sample& sample = series.samples[side];
        if (!figure_.gap_at(sample).empty()) {
          add_gaps({{base, row}}, theme_.error);
          continue;
        }
        x.extent.add(sample.y);
        const double top = overlap && side == 1 ? row : row + 0.3;
        add_bar({QPointF(base, top - (overlap ? 0.3 : 0.6)), QPointF(sample.y, top)},
                series_colour(side, theme_), series.is_stale);
      }
    }
    set_axes(x, y);
    add_grid(false);
    if (figure_.threshold) add_rule(QwtPlotMarker::VLine, base, theme_.text);
    keys_.push_back({QObject::tr("lower value"), {QPen(series_colour(0, theme_), 8)}});
    keys_.push_back({QObject::tr("higher value"), {QPen(series_colour(1, theme_), 8)}});
    if (has_gaps_) keys_.push_back({QObject::tr("no value"), gap_stroke(theme_.error)});
  }

  /// The legend has curves of its own, which are reused, so that it does not flicker.
  void update_legend() {
    QList<QwtPlotCurve*> curves;
    for (QwtPlotItem* item : plot_.itemList(QwtPlotItem::Rtti_PlotCurve)) {
      if (item->testItemAttribute(QwtPlotItem::Legend)) curves << static_cast<QwtPlotCurve*>(item);
    }
    while (std::cmp_greater(curves.size(), keys_.size())) delete curves.takeLast();
    for (std::size_t i = 0; i < keys_.size(); ++i) {
      const LegendKey& key = keys_[i];
      QwtPlotCurve* curve = curves.value(static_cast<qsizetype>(i));
      if (curve == nullptr) curve = new QwtPlotCurve;
      const bool is_hidden = view_.hidden.contains(key.label.toStdString());
      QFont font = plot_.font();
      font.setStrikeOut(is_hidden);
      QwtText title(key.label, QwtText::PlainText);
      title.setFont(font);
      title.setColor(is_hidden ? theme_.muted : theme_.text);
      curve->setTitle(title);
      curve->setLegendAttribute(QwtPlotCurve::LegendShowLine);
      curve->setLegendAttribute(QwtPlotCurve::LegendShowSymbol);
      curve->setSymbol(nullptr);
      key.stroke.apply_to(*curve);
      curve->setLegendIconSize({28, 10});
      curve->attach(&plot_);
    }
  }

 private:
  void attach(QwtPlotItem* item, double z) {
    item->setItemAttribute(QwtPlotItem::Legend, false);
    item->setZ(z);
    item->attach(&plot_);
  }

  void measure(Extent& x, Extent& y) const {
    const auto add = [](Extent& extent, double value, bool is_log) {
      if (!is_log || value > 0) extent.add(value);
    };
    for (const double column : figure_.columns) add(x, column, figure_.log_x);
    if (figure_.threshold) add(y, *figure_.threshold, figure_.log_y);
    for (const FigureSeries& series : figure_.series) {
      if (view_.hidden.contains(series.label)) continue;
      if (series.style == FigureSeries::Style::Bars) add(y, 0, figure_.log_y);
      for (const Figure::Sample& sample : series.samples) {
        add(x, sample.x, figure_.log_x);
        if (figure_.gap_at(sample).empty()) y.add(sample.y);
      }
    }
  }

  void set_axes(FigureAxis x, FigureAxis y) {
    if (view_.zoom) {
      x.extent = {view_.zoom->left, view_.zoom->right};
      y.extent = {view_.zoom->bottom, view_.zoom->top};
      x.ends = y.ends = FigureAxis::Ends::Exact;
    }
    set_figure_axis(plot_, QwtAxis::XBottom, x, theme_);
    set_figure_axis(plot_, QwtAxis::YLeft, y, theme_);
    plot_.updateAxes();
    bottom_ = plot_.axisScaleDiv(QwtAxis::YLeft).lowerBound();
  }

  void add_grid(bool has_rows) {
    auto* grid = new QwtPlotGrid;
    grid->enableY(has_rows);
    grid->setMajorPen(theme_.border, 0.8);
    attach(grid, 1);
  }

  [[nodiscard]] Stroke stroke_of(const FigureSeries& series) const {
    constexpr std::array kSymbols = {
        QwtSymbol::Ellipse,   QwtSymbol::Rect,      QwtSymbol::UTriangle, QwtSymbol::Diamond,
        QwtSymbol::DTriangle, QwtSymbol::LTriangle, QwtSymbol::RTriangle};
    constexpr std::array kDashes = {Qt::DashLine, Qt::DotLine, Qt::DashDotLine, Qt::DashDotDotLine};
    constexpr std::size_t kMostMarkedPoints = 45;
    QColor colour = colours_ <= kPaletteSize ? series_colour(series.colour, theme_)
                                             : ramp_colour(0.1 + 0.8 * series.colour / colours_);
    if (series.is_stale) colour.setAlphaF(0.25F);
    Stroke stroke{QPen(colour, series.dashes == 0 ? 2 : 1.5)};
    if (series.dashes > 0) stroke.pen.setStyle(kDashes[(series.dashes - 1) % kDashes.size()]);
    const bool is_line = series.style == FigureSeries::Style::Line;
    const bool is_sparse =
        std::max(figure_.columns.size(), series.samples.size()) <= kMostMarkedPoints;
    if (!series.is_stale && (!is_line || (is_sparse && series.dashes == 0)))
      stroke.symbol = kSymbols[series.colour % kSymbols.size()];
    if (series.style == FigureSeries::Style::Intervals) stroke.symbol = QwtSymbol::Cross;
    if (series.style == FigureSeries::Style::Intervals || series.style == FigureSeries::Style::Dots)
      stroke.pen.setStyle(Qt::NoPen);
    return stroke;
  }

  static Stroke gap_stroke(const QColor& colour) {
    return {QPen(colour, 1, Qt::NoPen), QwtSymbol::XCross};
  }

  void add_series(const FigureSeries& series) {
    const Stroke stroke = stroke_of(series);
    QPolygonF gaps;
    std::vector<Figure::Sample> stretch;
    for (const Figure::Sample& sample : series.samples) {
      if (figure_.gap_at(sample).empty()) {
        stretch.push_back(sample);
        continue;
      }
      add_stretch(std::exchange(stretch, {}), series, stroke);
      if (!figure_.log_x || sample.x > 0) gaps << QPointF(sample.x, bottom_);
    }
    add_stretch(stretch, series, stroke);
    if (!gaps.isEmpty()) add_gaps(gaps, stroke.pen.color());
  }

  void add_gaps(const QPolygonF& points, const QColor& colour) {
    has_gaps_ = true;
    auto* marks = new QwtPlotCurve;
    marks->setSamples(points);
    gap_stroke(colour).apply_to(*marks);
    attach(marks, 40);
  }

  void add_stretch(const std::vector<Figure::Sample>& stretch, const FigureSeries& series,
                   Stroke stroke) {
    if (stretch.empty()) return;
    QPolygonF values;
    QVector<QwtIntervalSample> errors;
    bool is_rough = false;
    for (const Figure::Sample& sample : stretch) {
      values << QPointF(sample.x, sample.y);
      const double low = sample.y - sample.error;
      errors << QwtIntervalSample(sample.x, figure_.log_y ? std::max(low, bottom_ / 10) : low,
                                  sample.y + sample.error);
      is_rough = is_rough || sample.error > 1e-5 * std::abs(sample.y);
    }
    const bool has_whiskers = series.style != FigureSeries::Style::Line || stretch.size() == 1;
    if (is_rough && !series.is_stale) add_errors(errors, stroke.pen.color(), has_whiskers);

    auto* line = new QwtPlotCurve;
    line->setSamples(values);
    if (stretch.size() == 1 && stroke.symbol == QwtSymbol::NoSymbol)
      stroke.symbol = QwtSymbol::Ellipse;
    if (series.style == FigureSeries::Style::Bars) {
      line->setStyle(QwtPlotCurve::Sticks);
      line->setBaseline(figure_.log_y ? bottom_ : 0);
    }
    stroke.apply_to(*line);
    attach(line, series.is_stale ? 5 : 20);
  }

  void add_errors(const QVector<QwtIntervalSample>& errors, QColor colour, bool has_whiskers) {
    auto* band = new QwtPlotIntervalCurve;
    band->setSamples(errors);
    band->setRenderHint(QwtPlotItem::RenderAntialiased);
    if (has_whiskers) {
      auto* whisker = new QwtIntervalSymbol(QwtIntervalSymbol::Bar);
      whisker->setPen(colour, 1.2);
      whisker->setWidth(9);
      band->setSymbol(whisker);
      band->setStyle(QwtPlotIntervalCurve::NoCurve);
    } else {
      colour.setAlphaF(0.2F);
      band->setPen(QPen(Qt::NoPen));
      band->setBrush(colour);
    }
    attach(band, has_whiskers ? 25 : 10);
  }

  void add_bar(const QRectF& box, QColor colour, bool is_stale) {
    if (is_stale) colour.setAlphaF(0.4F);
    auto* bar = new QwtPlotShapeItem;
    bar->setPolygon(QPolygonF(box));
    bar->setPen(QPen(Qt::NoPen));
    bar->setBrush(colour);
    attach(bar, 20);
  }

  void add_rule(QwtPlotMarker::LineStyle style, double value, const QColor& colour) {
    const bool is_level = style == QwtPlotMarker::HLine;
    const bool is_tornado = figure_.kind == Figure::Kind::Tornado;
    if (value <= 0 && (is_level || is_tornado ? figure_.log_y : figure_.log_x)) return;
    auto* rule = new QwtPlotMarker;
    rule->setLineStyle(style);
    rule->setLinePen(colour, 1.2,
                     is_tornado ? Qt::SolidLine : (is_level ? Qt::DashLine : Qt::DotLine));
    rule->setValue(value, value);
    QwtText label(QString::number(value, 'g', 5).replace("e-0", "e-"), QwtText::PlainText);
    label.setColor(colour);
    label.setFont(plot_.font());
    rule->setLabel(label);
    rule->setLabelAlignment((is_level || is_tornado ? Qt::AlignTop : Qt::AlignBottom) |
                            (is_level ? Qt::AlignLeft : Qt::AlignRight));
    attach(rule, 30);
  }

  QwtPlot& plot_;
  const Figure& figure_;
  const FigureView& view_;
  const Theme& theme_;
  unsigned colours_ = 0;
  double bottom_ = 0;  ///< Of the vertical axis.
  bool has_gaps_ = false;
  std::vector<LegendKey> keys_;
};

}  // namespace

QColor series_colour(unsigned index, const Theme& theme) {
  // Okabe and Ito's, less the yellow that white paper would swallow.
  constexpr std::array<QRgb, kPaletteSize> kOnLight = {0x0072b2, 0xd55e00, 0x009e73, 0xcc79a7,
                                                       0xe69f00, 0x56b4e9, 0x000000};
  constexpr std::array<QRgb, kPaletteSize> kOnDark = {0x56b4e9, 0xe69f00, 0x009e73, 0xcc79a7,
                                                      0xf0e442, 0xd55e00, 0xffffff};
  return (theme.surface.lightness() < 128 ? kOnDark : kOnLight)[index % kPaletteSize];
}

QwtPlot* make_figure_plot() {
  QwtPainter::setRoundingAlignment(false);  // Whole pixels would put steps into smooth curves.
  QwtPlot* plot = make_plot();
  auto* legend = new QwtLegend;
  legend->setDefaultItemMode(QwtLegendData::Clickable);
  legend->setAccessibleName(QObject::tr("Legend"));
  plot->insertLegend(legend, QwtPlot::BottomLegend, 0.3);
  return plot;
}

void draw_figure(QwtPlot& plot, const Figure& figure, const FigureView& view, const Theme& theme) {
  for (QwtPlotItem* item : QwtPlotItemList(plot.itemList())) {
    if (!item->testItemAttribute(QwtPlotItem::Legend)) delete item;
  }
  const bool is_map = figure.kind == Figure::Kind::Map;
  plot.setAxisVisible(QwtAxis::YRight, is_map);
  FigurePainter painter(plot, figure, view, theme);
  if (is_map) {
    draw_heat_map(plot, figure, view, theme);
  } else if (figure.kind == Figure::Kind::Tornado) {
    painter.draw_tornado();
  } else {
    painter.draw_curves();
  }
  painter.update_legend();
  plot.updateLayout();
  plot.replot();
}

}  // namespace sojourn
