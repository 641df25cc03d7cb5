#include "app/studio/results/agreement.h"

#include <cmath>

namespace sojourn {

Agreement compare_estimates(const Estimate& solved, const Estimate& simulated) {
  using Status = Estimate::Status;
  if (!solved.has_value() || !simulated.has_value()) {
    return solved.status == simulated.status ? Agreement::Agrees : Agreement::Inconclusive;
  }
  // Two exact values may still differ by rounding.
  const double rounding = 1e-12 * std::abs(solved.value);
  if (std::abs(solved.value - simulated.value) > solved.error + simulated.error + rounding) {
    return Agreement::Disagrees;
  }
  const auto settled = [](const Estimate& estimate) {
    return estimate.status == Status::Converged || estimate.status == Status::BelowFloor;
  };
  return settled(solved) && settled(simulated) ? Agreement::Agrees : Agreement::Inconclusive;
}

}  // namespace sojourn
