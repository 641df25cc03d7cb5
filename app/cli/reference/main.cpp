// Writes both programs' man pages and shell completions while they are built. It is not installed.

#include <iostream>

#include "app/cli/command_table.h"
#include "app/cli/reference/completion.h"
#include "app/cli/reference/man_page.h"
#include "app/gallery/gallery.h"

namespace sojourn::cli::reference {
namespace {

/// The window parses its flags with Qt; tests/install compares them with these.
std::vector<Flag> studio_flags(Arguments& into) {
  return {{"MODEL", "", "A net, a UML diagram or a trace to open", &into.model},
          {"--timing", "FILE", "The timing file of the one MODEL, a diagram", &into.timing},
          {"--example", "EXAMPLE", "Open one of `sojourn examples`", &into.model}};
}

/// `folder` holds PROGRAM.1.in, the frame of each man page.
void write_all(const std::filesystem::path& folder) {
  std::vector<std::string> examples;
  for (const Example& example : read_gallery()) examples.push_back(example.name);
  Arguments unused;
  for (Command program : {Command{"sojourn", "", {}, {}, all_commands(unused)},
                          Command{"sojourn-studio", "", studio_flags(unused), {}}}) {
    program.flags.push_back({"-h,--help", "", "Print the help", &unused.json});
    program.flags.push_back({"--version", "", "Print the version", &unused.json});
    const Outline outline = outline_of(program, examples);
    const std::string stem = folder / program.name;
    write_file(stem + ".1", man_page(outline, read_file(stem + ".1.in")));
    write_file(stem + ".bash", bash_completion(outline));
    write_file(stem + ".zsh", zsh_completion(outline));
    write_file(stem + ".fish", fish_completion(outline));
  }
}

}  // namespace
}  // namespace sojourn::cli::reference

int main() {
  try {
    sojourn::cli::reference::write_all(std::filesystem::current_path());
    return 0;
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
  }
}
