#pragma once

#include "editor/theme/theme.h"

class QWidget;

namespace sojourn {

/// Names the application and sets its locale, icon and theme. Call it once the QApplication exists.
void set_up_application();

/// The scheme that the user chose last, kept between runs.
Scheme saved_scheme();
void choose_scheme(Scheme scheme);

void show_about(QWidget* parent);

}  // namespace sojourn
