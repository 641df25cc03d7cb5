#include "app/cli/reference/completion.h"

#include <fmt/format.h>

#include <algorithm>

#include "app/cli/terminal.h"

namespace sojourn::cli::reference {
namespace {

using Item = Outline::Item;

std::string spaced(const std::vector<std::string>& words) {
  return fmt::format("{}", fmt::join(words, " "));
}

/// Every command takes --help, which the parser adds by itself.
std::vector<Item> flags_of(const Outline& command) {
  std::vector<Item> flags = command.flags;
  if (!command.path.empty()) flags.push_back({{"--help"}, "", "Print the help"});
  return flags;
}

/// What a word that belongs to no flag may be.
Item operand_of(const Outline& command) {
  Item operand = command.arguments.empty() ? Item{} : command.arguments.front();
  for (const Outline& below : command.commands) operand.choices.push_back(below.name);
  return operand;
}

std::string bash_offer(const Item& item) {
  return item.takes_file ? "compopt -o default" : "words=" + shell_quoted(spaced(item.choices));
}

std::string bash_case(const Outline& command) {
  std::string text = fmt::format("    {}*)\n      case $previous in\n",
                                 command.path.empty() ? "" : shell_quoted(command.path + ' '));
  std::vector<std::string> names;
  for (const Item& flag : flags_of(command)) {
    names.insert(names.end(), flag.names.begin(), flag.names.end());
    if (!flag.form.empty())
      text += fmt::format("        {}) {} ;;\n", fmt::join(flag.names, " | "), bash_offer(flag));
  }
  return text + fmt::format(
                    "        *) if [[ $current == -* ]]; then words={}; else {}; fi ;;\n"
                    "      esac ;;\n",
                    shell_quoted(spaced(names)), bash_offer(operand_of(command)));
}

std::string zsh_escaped(std::string_view text) {
  std::string escaped;
  for (const char c : text) {
    if (c == '[' || c == ']' || c == ':' || c == '\\') escaped += '\\';
    escaped += c;
  }
  return escaped;
}

std::string zsh_value(const Item& item) {
  const std::string choices = item.choices.empty() ? " " : '(' + spaced(item.choices) + ')';
  return fmt::format(":{}:{}", zsh_escaped(item.form), item.takes_file ? "_files" : choices);
}

std::string zsh_function_name(const std::string& program, const Outline& command) {
  std::string name = fmt::format("_{}_{}", program, command.path);
  std::ranges::replace(name, ' ', '_');
  return name;
}

std::string zsh_function(const std::string& program, const Outline& command) {
  std::string text = zsh_function_name(program, command) + "() {\n";
  std::string commands;
  for (const Outline& below : command.commands) {
    text += fmt::format(
        "  if ((CURRENT > 2)) && [[ $words[2] == {} ]]; then\n"
        "    shift words; ((CURRENT--)); {}; return\n  fi\n",
        below.name, zsh_function_name(program, below));
    commands += "\n    " + shell_quoted(below.name + ':' + below.help);
  }
  std::vector<std::string> specs;
  for (const Item& flag : flags_of(command)) {
    for (const std::string& name : flag.names) {
      const char* joint = name.starts_with("--") ? "=" : "+";
      specs.push_back(fmt::format("{}{}{}[{}]{}", flag.is_repeatable ? "*" : "", name,
                                  flag.form.empty() ? "" : joint, zsh_escaped(flag.help),
                                  flag.form.empty() ? "" : zsh_value(flag)));
    }
  }
  // --example may stand for the first argument, so their positions tell nothing.
  if (!command.arguments.empty()) specs.push_back('*' + zsh_value(command.arguments.front()));
  if (!commands.empty()) {
    text += fmt::format("  local -a known=({})\n", commands);
    specs.emplace_back("1:command:{_describe command known}");
  }
  text += "  _arguments";
  for (const std::string& spec : specs) text += " \\\n    " + shell_quoted(spec);
  return text + "\n}\n\n";
}

/// Matches the finished words after the program's name while they call for this command's offers.
std::string fish_pattern(const Outline& command) {
  if (!command.commands.empty()) return command.path + ' ';
  return command.path.empty() ? "*" : command.path + " *";
}

std::string fish_offer(const Item& item) {
  if (item.takes_file) return " -F";
  return item.choices.empty() ? " -f" : " -f -a " + shell_quoted(spaced(item.choices));
}

}  // namespace

std::string bash_completion(const Outline& program) {
  std::vector<const Outline*> all = flattened(program);
  // The first pattern that matches counts.
  std::ranges::reverse(all);
  std::string cases;
  for (const Outline* command : all) cases += bash_case(*command);
  return fmt::format(R"(_{0}() {{
  local current=${{COMP_WORDS[COMP_CWORD]}} previous=${{COMP_WORDS[COMP_CWORD - 1]}} words=
  # To bash, --flag=value is three words.
  [[ $current != = ]] || current=
  [[ $previous != = ]] || previous=${{COMP_WORDS[COMP_CWORD - 2]}}
  case "${{COMP_WORDS[*]:1:COMP_CWORD-1}} " in
{1}  esac
  mapfile -t COMPREPLY < <(compgen -W "$words" -- "$current")
}}
complete -F _{0} {0}
)",
                     program.name, cases);
}

std::string zsh_completion(const Outline& program) {
  std::string text = fmt::format("#compdef {}\n\n", program.name);
  for (const Outline* command : flattened(program)) text += zsh_function(program.name, *command);
  return text + zsh_function_name(program.name, program) + '\n';
}

std::string fish_completion(const Outline& program) {
  std::string text = fmt::format(R"(function __{}_after
    set -l words (commandline -opc)
    string match -q -- $argv[1] "$words[2..] "
end
)",
                                 program.name);
  for (const Outline* command : flattened(program)) {
    const std::string start = fmt::format("complete -c {0} -n '__{0}_after \"{1}\"'", program.name,
                                          fish_pattern(*command));
    text += '\n';
    if (!command->arguments.empty()) text += start + fish_offer(command->arguments.front()) + '\n';
    for (const Outline& below : command->commands)
      text += fmt::format("{} -f -a {} -d {}\n", start, below.name, shell_quoted(below.help));
    for (const Item& flag : flags_of(*command)) {
      text += start;
      for (const std::string& name : flag.names)
        text += name.starts_with("--") ? " -l " + name.substr(2) : " -s " + name.substr(1);
      text += fmt::format("{} -d {}\n", flag.form.empty() ? "" : " -r" + fish_offer(flag),
                          shell_quoted(flag.help));
    }
  }
  return text;
}

}  // namespace sojourn::cli::reference
