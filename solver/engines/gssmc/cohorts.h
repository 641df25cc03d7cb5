#pragma once

#include <span>

#include "solver/engines/gssmc/single_clock.h"
#include "solver/engines/task.h"

namespace sojourn {

/// The terms at ascending times for a single clock, by the method of steps.
///
/// Within one unit of time everything is analytic, and the clocks that run out in it started in
/// earlier units. So the rate f(t) at which they do is known, and the probabilities solve
///
///     p' = pQ - f + fF        Q: all exponential events; F: where a firing leads
///
/// by collocation. That gives the rate at which clocks start, at the Gauss nodes of the unit: a
/// cohort, which is carried along until the unit in which it runs out. Each unit takes its first p
/// from the cohorts afresh, so the subtraction leaves no lasting error. The initial clock, and
/// those that it starts, run out exactly at the ends of units and are carried apart.
///
/// Only the nodes that probability has come near are computed.
Findings cohort_transient(const SingleClock& single, const Task& task,
                          std::span<const double> times);

}  // namespace sojourn
