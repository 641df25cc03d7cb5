#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace sojourn::cli {

enum class Command : std::uint8_t { Print, Check, Graph, Solve, Study, Convert };

/// A command line, sorted by flag but otherwise as typed.
struct Arguments {
  Command command = Command::Print;
  std::string text;  ///< For Print: the help or the version.

  std::string model;
  std::optional<std::string> timing;
  std::string machine;
  std::vector<std::string> set;
  std::vector<std::string> measures;
  bool json = false;

  std::vector<std::string> start;
  std::optional<std::string> max_states;
  std::optional<std::string> threads;
  std::optional<std::string> output;

  std::vector<std::string> times;
  std::string engine = "auto";
  std::optional<std::string> tolerance;
  std::optional<std::string> floor;
  std::optional<std::string> time_limit;
  std::optional<std::string> seed;
  std::vector<std::string> vary;
};

/// Throws UsageError.
Arguments parse_arguments(const std::vector<std::string>& words);

}  // namespace sojourn::cli
