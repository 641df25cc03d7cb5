#pragma once

#include <chrono>
#include <cstdint>
#include <exception>
#include <functional>
#include <optional>
#include <string>

#include "solver/engines/engine.h"
#include "solver/statespace/trajectory.h"

namespace sojourn::sim {

/// Thrown out of a round that the time limit cut short.
class OutOfTime : public std::exception {};

/// What one group of runs works with.
struct Group {
  std::size_t index;
  Trajectory& run;  ///< At its start.
  Random& random;   ///< Independent of the run.
  const Control& control;
};

/// Spreads the groups of a round over the threads, and watches the time limit and the caller.
class Crew {
 public:
  explicit Crew(const Problem& problem) : problem_(problem) {}

  /// Calls `work` once for each group. Each `round` number has random streams of its own.
  /// `horizon` is given where each group makes one run to that time; the round is then abandoned
  /// as soon as its pace shows that it cannot end within the time limit.
  void run(std::uint64_t round, const std::string& activity,
           const std::function<void(const Group&)>& work, std::optional<double> horizon = {}) const;

  [[nodiscard]] double seconds_used() const;
  [[nodiscard]] double seconds_left() const { return problem_.options.time_limit - seconds_used(); }

 private:
  const Problem& problem_;
  std::chrono::steady_clock::time_point started_ = std::chrono::steady_clock::now();
};

}  // namespace sojourn::sim
