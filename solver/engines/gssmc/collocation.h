#pragma once

#include "solver/engines/gssmc/clock_pairs.h"
#include "solver/engines/task.h"

namespace sojourn {

/// The steady state by collocation (see collocation_chain.h).
Findings collocation_steady(const ClockPairs& pairs, const Task& task);

}  // namespace sojourn
