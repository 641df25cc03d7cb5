#pragma once

#include <span>

#include "solver/engines/task.h"

namespace sojourn {

// With its clocks' readings, the model is a Markov chain on a general state space (Thümmler,
// Stochastic Modeling and Analysis of 3G Mobile Communication Systems, chapter 4). These pick the
// cheapest method for the clocks that a graph has.

Findings gssmc_steady(const Task& task);
Findings gssmc_transient(const Task& task, std::span<const double> times);

}  // namespace sojourn
