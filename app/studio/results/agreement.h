#pragma once

#include "solver/engines/estimate.h"

namespace sojourn {

enum class Agreement {
  Agrees,
  Disagrees,
  Inconclusive,  ///< No contradiction, but one side is too rough to confirm the other.
};

/// Compares a numerical value with a simulated one: they conflict if their intervals are apart.
Agreement compare_estimates(const Estimate& solved, const Estimate& simulated);

}  // namespace sojourn
