#pragma once

#include <functional>

#include "solver/engines/task.h"

namespace sojourn {

using SteadyMethod = std::function<Findings(const Task&)>;

struct PassageTime {
  Wide value = 0;  ///< Infinite if the condition may never hold.
  Wide error = 0;
  std::string shortfall;
};

/// The mean time until a condition first holds, by any steady-state method.
///
/// Let the process, on meeting the condition, rest for a mean time r and then start afresh. By the
/// renewal-reward theorem, the time sought is r P(not resting) / P(resting).
///
/// `condition` is not 0 in the states in which it holds.
PassageTime mean_passage_time(const TangibleGraph& graph, const Vector& condition,
                              const SteadyMethod& method, double tolerance,
                              const Deadline& deadline, const Control& control);

}  // namespace sojourn
