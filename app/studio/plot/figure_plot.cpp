#include "app/studio/plot/figure_plot.h"

#include <qwt_legend.h>
#include <qwt_plot.h>
#include <qwt_plot_item.h>
#include <qwt_scale_map.h>
#include <qwt_text.h>

#include <QLabel>
#include <QMenu>
#include <QMouseEvent>
#include <QRubberBand>
#include <QVBoxLayout>
#include <cmath>

#include "app/studio/plot/figure_export.h"
#include "app/studio/plot/plot_style.h"
#include "app/studio/results/estimate_text.h"
#include "app/studio/widgets/parts.h"
#include "editor/theme/text.h"
#include "editor/theme/theme.h"

namespace sojourn {

FigurePlot::FigurePlot(QWidget* parent)
    : QWidget(parent),
      plot_(make_figure_plot()),
      read_out_(plain_label({})),
      ring_(new QLabel(plot_->canvas())),
      band_(new QRubberBand(QRubberBand::Rectangle, plot_->canvas())) {
  setAccessibleName(tr("Figure"));
  auto* column = new QVBoxLayout(this);
  column->setContentsMargins(8, 12, 14, 6);
  column->addWidget(plot_);
  read_out_->setParent(this);
  read_out_->setAccessibleName(tr("Read-out"));
  ring_->setFixedSize(13, 13);
  for (QLabel* label : {read_out_, ring_}) {
    label->setAttribute(Qt::WA_TransparentForMouseEvents);
    label->hide();
  }
  plot_->canvas()->setAccessibleName(tr("Plot area"));
  plot_->canvas()->setMouseTracking(true);
  plot_->canvas()->installEventFilter(this);
  connect(static_cast<QwtLegend*>(plot_->legend()), &QwtLegend::clicked, this,
          [this](const QVariant& item) {
            const std::string label = plot_->infoToItem(item)->title().text().toStdString();
            if (figure_.kind != Figure::Kind::Curves ||
                std::ranges::count(figure_.series, label, &Figure::Series::label) == 0) {
              return;
            }
            if (view_.hidden.erase(label) == 0) view_.hidden.insert(label);
            redraw();
          });
}

void FigurePlot::show_figure(Figure figure) {
  const auto axes = [](const Figure& of) {
    return std::tie(of.kind, of.x_title, of.y_title, of.level_title, of.log_x, of.log_y,
                    of.log_levels, of.columns, of.levels);
  };
  if (axes(figure) != axes(figure_)) view_ = {};
  figure_ = std::move(figure);
  read_out_->hide();
  ring_->hide();
  redraw();
}

void FigurePlot::zoom_to_fit() {
  view_.zoom.reset();
  redraw();
}

void FigurePlot::redraw() {
  draw_figure(*plot_, figure_, view_, Theme::current());
}

void FigurePlot::zoom_to(const QRectF& box) {
  const QwtScaleMap x = plot_->canvasMap(QwtAxis::XBottom);
  const QwtScaleMap y = plot_->canvasMap(QwtAxis::YLeft);
  const FigureView::Window window{x.invTransform(box.left()), x.invTransform(box.right()),
                                  y.invTransform(box.bottom()), y.invTransform(box.top())};
  const auto is_usable = [](double low, double high) {
    const double size = std::max(std::abs(low), std::abs(high));
    return size < 1e100 && size > 1e-100 && high - low > 1e-8 * size && (low <= 0 || low > 1e-100);
  };
  if (!is_usable(window.left, window.right) || !is_usable(window.bottom, window.top)) return;
  view_.zoom = window;
  read_out_->hide();
  ring_->hide();
  redraw();
}

void FigurePlot::drag(const QMouseEvent& event) {
  if (!grip_) return read_out(event.position());
  if (band_->isVisible())
    return band_->setGeometry(QRectF(*grip_, event.position()).normalized().toRect());
  const QwtScaleMap x = plot_->canvasMap(QwtAxis::XBottom);
  const QwtScaleMap y = plot_->canvasMap(QwtAxis::YLeft);
  // The canvas moves when the axes' labels change, so the window's own pixels measure the drag.
  const QPointF shift = *grip_ - event.scenePosition();
  grip_ = event.scenePosition();
  zoom_to(QRectF(QPointF(x.p1(), y.p2()), QPointF(x.p2(), y.p1())).translated(shift));
}

bool FigurePlot::eventFilter(QObject* canvas, QEvent* event) {
  if (event->type() == QEvent::Wheel) {
    const auto& wheel = static_cast<QWheelEvent&>(*event);
    const double factor = std::pow(0.85, wheel.angleDelta().y() / 120.0);
    const QwtScaleMap x = plot_->canvasMap(QwtAxis::XBottom);
    const QwtScaleMap y = plot_->canvasMap(QwtAxis::YLeft);
    const auto towards = [&](QPointF corner) {
      return wheel.position() + factor * (corner - wheel.position());
    };
    zoom_to({towards({x.p1(), y.p2()}), towards({x.p2(), y.p1()})});
    return true;
  }
  if (event->type() == QEvent::Leave) {
    read_out_->hide();
    ring_->hide();
  }
  const auto* mouse = dynamic_cast<QMouseEvent*>(event);
  if (mouse == nullptr) return QWidget::eventFilter(canvas, event);
  if (event->type() == QEvent::MouseMove) {
    drag(*mouse);
  } else if (mouse->button() != Qt::LeftButton) {
    return false;
  } else if (event->type() == QEvent::MouseButtonDblClick) {
    zoom_to_fit();
  } else if (event->type() == QEvent::MouseButtonPress) {
    const bool is_box = mouse->modifiers().testFlag(Qt::ShiftModifier);
    grip_ = is_box ? mouse->position() : mouse->scenePosition();
    band_->setGeometry({mouse->pos(), QSize()});
    band_->setVisible(is_box);
  } else {
    if (band_->isVisible() && band_->width() > 4 && band_->height() > 4) zoom_to(band_->geometry());
    band_->hide();
    grip_.reset();
  }
  return true;
}

QString FigurePlot::describe(const Figure::Series& series, const Figure::Sample& sample) const {
  QStringList lines;
  if (!series.label.empty()) lines << shortened(to_qt(series.label), 60);
  const bool is_tornado = figure_.kind == Figure::Kind::Tornado;
  lines << QString("%1 = %2").arg(is_tornado ? tr("parameter") : to_qt(figure_.x_title),
                                  number_text(sample.x));
  const Estimate estimate{Estimate::Status::Converged, sample.y, sample.error};
  const std::string gap = figure_.gap_at(sample);
  QString value = value_text(estimate) + " " + error_text(estimate);
  if (sample.is_below_floor) value = tr("below the floor");
  lines << QString("%1: %2").arg(shortened(to_qt(figure_.y_title), 40),
                                 gap.empty() ? value : shortened(to_qt(gap), 300));
  return lines.join('\n');
}

void FigurePlot::read_out(QPointF cursor) {
  const QwtScaleMap x = plot_->canvasMap(QwtAxis::XBottom);
  const QwtScaleMap y = plot_->canvasMap(QwtAxis::YLeft);
  double least = INFINITY;
  QPointF spot;
  std::pair<const Figure::Series*, const Figure::Sample*> nearest;
  auto row = static_cast<double>(figure_.series.size());
  for (const Figure::Series& series : figure_.series) {
    row -= 1;
    if (series.is_stale || view_.hidden.contains(series.label)) continue;
    for (const Figure::Sample& sample : series.samples) {
      const bool is_gap = !figure_.gap_at(sample).empty();
      QPointF at(x.transform(sample.x), is_gap ? y.p1() : y.transform(sample.y));
      if (figure_.kind == Figure::Kind::Map) at.setY(y.transform(series.level));
      if (figure_.kind == Figure::Kind::Tornado)
        at = {x.transform(is_gap ? figure_.threshold.value_or(0) : sample.y), y.transform(row)};
      const double distance = QLineF(at, cursor).length();
      if (!(distance < least)) continue;
      least = distance;
      spot = at;
      nearest = {&series, &sample};
    }
  }
  if (nearest.first == nullptr) return;
  const Theme& theme = Theme::current();
  ring_->setStyleSheet(QString("border: 2px solid %1; border-radius: 6px").arg(theme.text.name()));
  ring_->move(spot.toPoint() - ring_->rect().center());
  ring_->show();
  read_out_->setStyleSheet(
      QString("background: %1; border: 1px solid %2; border-radius: 4px; padding: 4px")
          .arg(theme.window.name(), theme.border.name()));
  read_out_->setText(describe(*nearest.first, *nearest.second));
  read_out_->setWordWrap(!figure_.gap_at(*nearest.second).empty());
  read_out_->setMaximumWidth(width());
  read_out_->adjustSize();
  constexpr int kOffset = 16;
  QPoint corner = plot_->canvas()->mapTo(this, cursor.toPoint()) + QPoint(kOffset, kOffset);
  if (corner.x() + read_out_->width() > width())
    corner.setX(std::max(0, corner.x() - read_out_->width() - 2 * kOffset));
  if (corner.y() + read_out_->height() > height()) corner.ry() -= read_out_->height() + 2 * kOffset;
  read_out_->move(corner);
  read_out_->raise();
  read_out_->show();
}

bool FigurePlot::event(QEvent* event) {
  if (event->type() == QEvent::PaletteChange || event->type() == QEvent::StyleChange) {
    QMetaObject::invokeMethod(this, &FigurePlot::redraw, Qt::QueuedConnection);
  }
  return QWidget::event(event);
}

void FigurePlot::paintEvent(QPaintEvent* /*event*/) {
  paint_plot_ground(*this);
}

void FigurePlot::contextMenuEvent(QContextMenuEvent* event) {
  auto* menu = new QMenu(this);
  menu->setAttribute(Qt::WA_DeleteOnClose);
  menu->addAction(tr("Zoom to fit"), this, &FigurePlot::zoom_to_fit)
      ->setEnabled(view_.zoom.has_value());
  menu->addSeparator();
  add_figure_actions(*menu, *this, [this] { return FigureSheet{{figure_}, {view_}}; });
  menu->popup(event->globalPos());
}

}  // namespace sojourn
