#pragma once

#include <QIcon>
#include <QString>

#include "editor/theme/theme.h"

namespace sojourn {

/// resources/icons/NAME.svg, sharp at any scale. Its `currentColor` follows a colour of the theme.
QIcon themed_icon(const QString& name, QColor Theme::*colour = &Theme::ink);

}  // namespace sojourn
