#pragma once

#include <vector>

#include "app/cli/command.h"

namespace sojourn::cli {

/// `graph` and `convert`.
std::vector<Command> export_commands(Arguments& into);

}  // namespace sojourn::cli
