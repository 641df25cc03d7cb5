#pragma once

#include <string>

#include "app/cli/arguments.h"
#include "app/cli/cli.h"
#include "solver/model/model.h"
#include "solver/study/figure.h"

namespace sojourn::cli {

/// The bytes of the model's drawing, in the format with that extension. Drawing needs Qt, so the
/// sojourn-studio beside this program does it, without a display. Throws ModelError if that is
/// missing or fails, and Cancelled.
std::string draw_picture(const Arguments& arguments, const Settings& set,
                         const std::string& extension, const Console& console);
/// Likewise for plots.
std::string draw_figures(const std::vector<Figure>& figures, const std::string& extension,
                         const Console& console);

/// The path of a file that is installed beside this program.
std::string program_beside(const Console& console, const std::string& name);
/// Throws ModelError if there is no sojourn-studio to draw with.
void require_studio(const Console& console);

}  // namespace sojourn::cli
