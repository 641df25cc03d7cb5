#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "solver/statespace/trajectory_time.h"

namespace sojourn {

struct RunningClock {
  Instant start;
  Instant end;
  double delay = 0;
  /// Where the unbroken chain of fixed delays that leads to `end` began. Rounding in those delays
  /// is all that can part two clocks that should run out together.
  double origin = 0;

  /// Whether the clock has run out by then, allowing for rounding in the delays and the time.
  [[nodiscard]] bool is_due_by(double time) const;
  [[nodiscard]] bool ties_with(const RunningClock& other) const;
};

/// The running clocks of one event, oldest first.
class EventClocks {
 public:
  [[nodiscard]] const std::vector<RunningClock>& running() const { return running_; }
  /// The clock that runs out first. There must be one.
  [[nodiscard]] const RunningClock& first() const { return running_[first_]; }
  /// How many were ever started, and how many discarded before they ran out.
  [[nodiscard]] std::uint64_t started() const { return started_; }
  [[nodiscard]] std::uint64_t dropped() const { return dropped_; }

  void start(const RunningClock& clock);
  /// Discards the youngest until no more than `count` are left.
  void keep(std::size_t count);
  /// Sets the youngest aside, with the time that they have left, until no more than `count` run.
  void suspend(std::size_t count, Instant now);
  /// Lets the oldest clock that was set aside go on; false if there is none.
  bool resume(Instant now, double origin);
  /// Discards all clocks, those set aside too.
  void discard();
  /// Makes all clocks that tie with the given one end exactly with it, and counts them.
  std::size_t align_with(const RunningClock& due);
  /// Removes the clock of that rank among those that end at `now`.
  void run_out(Instant now, std::size_t rank);
  /// Removes all clocks without counting them as dropped.
  void clear() {
    running_.clear();
    suspended_.clear();
  }

 private:
  struct Suspended {
    double delay = 0;
    double left = 0;
  };

  void add(const RunningClock& clock);
  void find_first();

  std::vector<RunningClock> running_;
  std::vector<Suspended> suspended_;  ///< Oldest last.
  std::size_t first_ = 0;
  std::uint64_t started_ = 0;
  std::uint64_t dropped_ = 0;
};

}  // namespace sojourn
