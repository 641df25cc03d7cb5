#include "app/cli/traffic/commands.h"

namespace sojourn::cli {

std::vector<Command> traffic_commands(Arguments& /*into*/) {
  return {};
}

}  // namespace sojourn::cli
