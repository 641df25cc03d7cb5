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
  [[nodiscard]] bool is_convincing() const;
  /// The last values, with the iteration's errors alone.
  [[nodiscard]] Evidence evidence() const;
  /// Adds the iteration's errors to evidence of the last values.
  void add_errors(Evidence& evidence) const;

 private:
  struct Round {
    TermValues values;
    double gain = 0;
  };

  /// Of all rounds after the one at that index.
  [[nodiscard]] double gain_since(std::size_t index) const;

  std::deque<Round> rounds_;  ///< The oldest first; no more than it takes to convince.
};

}  // namespace sojourn
