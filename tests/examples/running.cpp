#include "tests/examples/running.h"

#include <nlohmann/json.hpp>
#include <sstream>
#include <stdexcept>

#include "app/cli/cli.h"

namespace sojourn::examples {
namespace {

Solution solution_of(const nlohmann::json& result) {
  Solution solution;
  solution.engine = result.at("engine");
  if (result.at("states").is_number()) solution.states = result.at("states");
  if (result.at("time").is_number()) solution.time = result.at("time");
  for (const auto& [name, value] : result.at("set").items()) solution.values[name] = value;
  for (const char* key : {"balances", "measures"}) {
    if (!result.contains(key)) continue;
    for (const auto& [name, estimate] : result.at(key).items()) {
      if (estimate.at("value").is_number()) solution.values[name] = estimate.at("value");
      if (estimate.at("error").is_number()) solution.errors[name] = estimate.at("error");
    }
  }
  return solution;
}

}  // namespace

std::vector<Solution> run(const std::string& command, const std::string& name,
                          const std::vector<std::string>& flags) {
  std::vector<std::string> words{command,
                                 SOJOURN_SOURCE_DIR "/resources/examples/" + name + ".sjn"};
  words.insert(words.end(), flags.begin(), flags.end());
  words.emplace_back("--json");
  std::ostringstream out;
  std::ostringstream err;
  cli::Interrupt interrupt;
  if (cli::run(words, {out, err, interrupt}) != cli::ExitStatus::Done)
    throw std::runtime_error(command + " " + name + " failed: " + err.str());
  const nlohmann::json document = nlohmann::json::parse(out.str());
  std::vector<Solution> solutions;
  for (const nlohmann::json& result : document.at("results"))
    solutions.push_back(solution_of(result));
  return solutions;
}

Solution solve(const std::string& name, const std::vector<std::string>& flags) {
  return run("solve", name, flags).at(0);
}

}  // namespace sojourn::examples
