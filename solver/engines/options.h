#pragma once

#include <cstdint>
#include <optional>
#include <string>

namespace sojourn {

struct SolveOptions {
  static constexpr double kNumericalTolerance = 1e-6;
  static constexpr double kSimulationTolerance = 0.01;

  /// "auto", or one of engine_names().
  std::string engine = "auto";
  /// The relative error wanted in every measure; by default, the engine's constant above.
  std::optional<double> tolerance;
  /// A measure whose value and error are both below this counts as converged.
  double floor = 1e-12;
  /// Seconds that one solution may take. Work that is foreseen to take longer is not begun.
  double time_limit = 300;
  unsigned threads = 0;  ///< 0 for all cores.
  std::uint64_t seed = 1;
  /// Asks a numerical engine for each state's probability too, to an absolute error of the
  /// tolerance.
  bool keep_states = false;
  /// Asks that a general distribution not of phase type be replaced by a fit with at most so many
  /// phases; 0 leaves it to the simulator.
  unsigned fitted_phases = 0;
};

}  // namespace sojourn
