#pragma once

#include "solver/engines/engine.h"

namespace sojourn {

/// Estimates the measures by discrete-event simulation, with 99% intervals, and without a state
/// graph. The same seed gives the same digits on any number of threads, unless the time limit
/// interferes. docs/simulation.md describes the method and its limits.
///
/// Throws ModelError and LimitError as Trajectory does, and Cancelled.
Solution simulate(const Problem& problem);

}  // namespace sojourn
