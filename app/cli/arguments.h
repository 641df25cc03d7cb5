#pragma once

#include <optional>
#include <string>
#include <vector>

namespace sojourn::cli {

/// The flags that commands share, as typed.
struct Arguments {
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
  std::optional<std::string> phases;
  std::vector<std::string> vary;
};

}  // namespace sojourn::cli
