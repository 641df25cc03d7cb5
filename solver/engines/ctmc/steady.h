#pragma once

#include "solver/engines/task.h"

namespace sojourn {

/// The chain of a graph's exponential arcs.
Chain exponential_chain(const TangibleGraph& graph);
Vector initial_distribution(const TangibleGraph& graph);

/// The long-run average of the graph's exponential arcs. `direct_budget` is as in Stationary.
/// It also gives the distribution, if asked.
Findings solve_ctmc_steady(const Task& task, double direct_budget, Vector* distribution = nullptr);
Findings ctmc_steady(const Task& task);

}  // namespace sojourn
