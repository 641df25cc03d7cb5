#pragma once

#include <functional>
#include <string>
#include <vector>

#include "app/cli/command.h"

namespace sojourn::cli {

/// Fills in the flags of the command that the words name, and gives what is to be run: that
/// command, or the printing of the help or the version. Throws UsageError.
std::function<ExitStatus(Call&)> parse(const std::vector<Command>& commands,
                                       const std::vector<std::string>& words);

}  // namespace sojourn::cli
