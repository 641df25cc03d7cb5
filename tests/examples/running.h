#pragma once

#include <cstddef>
#include <map>
#include <string>
#include <vector>

namespace sojourn::examples {

/// One result of the command's JSON.
struct Solution {
  std::string engine;
  std::size_t states = 0;  ///< 0 for simulation.
  double time = 0;
  std::map<std::string, double> values;  ///< Set parameters, balances and measures.
  std::map<std::string, double> errors;  ///< Of balances and measures.

  double operator[](const std::string& name) const { return values.at(name); }
  [[nodiscard]] double error(const std::string& name) const { return errors.at(name); }
};

/// `sojourn COMMAND resources/examples/NAME.sjn FLAGS --json`. Throws unless it exits with 0.
std::vector<Solution> run(const std::string& command, const std::string& name,
                          const std::vector<std::string>& flags = {});

/// The one result of `solve`.
Solution solve(const std::string& name, const std::vector<std::string>& flags = {});

}  // namespace sojourn::examples
