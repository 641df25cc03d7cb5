#include "editor/export/picture_formats.h"

#include <QBuffer>
#include <QImage>
#include <QPainter>
#include <QPdfWriter>
#include <algorithm>
#include <array>
#include <cmath>

#include "solver/expression/diagnostic.h"

namespace sojourn {
namespace {

constexpr std::array kPictureFormats = {
    PictureFormat{"SVG", "svg", to_svg}, PictureFormat{"PDF", "pdf", to_pdf},
    PictureFormat{"PNG", "png", to_png}, PictureFormat{"TikZ", "tikz", to_tikz},
    PictureFormat{"TikZ", "tex", to_tikz}};

void replay_picture(const Picture& picture, QPaintDevice& device, double scale) {
  QPainter painter(&device);
  painter.setRenderHints(QPainter::Antialiasing | QPainter::TextAntialiasing);
  painter.scale(scale, scale);
  painter.translate(-picture.bounds.topLeft());
  for (const auto& mark : picture.marks) {
    if (const auto* shape = std::get_if<Picture::Shape>(&mark)) {
      painter.setPen(shape->pen);
      painter.setBrush(shape->fill.isValid() ? QBrush(shape->fill) : QBrush());
      painter.drawPath(shape->path);
    } else {
      const auto& text = std::get<Picture::Text>(mark);
      QFont font = text.font;
      font.setStyleStrategy(QFont::NoSubpixelAntialias);
      painter.setFont(font);
      painter.setPen(text.colour);
      painter.drawText(text.start, text.text);
    }
  }
}

double longer_side(const Picture& picture) {
  return std::max(picture.bounds.width(), picture.bounds.height());
}

}  // namespace

std::span<const PictureFormat> picture_formats() {
  return kPictureFormats;
}

const PictureFormat* find_picture_format(const QString& extension) {
  for (const PictureFormat& format : kPictureFormats) {
    if (extension.toLower() == format.extension) return &format;
  }
  return nullptr;
}

QByteArray to_pdf(const Picture& picture) {
  constexpr double kLargestPage = 14'000;  // In points; readers refuse more than 14,400.
  constexpr int kDotsPerPoint = 10;
  const double points = std::min(0.75, kLargestPage / longer_side(picture));
  QBuffer buffer;
  buffer.open(QIODevice::WriteOnly);
  QPdfWriter writer(&buffer);
  writer.setCreator("Sojourn");
  writer.setResolution(72 * kDotsPerPoint);
  const QSizeF size = picture.bounds.size() * points;
  writer.setPageSize(QPageSize(QSizeF(std::ceil(size.width()), std::ceil(size.height())),
                               QPageSize::Point, {}, QPageSize::ExactMatch));
  writer.setPageMargins({});
  replay_picture(picture, writer, points * kDotsPerPoint);
  return buffer.data();
}

QByteArray to_png(const Picture& picture) {
  constexpr double kMostPixels = 40e6;
  constexpr double kLongestSide = 30'000;
  constexpr double kUnitsPerMetre = 96 / 0.0254;
  const QSizeF size = picture.bounds.size();
  const double scale = std::min({3.0, kLongestSide / longer_side(picture),
                                 std::sqrt(kMostPixels / (size.width() * size.height()))});
  QImage image(qCeil(size.width() * scale), qCeil(size.height() * scale), QImage::Format_RGB32);
  if (image.isNull()) throw LimitError("there is not enough memory for the picture");
  image.fill(Qt::white);
  replay_picture(picture, image, scale);
  image.setDotsPerMeterX(qRound(kUnitsPerMetre * scale));
  image.setDotsPerMeterY(qRound(kUnitsPerMetre * scale));
  QBuffer buffer;
  if (!image.save(&buffer, "PNG")) throw LimitError("the picture could not be encoded");
  return buffer.data();
}

}  // namespace sojourn
