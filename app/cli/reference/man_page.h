#pragma once

#include <string>

#include "app/cli/reference/outline.h"

namespace sojourn::cli::reference {

/// The page in roff, with the program's flags and commands in place of `frame`'s comment REFERENCE.
std::string man_page(const Outline& program, std::string frame);

}  // namespace sojourn::cli::reference
