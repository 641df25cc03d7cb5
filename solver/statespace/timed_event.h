#pragma once

#include <optional>
#include <string>

#include "solver/model/distribution_program.h"
#include "solver/model/scope.h"

namespace sojourn {

/// An event's timing and clauses, compiled.
struct TimedEvent {
  std::string name;
  Timing timing = Timing::Immediate;
  SourceLocation where;
  Program value{1};  ///< The weight, rate or delay.
  std::optional<DistributionProgram> distribution;
  Program guard{1};
  Program servers{1};  ///< Infinite for INF.
  int priority = 1;
  Program tie_weight{1};  ///< Of a clock, among those that run out at the same instant.
  int tie_rank = 0;       ///< Only the clocks of the highest rank among those take part.
  bool resumes = false;   ///< Age memory: see System.

  [[nodiscard]] bool has_clock() const {
    return timing == Timing::Deterministic || timing == Timing::General;
  }
};

/// Throws ModelError for a faulty formula, a clause that does not suit the timing, or a constant
/// delay that is not positive or rate or weight that is negative.
TimedEvent compile_event(const Event& event, const Scope& scope);

/// What is wrong with this weight, rate or delay of the event, or "" if it is sound.
std::string value_fault(const TimedEvent& event, double value);

}  // namespace sojourn
