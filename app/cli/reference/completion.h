#pragma once

#include <string>

#include "app/cli/reference/outline.h"

namespace sojourn::cli::reference {

// Scripts that complete the program's commands, flags, choices and files.

std::string bash_completion(const Outline& program);
std::string zsh_completion(const Outline& program);
std::string fish_completion(const Outline& program);

}  // namespace sojourn::cli::reference
