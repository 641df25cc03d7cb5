#pragma once

#include <string>
#include <vector>

#include "app/cli/arguments.h"
#include "app/cli/cli.h"

namespace sojourn::cli {

/// One run of a command.
struct Call {
  const Arguments& arguments;
  const Console& console;
  /// Those not yet shown. Whatever is left when the command ends or fails goes to standard error.
  std::vector<std::string> warnings;
};

// Each throws ModelError, UsageError, LimitError or Cancelled if it has nothing to print.

ExitStatus check(Call& call);
ExitStatus graph(Call& call);
ExitStatus solve(Call& call);
ExitStatus study(Call& call);
ExitStatus convert(Call& call);

}  // namespace sojourn::cli
