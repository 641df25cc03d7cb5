#pragma once

#include <functional>
#include <string>
#include <vector>

#include "solver/engines/estimate.h"
#include "solver/engines/measures.h"
#include "solver/engines/options.h"
#include "solver/statespace/explorer.h"

namespace sojourn {

/// What an engine is asked.
struct Problem {
  const System& system;
  const Measures& measures;
  /// The tangible graph, generated on the first call. The simulator never asks for it.
  std::function<const TangibleGraph&()> graph;
  std::vector<Start> start;   ///< Empty for the model's own initial state.
  std::vector<double> times;  ///< Ascending, distinct and not negative; empty for steady state.
  SolveOptions options;
  Control control;
};

struct Solution {
  std::string engine;  ///< Set by solve(), like the reason.
  std::string reason;  ///< Why this engine, in a sentence.
  std::string method;  ///< What really ran, such as "GTH elimination".
  /// One row for each time, or one for steady state; one estimate for each measure.
  std::vector<std::vector<Estimate>> estimates;
  /// Likewise, with one estimate for each state, if the options ask for them.
  std::vector<std::vector<Estimate>> state_probabilities;
  std::vector<std::string> warnings;
  /// Where an estimate is NotConverged: what stood in the way, and what the user can do.
  std::string shortfall;
};

/// "ctmc", "mrgp", "gssmc" and "sim", cheapest first.
std::vector<std::string> engine_names();

/// Runs the engine that the options name, or the cheapest numerical one that applies. Throws
/// ModelError, naming the events in the way, if it does not apply, and LimitError if the work is
/// out of reach. Callers outside the library use analyse(), which also enforces convergence.
Solution solve(const Problem& problem);

}  // namespace sojourn
