#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "solver/model/distribution.h"

namespace sojourn {

/// A delay as a walk through exponential phases. Steps lead only to later phases.
struct PhaseType {
  struct Step {
    std::size_t to = 0;
    double probability = 1;
  };
  struct Phase {
    double rate = 1;
    std::vector<Step> next;  ///< Empty if the delay ends with this phase.
  };

  std::vector<Step> first;
  std::vector<Phase> phases;

  [[nodiscard]] double mean() const;
  /// The squared coefficient of variation.
  [[nodiscard]] double scv() const;
};

/// How many phases a sound distribution has; none unless it is of phase type.
std::optional<double> count_phases(const Distribution& distribution);

/// The phases of a distribution that has some.
PhaseType phases_of(const Distribution& distribution);

/// P(X > t) for a distribution of phase type, or a Weibull or Pareto one.
double survival(const Distribution& distribution, double t);

/// Such a distribution as the language writes it, to so many digits; 0 keeps them all.
std::string spell_distribution(const Distribution& distribution, int digits = 0);

}  // namespace sojourn
