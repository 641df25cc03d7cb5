#pragma once

#include <functional>

#include "solver/engines/task.h"

namespace sojourn {

/// A method that follows clocks at the Gauss nodes of an interval.
struct AgeMethod {
  /// The most exponential events in the interval, on average.
  double events = 0;
  /// Estimates for a number of ages.
  std::function<double(std::size_t)> seconds;
  std::function<double(std::size_t)> bytes;
  std::function<Findings(std::size_t)> solve;
};

/// Solves with more and more ages until two solutions agree. The error falls exponentially, so
/// their difference is a generous estimate. Throws LimitError if not even two solutions are within
/// reach.
Findings refine_ages(const Task& task, const AgeMethod& method);

}  // namespace sojourn
