#pragma once

#include <memory>

#include "solver/engines/options.h"
#include "solver/statespace/explorer.h"

namespace sojourn {

struct Analysis;

/// The system with its general events turned into exponential phases, where that lets a numerical
/// engine solve it; else one that behaves as the given system does. The model's slots and events
/// keep their numbers, and a general event occurs only when its last phase ends.
std::unique_ptr<System> expand_phases(std::unique_ptr<System> system, const SolveOptions& options,
                                      const ExploreOptions& explore = {},
                                      const Control& control = {});

/// If the analysis kept the states of a system with phases, gives it the model's own graph instead,
/// with each state's probability summed over the phases.
void forget_phases(const System& system, const ExploreOptions& explore, const Control& control,
                   Analysis& analysis);

}  // namespace sojourn
