#pragma once

#include "solver/engines/task.h"
#include "solver/numerics/aggregation/inflows.h"

namespace sojourn {

/// The chain of a graph's exponential arcs, in two forms. Each throws LimitError if memory would
/// not hold it and the work on it.
Chain exponential_chain(const TangibleGraph& graph);
Inflows exponential_inflows(const TangibleGraph& graph, const Control& control);
Vector initial_distribution(const TangibleGraph& graph);

/// Whether planning an elimination is worth its time. In a breadth-first numbering the widths of
/// the search's levels tell the cost of a banded one. A better order seldom saves more than a fixed
/// factor, except in a small chain.
bool may_eliminate(const TangibleGraph& graph, double budget);

/// The long-run average of the graph's exponential arcs. `direct_budget` is as in Stationary.
/// It also gives the distribution, if asked.
Findings solve_ctmc_steady(const Task& task, double direct_budget, Vector* distribution = nullptr);
Findings ctmc_steady(const Task& task);

}  // namespace sojourn
