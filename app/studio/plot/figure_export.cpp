#include "app/studio/plot/figure_export.h"

#include <qwt_plot.h>
#include <qwt_plot_renderer.h>

#include <QBuffer>
#include <QClipboard>
#include <QFile>
#include <QFileInfo>
#include <QGuiApplication>
#include <QMenu>
#include <QMessageBox>
#include <QPainter>
#include <QPdfWriter>
#include <QRegularExpression>
#include <QSvgGenerator>
#include <cmath>
#include <memory>

#include "app/studio/export/target_file.h"
#include "editor/theme/text.h"
#include "editor/theme/theme.h"
#include "importers/text/file.h"
#include "solver/expression/diagnostic.h"

namespace sojourn {
namespace {

constexpr int kSheetDotsPerInch = 96;

/// One figure is 15 cm wide, the text of a page.
QSize panel_size(const FigureSheet& sheet) {
  QSize size = sheet.figures.size() > 1 ? QSize(430, 320) : QSize(570, 410);
  int keys = 0;
  for (const Figure& figure : sheet.figures) {
    if (figure.kind != Figure::Kind::Map) keys = std::max(keys, int(figure.series.size()));
  }
  size.rheight() += 14 * std::clamp(keys - 8, 0, 150);
  return size;
}

QSize sheet_size(const FigureSheet& sheet) {
  const int columns = figure_columns(sheet.figures.size());
  const int rows = std::max(1, (static_cast<int>(sheet.figures.size()) + columns - 1) / columns);
  return {columns * panel_size(sheet).width(), rows * panel_size(sheet).height()};
}

/// Control characters have no place in XML.
std::string as_one_line(std::string text) {
  for (char& c : text) c = static_cast<unsigned char>(c) < ' ' ? ' ' : c;
  return text;
}

Figure for_paper(Figure figure, const FigureView& view) {
  std::erase_if(figure.series, [&](const Figure::Series& series) {
    return series.is_stale || view.hidden.contains(series.label);
  });
  for (Figure::Series& series : figure.series) series.label = as_one_line(series.label);
  for (std::string* title : {&figure.x_title, &figure.y_title, &figure.level_title})
    *title = as_one_line(*title);
  return figure;
}

void paint_sheet(const FigureSheet& sheet, QPaintDevice& device, double scale) {
  QPainter painter(&device);
  painter.scale(scale, scale);
  painter.fillRect(QRect({}, sheet_size(sheet)), Qt::white);
  const int columns = figure_columns(sheet.figures.size());
  const QSize size = panel_size(sheet);
  QwtPlotRenderer renderer;
  renderer.setDiscardFlags(QwtPlotRenderer::DiscardBackground |
                           QwtPlotRenderer::DiscardCanvasBackground |
                           QwtPlotRenderer::DiscardCanvasFrame);
  for (int i = 0; std::cmp_less(i, sheet.figures.size()); ++i) {
    const FigureView view = sheet.views.empty() ? FigureView() : sheet.views[i];
    const std::unique_ptr<QwtPlot> plot(make_figure_plot());
    plot->setFont(drawing_font(13));
    plot->resize(size);
    draw_figure(*plot, for_paper(sheet.figures[i], view), view, Theme::light());
    // Qwt scales by the ratio of the two resolutions, which the screen must have no say in.
    const double ratio = double(device.logicalDpiX()) / plot->logicalDpiX();
    const int row = i / columns;
    const QRectF box = QRectF(QPointF(i % columns * size.width(), row * size.height()), size)
                           .adjusted(6, 8, -12, -4);
    painter.save();
    painter.setFont(plot->font());
    painter.scale(1 / ratio, 1 / ratio);
    renderer.render(plot.get(), &painter, {box.topLeft() * ratio, box.size() * ratio});
    painter.restore();
  }
}

QImage sheet_image(const FigureSheet& sheet) {
  constexpr double kMostPixels = 40e6;
  const QSize size = sheet_size(sheet);
  const double scale = std::min(3.0, std::sqrt(kMostPixels / size.width() / size.height()));
  QImage image(size * scale, QImage::Format_RGB32);
  if (image.isNull()) throw LimitError("there is not enough memory for the picture");
  image.fill(Qt::white);
  paint_sheet(sheet, image, scale);
  image.setDotsPerMeterX(qRound(scale * kSheetDotsPerInch / 0.0254));
  image.setDotsPerMeterY(image.dotsPerMeterX());
  return image;
}

void save_sheet(QWidget& owner, const FigureSheet& sheet, const QString& format,
                const QString& file) {
  const QString suffix = QFileInfo(file).suffix().toLower();
  try {
    const bool is_known = QStringList{"svg", "pdf", "png", "csv"}.contains(suffix);
    const QByteArray bytes = export_figures(sheet, is_known ? suffix : format);
    write_file(QFile::encodeName(file).toStdString(),
               {bytes.data(), static_cast<std::size_t>(bytes.size())});
  } catch (const std::runtime_error& error) {
    auto* box = new QMessageBox(QMessageBox::Warning, QObject::tr("Export"),
                                QObject::tr("Not exported: %1").arg(to_qt(error.what())),
                                QMessageBox::Ok, &owner);
    box->setTextFormat(Qt::PlainText);
    box->setAttribute(Qt::WA_DeleteOnClose);
    box->open();
  }
}

}  // namespace

int figure_columns(std::size_t figures) {
  if (figures <= 2) return 1;
  return figures <= 6 ? 2 : 3;
}

QByteArray export_figures(const FigureSheet& sheet, const QString& format) {
  if (format == "csv") return QByteArray::fromStdString(to_csv(sheet.figures));
  QBuffer buffer;
  buffer.open(QIODevice::WriteOnly);
  const QSize size = sheet_size(sheet);
  if (format == "svg") {
    QSvgGenerator svg;
    svg.setOutputDevice(&buffer);
    svg.setResolution(kSheetDotsPerInch);
    svg.setSize(size);
    svg.setViewBox(QRect({}, size));
    svg.setTitle("Plot");
    svg.setDescription("Made with Sojourn");
    paint_sheet(sheet, svg, 1);
  } else if (format == "pdf") {
    QPdfWriter pdf(&buffer);
    pdf.setCreator("Sojourn");
    pdf.setResolution(kSheetDotsPerInch);
    pdf.setPageSize(QPageSize(QSizeF(size) * 72 / kSheetDotsPerInch, QPageSize::Point, {},
                              QPageSize::ExactMatch));
    pdf.setPageMargins({});
    paint_sheet(sheet, pdf, 1);
  } else if (format == "png") {
    if (!sheet_image(sheet).save(&buffer, "PNG"))
      throw LimitError("the picture could not be encoded");
  } else {
    throw UsageError("a plot is written as .svg, .pdf, .png or .csv");
  }
  return buffer.data();
}

void ask_to_export(QWidget& owner, const FigureSheet& sheet, const QString& format) {
  const QString stem = QString(sheet.name).replace(QRegularExpression("[/\\\\\\s]+"), "-");
  ask_for_target(owner, QObject::tr("Export the plot"), stem, format.toUpper(), {format},
                 [=, &owner](const QString& file) { save_sheet(owner, sheet, format, file); });
}

void add_figure_actions(QMenu& menu, QWidget& owner, const std::function<FigureSheet()>& sheet) {
  menu.addAction(QObject::tr("Copy picture"), &owner,
                 [sheet] { QGuiApplication::clipboard()->setImage(sheet_image(sheet())); });
  menu.addAction(QObject::tr("Copy numbers"), &owner, [sheet] {
    QGuiApplication::clipboard()->setText(to_qt(to_csv(sheet().figures)));
  });
  menu.addSeparator();
  for (const QString format : {"svg", "pdf", "png", "csv"}) {
    menu.addAction(QObject::tr("Plot as %1…").arg(format.toUpper()), &owner,
                   [=, &owner] { ask_to_export(owner, sheet(), format); });
  }
}

}  // namespace sojourn
