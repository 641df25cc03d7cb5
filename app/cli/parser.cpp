#include "app/cli/parser.h"

#include <fmt/core.h>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>

#include "solver/expression/diagnostic.h"
#include "solver/expression/names.h"

namespace sojourn::cli {
namespace {

using Run = std::function<ExitStatus(Call&)>;

constexpr const char* kFooter = R"(Examples:
  sojourn examples
  sojourn solve --example md1k
  sojourn solve queue.sjn --set K=20
  sojourn solve screen.puml --timing screen.timing --time 0:10:0.5
  sojourn study queue.sjn --vary lambda=0.2:1.4:0.4 --vary K=5,10,20 -o loss.csv
  sojourn convert queue.sjn queue.pdf

Exit status: 0 done, to the tolerance; 1 a fault in the model or a file; 2 a wrong call;
3 a limit was reached, or the tolerance was not.)";

CLI::Option* add_stand_in(CLI::App& command, const Flag& flag, const StandIn& stand_in) {
  CLI::Option* argument = command.get_option(stand_in.argument);
  const auto give = [&flag, &stand_in, argument](const std::string& text) {
    if (argument->count() > 0) {
      throw UsageError(
          fmt::format("{} takes the place of {}, which is `{}` already; give only one of them",
                      flag.names, stand_in.argument, argument->results().front()));
    }
    argument->add_result(stand_in.translate(text));
  };
  // At once, so that the next word goes to the next argument.
  return command.add_option_function<std::string>(flag.names, give, flag.help)->trigger_on_parse();
}

CLI::Option* add_flag(CLI::App& command, const Flag& flag) {
  if (const auto* stand_in = std::get_if<StandIn>(&flag.into))
    return add_stand_in(command, flag, *stand_in);
  if (auto* const* into = std::get_if<bool*>(&flag.into))
    return command.add_flag(flag.names, **into, flag.help);
  if (auto* const* into = std::get_if<std::vector<std::string>*>(&flag.into))
    return command.add_option(flag.names, **into, flag.help)->allow_extra_args(false);
  if (auto* const* into = std::get_if<std::string*>(&flag.into))
    return command.add_option(flag.names, **into, flag.help);
  auto* into = std::get<std::optional<std::string>*>(flag.into);
  return command.add_option_function<std::string>(
      flag.names, [into](const std::string& text) { *into = text; }, flag.help);
}

void add_commands(CLI::App& parent, const std::vector<Command>& commands, Run& chosen) {
  if (!commands.empty()) parent.require_subcommand(1);
  for (const Command& command : commands) {
    CLI::App& app =
        *parent.add_subcommand(command.name, command.help)->footer("")->require_subcommand(0, 1);
    if (command.run) app.callback([&] { chosen = command.run; });
    for (const Flag& flag : command.flags)
      add_flag(app, flag)->type_name(flag.form)->required(flag.is_required);
    add_commands(app, command.subcommands, chosen);
  }
}

/// CLI11 names neither the word that it did not expect nor the likely mend. Gives the command
/// as typed, such as "fit bmap".
std::string refuse_unknown_words(const CLI::App& app, const std::vector<std::string>& words) {
  const CLI::App* chosen = &app;
  std::string path;
  for (std::size_t i = 0; !chosen->get_subcommands({}).empty(); ++i) {
    std::vector<std::string> known;
    const CLI::App* next = nullptr;
    for (const CLI::App* command : chosen->get_subcommands({})) {
      known.push_back(command->get_name());
      if (i < words.size() && words[i] == known.back()) next = command;
    }
    if (next == nullptr) {
      throw UsageError(fmt::format("{}; the commands are {}, and `sojourn {}--help` describes them",
                                   i >= words.size()
                                       ? "a command is missing"
                                       : fmt::format("`{}` is not a command", words[i]),
                                   list_names(known), path));
    }
    chosen = next;
    path += words[i] + ' ';
  }
  path.pop_back();
  std::vector<std::string> known;
  for (const CLI::Option* option : chosen->get_options()) {
    for (const std::string& name : option->get_lnames()) known.push_back("--" + name);
  }
  for (const std::string& word : chosen->remaining()) {
    if (word == "--" || !word.starts_with('-')) continue;
    const std::string flag = word.substr(0, word.find('='));
    throw UsageError(fmt::format("`{}` has no flag `{}`{}", path, flag, did_you_mean(flag, known)));
  }
  return path;
}

Run printing(std::string text) {
  return [text = std::move(text)](Call& call) {
    call.console.out << text;
    return ExitStatus::Done;
  };
}

}  // namespace

Run parse(const std::vector<Command>& commands, const std::vector<std::string>& words) {
  CLI::App app("Solves deterministic and stochastic Petri nets and timed UML diagrams.", "sojourn");
  app.footer(kFooter);
  app.set_version_flag("--version", "sojourn " SOJOURN_VERSION);
  Run chosen;
  add_commands(app, commands, chosen);
  try {
    app.parse(std::vector<std::string>(words.rbegin(), words.rend()));
  } catch (const CLI::CallForHelp&) {
    return printing(app.help());
  } catch (const CLI::CallForVersion& version) {
    return printing(std::string(version.what()) + '\n');
  } catch (const CLI::ParseError& error) {
    const std::string command = refuse_unknown_words(app, words);
    throw UsageError(fmt::format("{}; see `sojourn {} --help`", error.what(), command));
  }
  return chosen;
}

}  // namespace sojourn::cli
