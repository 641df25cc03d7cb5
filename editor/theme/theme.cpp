#include "editor/theme/theme.h"

#include <QApplication>
#include <QFile>
#include <QPalette>
#include <QToolTip>
#include <initializer_list>
#include <utility>

namespace sojourn {
namespace {

bool is_dark(const QPalette& palette) {
  return palette.color(QPalette::Window).lightness() < 128;
}

QPalette palette_of(const Theme& theme) {
  QPalette palette(theme.surface, theme.window);
  for (const auto role :
       {QPalette::WindowText, QPalette::Text, QPalette::ButtonText, QPalette::ToolTipText}) {
    palette.setColor(role, theme.text);
    palette.setColor(QPalette::Disabled, role, theme.muted);
  }
  palette.setColor(QPalette::Base, theme.surface);
  palette.setColor(QPalette::AlternateBase, theme.window);
  palette.setColor(QPalette::ToolTipBase, theme.surface);
  palette.setColor(QPalette::PlaceholderText, theme.muted);
  palette.setColor(QPalette::Highlight, theme.accent);
  palette.setColor(QPalette::HighlightedText, theme.on_accent);
  palette.setColor(QPalette::Link, theme.accent);
  return palette;
}

QString style_sheet_of(const Theme& theme) {
  QFile file(":/styles/studio.qss");
  if (!file.open(QIODevice::ReadOnly)) return {};
  QString sheet = QString::fromUtf8(file.readAll());
  const std::initializer_list<std::pair<const char*, QColor>> colours = {
      {"@window", theme.window},       {"@surface", theme.surface}, {"@border", theme.border},
      {"@text", theme.text},           {"@muted", theme.muted},     {"@tint", theme.tint},
      {"@on_accent", theme.on_accent}, {"@accent", theme.accent}};
  for (const auto& [name, colour] : colours) sheet.replace(name, colour.name());
  return sheet;
}

}  // namespace

const Theme& Theme::light() {
  static const Theme theme{.window = 0xf4f5f7,
                           .surface = 0xffffff,
                           .border = 0xd9dde3,
                           .text = 0x1d2430,
                           .muted = 0x667080,
                           .ink = 0x2b3444,
                           .tint = 0xeaf1fc,
                           .accent = 0x2563cf,
                           .on_accent = 0xffffff,
                           .good = 0x17794a,
                           .warning = 0xa15c00,
                           .error = 0xc22f2f};
  return theme;
}

const Theme& Theme::dark() {
  static const Theme theme{.window = 0x22262d,
                           .surface = 0x191c22,
                           .border = 0x3a404b,
                           .text = 0xe4e8ee,
                           .muted = 0x98a2b1,
                           .ink = 0xc9d1dc,
                           .tint = 0x24324a,
                           .accent = 0x6ea4f8,
                           .on_accent = 0x10141a,
                           .good = 0x5fcb94,
                           .warning = 0xeab159,
                           .error = 0xf58383};
  return theme;
}

const Theme& Theme::current() {
  return is_dark(QApplication::palette()) ? dark() : light();
}

void apply_scheme(Scheme scheme) {
  // Only before the first call does the palette tell what the desktop prefers.
  static const bool system_is_dark = is_dark(QApplication::palette());
  const bool dark = scheme == Scheme::System ? system_is_dark : scheme == Scheme::Dark;
  const Theme& theme = dark ? Theme::dark() : Theme::light();
  if (qApp->styleSheet().isEmpty()) QApplication::setStyle("Fusion");
  QApplication::setPalette(palette_of(theme));
  QToolTip::setPalette(palette_of(theme));
  qApp->setStyleSheet(style_sheet_of(theme));
}

QFont drawing_font(int size, bool bold) {
  QFont font;
  font.setPixelSize(size);
  font.setBold(bold);
  font.setHintingPreference(QFont::PreferNoHinting);
  return font;
}

}  // namespace sojourn
