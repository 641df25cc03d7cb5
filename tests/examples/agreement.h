#pragma once

#include <gtest/gtest.h>

#include <cmath>
#include <string>

#include "tests/examples/running.h"

namespace sojourn::examples {

/// The measure lies within its own reported error of a reference, which is itself known to the
/// relative precision given; by default, that of a short computation in doubles.
inline void expect_agreement(const Solution& solution, const std::string& measure, double reference,
                             double known_to = 1e-12) {
  EXPECT_NEAR(solution[measure], reference,
              solution.error(measure) + known_to * std::abs(reference))
      << measure;
}

}  // namespace sojourn::examples
