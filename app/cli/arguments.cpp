#include "app/cli/arguments.h"

#include <fmt/core.h>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>

#include "solver/engines/options.h"
#include "solver/expression/diagnostic.h"
#include "solver/expression/names.h"
#include "solver/statespace/explorer.h"

namespace sojourn::cli {
namespace {

constexpr const char* kFooter = R"(Examples:
  sojourn solve queue.sjn --set K=20
  sojourn solve screen.puml --timing screen.timing --time 0:10:0.5
  sojourn study queue.sjn --vary lambda=0.2:1.4:0.4 --vary K=5,10,20 -o loss.csv
  sojourn convert queue.sjn queue.pdf

Exit status: 0 done, to the tolerance; 1 a fault in the model or a file; 2 a wrong call;
3 a limit was reached, or the tolerance was not.)";

void add_value(CLI::App& command, const std::string& flag, const std::string& form,
               std::optional<std::string>& value, const std::string& help) {
  command
      .add_option_function<std::string>(
          flag, [&value](const std::string& text) { value = text; }, help)
      ->type_name(form);
}

CLI::Option* add_list(CLI::App& command, const std::string& flag, const std::string& form,
                      std::vector<std::string>& values, const std::string& help) {
  return command.add_option(flag, values, help)->type_name(form)->allow_extra_args(false);
}

CLI::App& add_command(CLI::App& app, Arguments& into, Command which, const std::string& name,
                      const std::string& help) {
  CLI::App& command = *app.add_subcommand(name, help);
  command.footer("")->callback([&into, which] { into.command = which; });
  command.add_option("MODEL", into.model, "A .sjn file or a PlantUML state diagram")
      ->type_name("")
      ->required();
  add_value(command, "--timing", "FILE", into.timing, "The timing file of a diagram");
  command.add_option("--machine", into.machine, "Which diagram of a file that has several")
      ->type_name("NAME");
  add_list(command, "--set", "NAME=VALUE", into.set, "Override a CONST");
  add_list(command, "--measure", "NAME=EXPR", into.measures,
           "Add a measure, as in 'Full=P{Queue == K}'");
  command.add_flag("--json", into.json, "Print one JSON document");
  return command;
}

void add_exploring(CLI::App& command, Arguments& into) {
  add_list(command, "--start", "'[WEIGHT:] NAME=VALUE, ...'", into.start,
           "Start from this state; several give a distribution");
  add_value(command, "--max-states", "N", into.max_states,
            fmt::format("Stop at so many states (default {})", kDefaultMaxStates));
  add_value(command, "--threads", "N", into.threads, "Use so many threads (default 0: all cores)");
}

void add_solving(CLI::App& command, Arguments& into) {
  const SolveOptions defaults;
  add_list(command, "--time", "T", into.times,
           "A time, FROM:TO[:STEP] or a list with commas (default: steady state)");
  command.add_option("--engine", into.engine, "auto (default), ctmc, mrgp, gssmc or sim")
      ->type_name("NAME");
  add_value(command, "--tolerance", "R", into.tolerance,
            fmt::format("The relative error wanted (default {}; simulation {})",
                        SolveOptions::kNumericalTolerance, SolveOptions::kSimulationTolerance));
  add_value(
      command, "--floor", "F", into.floor,
      fmt::format("A value and error below this count as converged (default {})", defaults.floor));
  add_value(command, "--time-limit", "SECONDS", into.time_limit,
            fmt::format("How long one solution may take (default {})", defaults.time_limit));
  add_value(command, "--seed", "N", into.seed,
            fmt::format("The seed of a simulation (default {})", defaults.seed));
  add_exploring(command, into);
}

void add_commands(CLI::App& app, Arguments& into) {
  add_command(app, into, Command::Check, "check",
              "Describe the model, its structure and its faults");

  CLI::App& graph =
      add_command(app, into, Command::Graph, "graph", "Generate the tangible state graph");
  add_exploring(graph, into);
  add_value(graph, "-o,--output", "FILE", into.output, "Write it as .dot, .mtx or PRISM's .tra");

  CLI::App& solve = add_command(app, into, Command::Solve, "solve",
                                "Compute the measures in steady state or at given times");
  add_solving(solve, into);
  add_value(solve, "-o,--output", "FILE.csv", into.output, "Write the results as CSV too");

  CLI::App& study =
      add_command(app, into, Command::Study, "study", "Solve for many values of the parameters");
  add_list(study, "--vary", "NAME=VALUES", into.vary,
           "FROM:TO[:STEP] or a list with commas; the last --vary changes fastest")
      ->required();
  add_solving(study, into);
  add_value(study, "-o,--output", "FILE.csv", into.output, "Write the results as CSV too");

  CLI::App& convert = add_command(app, into, Command::Convert, "convert",
                                  "Write the model, or a picture of it, to another file");
  add_value(convert, "OUT", "", into.output, "A .sjn, .svg, .pdf, .png, .tikz or .tex file");
  convert.get_option("OUT")->required();
}

/// CLI11 names neither the word that it did not expect nor the likely mend.
void refuse_unknown_words(const CLI::App& app, const std::vector<std::string>& words) {
  std::vector<std::string> known;
  const CLI::App* chosen = nullptr;
  for (const CLI::App* command : app.get_subcommands({})) {
    known.push_back(command->get_name());
    if (!words.empty() && words.front() == known.back()) chosen = command;
  }
  if (chosen == nullptr) {
    throw UsageError(fmt::format("{}; the commands are {}, and `sojourn --help` describes them",
                                 words.empty()
                                     ? "a command is missing"
                                     : fmt::format("`{}` is not a command", words.front()),
                                 list_names(known)));
  }
  known.clear();
  for (const CLI::Option* option : chosen->get_options()) {
    for (const std::string& name : option->get_lnames()) known.push_back("--" + name);
  }
  for (const std::string& word : chosen->remaining()) {
    if (word == "--" || !word.starts_with('-')) continue;
    const std::string flag = word.substr(0, word.find('='));
    throw UsageError(fmt::format("`{}` has no flag `{}`{}", chosen->get_name(), flag,
                                 did_you_mean(flag, known)));
  }
}

}  // namespace

Arguments parse_arguments(const std::vector<std::string>& words) {
  Arguments arguments;
  CLI::App app("Solves deterministic and stochastic Petri nets and timed UML state diagrams.",
               "sojourn");
  app.footer(kFooter)->require_subcommand(1);
  app.set_version_flag("--version", "sojourn " SOJOURN_VERSION);
  add_commands(app, arguments);
  try {
    app.parse(std::vector<std::string>(words.rbegin(), words.rend()));
  } catch (const CLI::CallForHelp&) {
    arguments.command = Command::Print;
    arguments.text = app.help();
  } catch (const CLI::CallForVersion& version) {
    arguments.command = Command::Print;
    arguments.text = std::string(version.what()) + '\n';
  } catch (const CLI::ParseError& error) {
    refuse_unknown_words(app, words);
    throw UsageError(fmt::format("{}; see `sojourn {} --help`", error.what(), words.front()));
  }
  return arguments;
}

}  // namespace sojourn::cli
