#pragma once

#include <string>
#include <vector>

#include "app/cli/command.h"

namespace sojourn::cli::reference {

/// A program, or one of its commands, as man pages and shells need to know it.
struct Outline {
  /// A flag, or a positional argument.
  struct Item {
    std::vector<std::string> names;  ///< Such as "-o" and "--output".
    std::string form;                ///< Empty for a flag without a value.
    std::string help;
    bool is_required = false;
    bool is_repeatable = false;
    bool takes_file = false;
    std::vector<std::string> choices = {};

    bool operator==(const Item&) const = default;
  };

  std::string name;
  std::string path;  ///< What is typed after the program's name, such as "fit bmap".
  std::string help;
  std::vector<Item> arguments;
  std::vector<Item> flags;
  std::vector<Outline> commands;
};

/// A flag's form, or an argument's name, tells what it takes: EXAMPLE is one of `examples`, each
/// lower-case word between bars is a choice, and FILE, FOLDER, MODEL and the like are files.
Outline outline_of(const Command& program, const std::vector<std::string>& examples);

/// The outline and all below it, each before its own commands.
std::vector<const Outline*> flattened(const Outline& outline);

}  // namespace sojourn::cli::reference
