#pragma once

#include "solver/engines/gssmc/clock_pairs.h"
#include "solver/engines/task.h"

namespace sojourn {

/// The steady state by collocation, with more and more ages until two solutions agree.
Findings collocation_steady(const ClockPairs& pairs, const Task& task);

}  // namespace sojourn
