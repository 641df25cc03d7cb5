#pragma once

#include <QByteArray>
#include <QString>
#include <span>

#include "editor/export/picture.h"

namespace sojourn {

struct PictureFormat {
  const char* title;
  const char* extension;
  QByteArray (*write)(const Picture& picture);
};

std::span<const PictureFormat> picture_formats();
/// By its extension, in any case; null if there is none.
const PictureFormat* find_picture_format(const QString& extension);

// A drawing unit is 1/96 inch, unless the picture would be too large for the format.

QByteArray to_svg(const Picture& picture);
/// One page of the picture's size, with the fonts embedded.
QByteArray to_pdf(const Picture& picture);
/// On white, at 288 dots per inch.
QByteArray to_png(const Picture& picture);
/// One tikzpicture for \input, in the document's font. It needs no library of TikZ.
QByteArray to_tikz(const Picture& picture);

}  // namespace sojourn
