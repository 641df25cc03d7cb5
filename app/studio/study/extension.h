#pragma once

#include <string_view>

#include "app/studio/window/extensions.h"

namespace sojourn {

Extension study_extension();

/// How `sojourn study --plot` has its figures drawn. It is not meant to be typed:
///
///     sojourn-studio --print-plot EXTENSION < FIGURES
inline constexpr std::string_view kPrintPlotFlag = "--print-plot";

/// The whole program for such a call, which needs no display. Gives the exit status.
int print_plot(int argc, char** argv);

}  // namespace sojourn
