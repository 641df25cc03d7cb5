#pragma once

#include <cstddef>

#include "solver/model/distribution.h"
#include "solver/statespace/control.h"

namespace sojourn {

/// A hyper-Erlang distribution that stands in for another one.
struct Approximation {
  Distribution distribution;
  double distance = 0;  ///< The largest difference of the two distribution functions.
  double scv = 0;       ///< The original's squared coefficient of variation, which may be infinite.
};

/// The likeliest hyper-Erlang distribution with at most so many phases, given the original's values
/// in their true proportions. It has the original's mean. Throws UsageError if that is infinite.
Approximation approximate(const Distribution& original, std::size_t phases,
                          const Control& control = {});

}  // namespace sojourn
