#pragma once

#include <chrono>
#include <functional>
#include <string>
#include <vector>

#include "solver/engines/rewards.h"

namespace sojourn {

/// The time that is left for one solution.
class Deadline {
 public:
  explicit Deadline(double seconds) : limit_(seconds) {}

  [[nodiscard]] double limit() const { return limit_; }
  [[nodiscard]] double elapsed() const {
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
  }
  [[nodiscard]] double left() const { return limit_ - elapsed(); }

 private:
  double limit_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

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
