#include "app/cli/reference/man_page.h"

#include <fmt/format.h>

#include <algorithm>
#include <stdexcept>

namespace sojourn::cli::reference {
namespace {

/// Hyphens and quotes stay as they must be typed.
std::string roff(std::string_view text) {
  std::string escaped = text.starts_with('.') ? "\\&" : "";
  for (const char c : text) {
    if (c == '-') {
      escaped += "\\-";
    } else if (c == '\'' || c == '`') {
      escaped += "\\(aq";
    } else if (c == '\\') {
      escaped += "\\e";
    } else {
      escaped += c;
    }
  }
  return escaped;
}

std::string bold(std::string_view text) {
  return "\\fB" + roff(text) + "\\fR";
}

std::string italic(std::string_view text) {
  return "\\fI" + roff(text) + "\\fR";
}

std::string synopsis(const std::string& program, const Outline& command) {
  std::string line = bold(program + ' ' + command.path);
  for (const Outline::Item& argument : command.arguments)
    line += argument.is_required ? ' ' + italic(argument.form) : " [" + italic(argument.form) + ']';
  return line + " [" + italic("FLAG") + "]...\n";
}

std::string entry(const std::string& heading, const Outline::Item& item) {
  return fmt::format(".TP\n{}\n{}.{}\n", heading, roff(item.help),
                     item.is_repeatable ? " May be repeated." : "");
}

/// A flag that an earlier command has too is only named.
std::string entries(const Outline& command, const std::vector<const Outline*>& all) {
  std::string text;
  for (const Outline::Item& argument : command.arguments)
    text += entry(italic(argument.form), argument);
  std::vector<Outline::Item> own = command.flags;
  std::string shared;
  for (std::size_t i = 0; all[i] != &command; ++i) {
    std::vector<std::string> names;
    for (const Outline::Item& flag : all[i]->flags) {
      if (std::erase(own, flag) > 0) names.push_back(bold(flag.names.back()));
    }
    if (!names.empty())
      shared += fmt::format(".PP\nAs for {}: {}.\n", bold(all[i]->path), fmt::join(names, ", "));
  }
  for (const Outline::Item& flag : own) {
    const std::string names = bold(fmt::format("{}", fmt::join(flag.names, ", ")));
    text += entry(flag.form.empty() ? names : names + ' ' + italic(flag.form), flag);
  }
  return text + shared;
}

}  // namespace

std::string man_page(const Outline& program, std::string frame) {
  const std::vector<const Outline*> all = flattened(program);
  std::string text = entries(program, all);
  if (!program.commands.empty()) text += ".SH COMMANDS\n";
  for (const Outline* command : all) {
    if (command == &program || !command->commands.empty()) continue;
    text +=
        fmt::format(".SS \"{}\"\n{}.PP\n{}.\n{}", roff(command->path),
                    synopsis(program.name, *command), roff(command->help), entries(*command, all));
  }
  constexpr std::string_view kMark = ".\\\" REFERENCE\n";
  const std::size_t mark = frame.find(kMark);
  if (mark == std::string::npos)
    throw std::invalid_argument("the frame has no place for the reference");
  return frame.replace(mark, kMark.size(), text);
}

}  // namespace sojourn::cli::reference
