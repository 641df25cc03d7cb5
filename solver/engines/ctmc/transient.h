#pragma once

#include <span>

#include "solver/engines/task.h"

namespace sojourn {

enum class TransientMethod { Cheapest, Uniformization, Squaring, Implicit };

/// The graph's exponential arcs at ascending times, in one pass.
Findings ctmc_transient(const Task& task, std::span<const double> times,
                        TransientMethod method = TransientMethod::Cheapest);

}  // namespace sojourn
