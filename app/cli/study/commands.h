#pragma once

#include <vector>

#include "app/cli/command.h"

namespace sojourn::cli {

/// `solve` and `study`.
std::vector<Command> study_commands(Arguments& into);

}  // namespace sojourn::cli
