#pragma once

#include <optional>
#include <string>
#include <vector>

#include "solver/engines/sim/statistics.h"
#include "solver/engines/sim/steady_run.h"

namespace sojourn::sim {

/// The tallies of all groups of a round, and their sums.
struct SteadyRound {
  SteadyRound() = default;
  explicit SteadyRound(std::vector<SteadyTally> tallies);

  /// For each group, a weighted sum of a series' averages over the three stretches.
  [[nodiscard]] GroupValues combine(std::size_t series, double early, double first,
                                    double second) const;

  std::vector<SteadyTally> groups;
  SteadyTally total;  ///< Without averages.
};

/// A sign that runs are too short to have forgotten their start.
struct Unsettled {
  std::string why;
  /// How many times longer they must be at least, as far as that can be foreseen.
  double lengthening = 1;
  /// For a trend, its size relative to the average; else 0.
  double trend = 0;
};

/// Looks for events that are enabled but too slow to have occurred often, for trends in the terms
/// and in the state, and for changes after the warm-up that are never undone.
std::optional<Unsettled> find_unsettled(const Problem& problem, const SteadyRound& round,
                                        double length);

}  // namespace sojourn::sim
