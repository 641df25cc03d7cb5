#pragma once

#include <vector>

#include "app/cli/command.h"

namespace sojourn::cli {

/// `fit` and `trace`.
std::vector<Command> traffic_commands(Arguments& into);

namespace tracing {
Command fit_command(Arguments& into);
}

}  // namespace sojourn::cli
