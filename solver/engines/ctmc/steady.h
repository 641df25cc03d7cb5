#pragma once

#include "solver/engines/task.h"

namespace sojourn {

/// The chain of a graph's exponential arcs.
Chain exponential_chain(const TangibleGraph& graph);
Vector initial_distribution(const TangibleGraph& graph);

struct CtmcSteadyState {
  Findings findings;
  Vector distribution;
};

/// The long-run average of the graph's exponential arcs. `direct_budget` is as in Stationary.
CtmcSteadyState solve_ctmc_steady(const Task& task, double direct_budget);
Findings ctmc_steady(const Task& task);

}  // namespace sojourn
