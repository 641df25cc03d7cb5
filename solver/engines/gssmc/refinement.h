#pragma once

#include <span>

#include "solver/engines/task.h"

namespace sojourn {

/// Solves on finer and finer clock lattices, and extrapolates to step 0, until the goal is met or
/// is seen to be out of reach. `times` are ascending; there are none for steady state. Throws
/// LimitError if not even the coarsest lattice can be solved.
Findings solve_on_lattices(const Task& task, std::span<const double> times);

}  // namespace sojourn
