#pragma once

#include "solver/engines/embedded/steady.h"

namespace sojourn {

/// The steady state of a graph with at most one clock at a time: a Markov regenerative process.
///
/// The past does not matter when a clock starts, or while none runs; those moments are the points
/// of the embedded chain. While a clock with delay D runs, exponential events move the model in a
/// subordinated chain Q, which it leaves if the clock is cancelled or restarted. From a start x,
///
///     x exp(QD)                  is where the clock runs out, and
///     x integral of exp(Qt) dt   is the time in each state, and with it the flow that leaves
///     early.
///
/// Nothing is discretised: the result is exact but for rounding and the iteration.
Findings solve_regenerative(const Task& task, EmbeddedMethod method);
Findings mrgp_steady(const Task& task);

}  // namespace sojourn
