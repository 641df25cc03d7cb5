#pragma once

#include <QColor>
#include <QFont>

namespace sojourn {

enum class Scheme { System, Light, Dark };

/// The colours of the window, its drawings and its plots.
struct Theme {
  QColor window;
  QColor surface;  ///< Behind drawings, tables and fields.
  QColor border;
  QColor text;
  QColor muted;
  QColor ink;   ///< Outlines and arcs.
  QColor tint;  ///< The inside of places and states.
  QColor accent;
  QColor on_accent;
  QColor good;
  QColor warning;
  QColor error;

  static const Theme& light();
  static const Theme& dark();
  /// The one that suits the application's palette. Read it when painting, and keep no copy.
  static const Theme& current();
};

/// Sets the application's style, palette and style sheet.
void apply_scheme(Scheme scheme);

/// The font of drawings, sized in drawing units so that a layout is the same on every screen.
QFont drawing_font(int size, bool bold = false);

}  // namespace sojourn
