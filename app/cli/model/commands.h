#pragma once

#include <vector>

#include "app/cli/command.h"

namespace sojourn::cli {

/// `check`.
std::vector<Command> model_commands(Arguments& into);

}  // namespace sojourn::cli
