#pragma once

#include <span>
#include <string>

#include "solver/engines/sim/experiment.h"

namespace sojourn::sim {

/// A measure as one round shows it, and what another round would need to meet the tolerance.
struct Assessment {
  Estimate estimate;
  Demand demand;
  /// No size of round helps: the value is exact, or a sample is in doubt.
  bool is_final = false;
  /// All runs gave the same value, which is no proof that all others would.
  bool never_varied = false;
  std::string doubt;
  std::string hint;
};

/// `samples` has an entry for each term; those that the measure does not read may be null.
Assessment assess(const Problem& problem, std::size_t measure,
                  std::span<const Sample* const> samples);

}  // namespace sojourn::sim
