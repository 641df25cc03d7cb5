#include "app/cli/command_table.h"

#include "app/cli/examples/commands.h"
#include "app/cli/export/commands.h"
#include "app/cli/model/commands.h"
#include "app/cli/study/commands.h"
#include "app/cli/traffic/commands.h"

namespace sojourn::cli {

std::vector<Command> all_commands(Arguments& into) {
  std::vector<Command> all;
  for (const auto group :
       {example_commands, model_commands, study_commands, export_commands, traffic_commands}) {
    for (Command& command : group(into)) all.push_back(std::move(command));
  }
  return all;
}

}  // namespace sojourn::cli
