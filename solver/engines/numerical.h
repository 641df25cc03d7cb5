#pragma once

#include <span>

#include "solver/engines/engine.h"
#include "solver/engines/passage.h"

namespace sojourn {

/// The two halves of a numerical engine. T{} needs the first at any time.
struct NumericalMethods {
  SteadyMethod steady;
  std::function<Findings(const Task&, std::span<const double> times)> transient;
};

/// Lays the measures over the graph, runs the methods, and judges the estimates.
Solution solve_numerically(const Problem& problem, const NumericalMethods& methods);

}  // namespace sojourn
