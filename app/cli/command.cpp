#include "app/cli/command.h"

#include <fmt/core.h>

#include "app/gallery/gallery.h"
#include "solver/engines/engine.h"
#include "solver/engines/options.h"
#include "solver/statespace/explore_options.h"

namespace sojourn::cli {

std::vector<Flag> model_flags(Arguments& into) {
  const auto file_of = [](const std::string& name) {
    return example_named(read_gallery(), name).file.string();
  };
  return {
      {"MODEL", "", "A net or a UML diagram, in any format that Sojourn reads", &into.model, true},
      {"--example", "EXAMPLE", "In the place of MODEL, one of `sojourn examples`",
       StandIn{"MODEL", file_of}},
      {"--timing", "FILE", "The timing file of a diagram", &into.timing},
      {"--machine", "NAME", "Which diagram or net of a file that has several", &into.machine},
      {"--set", "NAME=VALUE", "Override a CONST", &into.set},
      {"--measure", "NAME=EXPR", "Add a measure, as in 'Full=P{Queue == K}'", &into.measures},
      {"--json", "", "Print one JSON document", &into.json}};
}

std::vector<Flag> exploring_flags(Arguments& into) {
  std::vector<Flag> flags = model_flags(into);
  flags.insert(
      flags.end(),
      {{"--start", "'[WEIGHT:] NAME=VALUE, ...'",
        "Start from this state; several give a distribution", &into.start},
       {"--max-states", "N", fmt::format("Stop at so many states (default {})", kDefaultMaxStates),
        &into.max_states},
       {"--threads", "N", "Use so many threads (default 0: all cores)", &into.threads}});
  return flags;
}

std::vector<Flag> solving_flags(Arguments& into) {
  const SolveOptions defaults;
  std::string engines = defaults.engine;
  for (const std::string& name : engine_names()) engines += '|' + name;
  std::vector<Flag> flags = exploring_flags(into);
  flags.insert(
      flags.end(),
      {{"--time", "T", "A time, FROM:TO[:STEP] or a list with commas (default: steady state)",
        &into.times},
       {"--engine", engines, "Default auto: the cheapest numerical engine that applies",
        &into.engine},
       {"--tolerance", "R",
        fmt::format("The relative error wanted (default {}; simulation {})",
                    SolveOptions::kNumericalTolerance, SolveOptions::kSimulationTolerance),
        &into.tolerance},
       {"--floor", "F",
        fmt::format("A value and error below this count as converged (default {})", defaults.floor),
        &into.floor},
       {"--time-limit", "SECONDS",
        fmt::format("How long one solution may take (default {})", defaults.time_limit),
        &into.time_limit},
       {"--seed", "N", fmt::format("The seed of a simulation (default {})", defaults.seed),
        &into.seed},
       {"--phases", "N",
        "Replace each GEN that is not of phase type by a fit with at most N phases",
        &into.phases}});
  return flags;
}

}  // namespace sojourn::cli
