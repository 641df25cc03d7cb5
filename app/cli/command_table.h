#pragma once

#include <vector>

#include "app/cli/command.h"

namespace sojourn::cli {

/// What the parser, the help, the man page and the shells' completion are all made from.
std::vector<Command> all_commands(Arguments& into);

}  // namespace sojourn::cli
