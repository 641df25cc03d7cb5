#include "solver/engines/estimate.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace sojourn {

Estimate Estimate::judge(double value, double error, double tolerance, double floor) {
  if (std::isnan(error)) error = INFINITY;
  Status status = Status::NotConverged;
  if (std::isfinite(value) && error <= tolerance * std::abs(value)) {
    status = Status::Converged;
  } else if (std::abs(value) < floor && error < floor) {
    status = Status::BelowFloor;
  }
  return {status, value == 0 ? 0 : value, error};
}

std::string format_value(const Estimate& estimate, double floor) {
  switch (estimate.status) {
    case Estimate::Status::Infinite:
      return estimate.value < 0 ? "-infinite" : "infinite";
    case Estimate::Status::Undefined:
      return "undefined";
    case Estimate::Status::BelowFloor:
      return fmt::format("< {:g}", floor);
    case Estimate::Status::Unseen:
      return "never seen";
    case Estimate::Status::Converged:
    case Estimate::Status::NotConverged:
      break;
  }
  if (estimate.value == 0 && estimate.error == 0) return "0";
  // A digit is shown if the error is at most one unit of its place.
  constexpr double kMostDigits = 10;
  const double digits = std::min(kMostDigits, std::floor(std::log10(std::abs(estimate.value))) + 1 -
                                                  std::ceil(std::log10(estimate.error)));
  if (!(digits >= 1) || std::isnan(estimate.value) || estimate.value == 0) {
    return std::isfinite(estimate.error) ? fmt::format("about {:.1g}", estimate.value) : "unknown";
  }
  if (digits == kMostDigits)
    return fmt::format("{:.{}g}", estimate.value, static_cast<int>(digits));
  // Zeros at the end stay, since they tell the precision: 3.0 is not 3.
  const double size = std::floor(std::log10(std::abs(estimate.value)));
  return size < -4 || size >= digits
             ? fmt::format("{:.{}e}", estimate.value, static_cast<int>(digits - 1))
             : fmt::format("{:.{}f}", estimate.value, static_cast<int>(digits - 1 - size));
}

std::string format_error(const Estimate& estimate) {
  if (!estimate.has_value()) return {};
  if (!std::isfinite(estimate.error)) return "unknown";
  return estimate.error == 0 ? "0" : fmt::format("{:.1e}", estimate.error);
}

std::string status_name(Estimate::Status status) {
  switch (status) {
    case Estimate::Status::Converged:
      return "converged";
    case Estimate::Status::BelowFloor:
      return "below_floor";
    case Estimate::Status::Unseen:
      return "unseen";
    case Estimate::Status::Infinite:
      return "infinite";
    case Estimate::Status::Undefined:
      return "undefined";
    case Estimate::Status::NotConverged:
      break;
  }
  return "not_converged";
}

}  // namespace sojourn
