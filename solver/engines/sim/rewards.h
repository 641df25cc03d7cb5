#pragma once

#include <cstddef>
#include <vector>

#include "solver/engines/engine.h"
#include "solver/statespace/trajectory.h"

namespace sojourn::sim {

/// Reads the terms of the measures off a run.
class Rewards {
 public:
  explicit Rewards(const Problem& problem);

  /// The terms that are a function of the state, integrated or not: E{}, P{}, A{}, and X{} of an
  /// exponential event. Its rate varies less than a count of its firings does.
  [[nodiscard]] const std::vector<std::size_t>& of_states() const { return of_states_; }
  /// The other X{} terms, for which firings are counted.
  [[nodiscard]] const std::vector<std::size_t>& counted() const { return counted_; }

  /// The value in the run's tangible state of a term that is not counted. Throws ModelError if it
  /// is not finite.
  [[nodiscard]] double read(std::size_t term, const Trajectory& run) const;

 private:
  const System& system_;
  const Measures& measures_;
  std::vector<std::size_t> of_states_;
  std::vector<std::size_t> counted_;
};

}  // namespace sojourn::sim
