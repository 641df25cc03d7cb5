#pragma once

#include <functional>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "app/cli/call.h"

namespace sojourn::cli {

/// Makes a flag another way to give a positional argument.
struct StandIn {
  std::string argument;
  std::function<std::string(const std::string&)> translate;
};

/// A flag, or a positional argument if its name has no dash.
struct Flag {
  std::string names;  ///< Such as "-o,--output".
  /// What stands for its value in the help. The shells complete it too: see reference/outline.h.
  std::string form;
  std::string help;
  /// Where the text goes; a list takes a flag that may be repeated.
  std::variant<bool*, std::string*, std::optional<std::string>*, std::vector<std::string>*, StandIn>
      into;
  bool is_required = false;
};

/// One command. What its flags point to is in `Arguments`, or is kept alive by `run`.
struct Command {
  std::string name;
  std::string help;
  std::vector<Flag> flags;
  /// Throws ModelError, UsageError, LimitError or Cancelled if it has nothing to print.
  std::function<ExitStatus(Call&)> run;
  std::vector<Command> subcommands = {};  ///< If there are any, one of them is run instead.
};

// The flags that several commands share. Each list includes the one before it.

/// MODEL, --example, --timing, --machine, --set, --measure and --json.
std::vector<Flag> model_flags(Arguments& into);
/// --start, --max-states and --threads.
std::vector<Flag> exploring_flags(Arguments& into);
/// --time, --engine, --tolerance and the like.
std::vector<Flag> solving_flags(Arguments& into);

}  // namespace sojourn::cli
