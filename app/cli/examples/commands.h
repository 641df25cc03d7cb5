#pragma once

#include <vector>

#include "app/cli/command.h"

namespace sojourn::cli {

/// `examples`.
std::vector<Command> example_commands(Arguments& into);

}  // namespace sojourn::cli
