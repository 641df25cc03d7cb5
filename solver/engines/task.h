#pragma once

#include <functional>
#include <string>
#include <vector>

#include "solver/engines/rewards.h"
#include "solver/statespace/deadline.h"

namespace sojourn {

/// What a numerical method is asked: the rewards on a graph, accurately enough.
struct Task {
  const TangibleGraph& graph;
  const Rewards& rewards;
  /// The largest ratio of a measure's error to what is allowed. The goal is met at 1 or less.
  std::function<double(const Evidence&)> excess;
  Deadline deadline;
  const Control& control;
};

struct Findings {
  std::vector<Evidence> evidence;  ///< For each time, or one for steady state.
  std::string method;
  std::string shortfall;  ///< Why the method stopped, if it was before the goal.
};

/// The largest excess over all times.
double worst_excess(const Task& task, const std::vector<Evidence>& evidence);

/// Such as "3 minutes".
std::string format_seconds(double seconds);

}  // namespace sojourn
