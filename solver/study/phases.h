#pragma once

#include <memory>

#include "solver/engines/options.h"
#include "solver/statespace/system.h"

namespace sojourn {

/// The system with its general events turned into exponential phases, where that lets a numerical
/// engine solve it; else the system itself.
std::unique_ptr<System> expand_phases(std::unique_ptr<System> system, const SolveOptions& options);

}  // namespace sojourn
