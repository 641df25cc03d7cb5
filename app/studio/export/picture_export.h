#pragma once

#include <string_view>

namespace sojourn {

class Commands;

/// Fills File > Export with the formats of pictures.
void add_export_commands(Commands& commands);

/// How `sojourn convert` has a picture drawn. It is not meant to be typed:
///
///     sojourn-studio --print-picture EXTENSION MODEL TIMING MACHINE [NAME VALUE]...
inline constexpr std::string_view kPrintPictureFlag = "--print-picture";

/// The whole program for such a call: it needs no display, and writes the picture to standard
/// output. Gives the exit status.
int print_picture(int argc, char** argv);

}  // namespace sojourn
