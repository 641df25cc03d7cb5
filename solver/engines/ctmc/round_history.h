#pragma once

#include <deque>

#include "solver/engines/evidence.h"

namespace sojourn {

/// The terms' values after the last rounds of an iteration, and the errors that follow from them.
/// See Stationary for rounds and their gains.
class RoundHistory {
 public:
  void add(TermValues values, double gain);

  /// Whether the rounds have gained enough to say anything.
  [[nodiscard]] bool is_convincing() const { return window() > 0; }
  /// The last values, with the iteration's errors alone.
  [[nodiscard]] Evidence evidence() const;
  /// Adds the iteration's errors to evidence of the last values.
  void add_errors(Evidence& evidence) const;

 private:
  struct Round {
    TermValues values;
    double gain = 0;
  };

  /// The latest round after which two or more have gained enough to convince; 0 if none has.
  [[nodiscard]] std::size_t window() const;

  std::deque<Round> rounds_;  ///< The oldest first.
};

}  // namespace sojourn
