#include "app/cli/reference/outline.h"

#include <algorithm>
#include <array>
#include <sstream>

namespace sojourn::cli::reference {
namespace {

std::vector<std::string> split(const std::string& text, char separator) {
  std::vector<std::string> pieces;
  std::istringstream stream(text);
  for (std::string piece; std::getline(stream, piece, separator);) pieces.push_back(piece);
  return pieces;
}

Outline::Item item_of(const Flag& flag, const std::vector<std::string>& examples) {
  constexpr std::array<std::string_view, 6> kFiles = {"FILE",  "FIT", "FOLDER",
                                                      "MODEL", "OUT", "TRACE"};
  Outline::Item item{split(flag.names, ','), flag.names.starts_with('-') ? flag.form : flag.names,
                     flag.help, flag.is_required,
                     std::holds_alternative<std::vector<std::string>*>(flag.into)};
  item.takes_file = std::ranges::count(kFiles, item.form.substr(0, item.form.find('.'))) > 0;
  if (item.form == "EXAMPLE") item.choices = examples;
  for (const std::string& word : split(item.form, '|')) {
    if (std::ranges::all_of(word, [](char c) { return c >= 'a' && c <= 'z'; }))
      item.choices.push_back(word);
  }
  return item;
}

Outline outline_at(const std::string& path, const Command& command,
                   const std::vector<std::string>& examples) {
  Outline outline{command.name, path, command.help, {}, {}, {}};
  for (const Flag& flag : command.flags)
    (flag.names.starts_with('-') ? outline.flags : outline.arguments)
        .push_back(item_of(flag, examples));
  for (const Command& below : command.subcommands) {
    outline.commands.push_back(
        outline_at(path.empty() ? below.name : path + ' ' + below.name, below, examples));
  }
  return outline;
}

}  // namespace

Outline outline_of(const Command& program, const std::vector<std::string>& examples) {
  return outline_at("", program, examples);
}

std::vector<const Outline*> flattened(const Outline& outline) {
  std::vector<const Outline*> all{&outline};
  for (const Outline& command : outline.commands) {
    const std::vector<const Outline*> below = flattened(command);
    all.insert(all.end(), below.begin(), below.end());
  }
  return all;
}

}  // namespace sojourn::cli::reference
