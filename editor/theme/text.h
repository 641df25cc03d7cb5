#pragma once

#include <QString>
#include <string_view>

namespace sojourn {

inline QString to_qt(std::string_view utf8) {
  return QString::fromUtf8(utf8.data(), static_cast<qsizetype>(utf8.size()));
}

/// The text, cut off with an ellipsis if it has more characters than that.
inline QString shortened(const QString& text, qsizetype length) {
  return text.size() <= length ? text : text.left(length - 1) + QChar(0x2026);
}

/// A tooltip that shows the text as it is. Qt would take text that looks like HTML for markup.
inline QString plain_tooltip(const QString& text) {
  if (text.isEmpty()) return {};
  return "<p style='white-space:pre-wrap'>" + shortened(text, 2000).toHtmlEscaped() + "</p>";
}

/// A number with a decimal point, whatever the locale, and without the noise of rounding.
inline QString number_text(double value) {
  return QString::number(value, 'g', 10);
}

}  // namespace sojourn
