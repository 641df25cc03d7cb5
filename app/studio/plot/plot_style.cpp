#include "app/studio/plot/plot_style.h"

#include <qwt_plot.h>
#include <qwt_plot_canvas.h>
#include <qwt_plot_layout.h>
#include <qwt_scale_widget.h>
#include <qwt_text.h>

#include <QPainter>

#include "editor/theme/text.h"
#include "editor/theme/theme.h"

namespace sojourn {
namespace {

/// Writes numbers as the rest of the window does, whatever the locale.
class NumberScale : public QwtScaleDraw {
 public:
  NumberScale() {
    enableComponent(Backbone, false);
    setTickLength(QwtScaleDiv::MinorTick, 0);
    setTickLength(QwtScaleDiv::MediumTick, 0);
    setTickLength(QwtScaleDiv::MajorTick, 0);
  }

  [[nodiscard]] QwtText label(double value) const override {
    return {number_text(value).replace("e-0", "e-").replace("e+0", "e").replace("e+", "e"),
            QwtText::PlainText};
  }
};

}  // namespace

QwtPlot* make_plot() {
  auto* plot = new QwtPlot;
  auto* canvas = new QwtPlotCanvas;
  canvas->setFrameStyle(QFrame::NoFrame);
  canvas->setCursor(Qt::ArrowCursor);
  canvas->setPaintAttribute(QwtPlotCanvas::BackingStore, false);
  canvas->setPaintAttribute(QwtPlotCanvas::Opaque, false);
  canvas->setAttribute(Qt::WA_OpaquePaintEvent, false);
  plot->setCanvas(canvas);
  canvas->setAutoFillBackground(false);
  plot->plotLayout()->setCanvasMargin(8);
  plot->setMinimumSize(200, 140);
  plot->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Ignored);
  for (const int axis : {QwtAxis::XBottom, QwtAxis::YLeft}) {
    plot->setAxisScaleDraw(axis, new NumberScale);
  }
  return plot;
}

void paint_plot_ground(QWidget& holder) {
  QPainter painter(&holder);
  painter.setRenderHint(QPainter::Antialiasing);
  painter.setPen(Theme::current().border);
  painter.setBrush(Theme::current().surface);
  painter.drawRoundedRect(QRectF(holder.rect()).adjusted(0.5, 0.5, -0.5, -0.5), 6, 6);
}

void style_axis(QwtPlot& plot, int axis, const QString& title) {
  QwtText text(shortened(title, 40), QwtText::PlainText);
  text.setFont(plot.font());
  text.setColor(Theme::current().text);
  plot.setAxisTitle(axis, text);
  plot.setAxisFont(axis, plot.font());
  QPalette colours = plot.palette();
  colours.setColor(QPalette::Text, Theme::current().muted);
  plot.axisWidget(axis)->setPalette(colours);
}

}  // namespace sojourn
