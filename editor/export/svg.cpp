#include <QFontInfo>
#include <QXmlStreamWriter>

#include "editor/export/notation.h"
#include "editor/export/picture_formats.h"

namespace sojourn {
namespace {

QString svg_path(const QPainterPath& path) {
  QString data;
  QPointF start;
  for (int i = 0; i < path.elementCount(); ++i) {
    const QPainterPath::Element element = path.elementAt(i);
    data +=
        element.isMoveTo() ? 'M' : (element.isLineTo() ? 'L' : (element.isCurveTo() ? 'C' : ' '));
    data += short_decimal(element.x) + ',' + short_decimal(element.y);
    const bool ends = i + 1 == path.elementCount() || path.elementAt(i + 1).isMoveTo();
    if (element.isMoveTo()) {
      start = element;
    } else if (ends && QPointF(element) == start) {
      data += 'Z';
    }
  }
  return data;
}

void write_svg_paint(QXmlStreamWriter& xml, const QString& role, const QColor& colour) {
  xml.writeAttribute(role, colour.isValid() ? colour.name() : "none");
  if (colour.isValid() && colour.alpha() < 255)
    xml.writeAttribute(role + "-opacity", short_decimal(colour.alphaF()));
}

void write_svg_mark(QXmlStreamWriter& xml, const Picture::Shape& shape) {
  xml.writeEmptyElement("path");
  xml.writeAttribute("d", svg_path(shape.path));
  write_svg_paint(xml, "fill", shape.fill);
  if (shape.pen.style() == Qt::NoPen) return;
  write_svg_paint(xml, "stroke", shape.pen.color());
  xml.writeAttribute("stroke-width", short_decimal(shape.pen.widthF()));
  QStringList dashes;
  for (const double length : shape.pen.dashPattern())
    dashes << short_decimal(length * shape.pen.widthF());
  if (!dashes.isEmpty()) xml.writeAttribute("stroke-dasharray", dashes.join(' '));
}

void write_svg_mark(QXmlStreamWriter& xml, const Picture::Text& text) {
  xml.writeStartElement("text");
  xml.writeAttribute("x",
                     short_decimal(text.start.x() + (text.is_flush_left ? 0 : text.width / 2)));
  xml.writeAttribute("y", short_decimal(text.start.y()));
  if (!text.is_flush_left) xml.writeAttribute("text-anchor", "middle");
  xml.writeAttribute("font-size", QString::number(text.font.pixelSize()));
  if (text.font.bold()) xml.writeAttribute("font-weight", "bold");
  write_svg_paint(xml, "fill", text.colour);
  xml.writeCharacters(without_controls(text.text));
  xml.writeEndElement();
}

}  // namespace

QByteArray to_svg(const Picture& picture) {
  const QRectF& box = picture.bounds;
  QByteArray bytes;
  QXmlStreamWriter xml(&bytes);
  xml.setAutoFormatting(true);
  xml.setAutoFormattingIndent(1);
  xml.writeStartDocument();
  xml.writeStartElement("svg");
  xml.writeDefaultNamespace("http://www.w3.org/2000/svg");
  xml.writeAttribute("width", short_decimal(box.width()));
  xml.writeAttribute("height", short_decimal(box.height()));
  xml.writeAttribute("viewBox", QStringList{short_decimal(box.x()), short_decimal(box.y()),
                                            short_decimal(box.width()), short_decimal(box.height())}
                                    .join(' '));
  xml.writeAttribute("font-family", "'" + QFontInfo(QFont()).family() + "', sans-serif");
  xml.writeAttribute("stroke-linejoin", "round");
  xml.writeAttribute("xml:space", "preserve");
  for (const auto& mark : picture.marks) {
    std::visit([&](const auto& each) { write_svg_mark(xml, each); }, mark);
  }
  xml.writeEndDocument();
  return bytes;
}

}  // namespace sojourn
