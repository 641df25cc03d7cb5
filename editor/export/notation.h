#pragma once

#include <QString>
#include <cmath>

namespace sojourn {

// What the writers of SVG and TikZ share.

/// To a hundredth, without an exponent or needless zeros.
inline QString short_decimal(double value) {
  return QString::number(std::round(value * 100) / 100 + 0.0, 'g', 15);
}

/// The text without the characters that XML forbids and TeX would act on.
inline QString without_controls(QString text) {
  for (QChar& c : text) {
    if (c.category() == QChar::Other_Control || c.unicode() >= 0xFFFE) c = ' ';
  }
  return text;
}

}  // namespace sojourn
