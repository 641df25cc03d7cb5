#pragma once

#include <string>

namespace sojourn {

/// A measure's value with its absolute error (for simulation, half the 99% interval).
struct Estimate {
  enum class Status {
    NotConverged,  ///< The best found; the error is above the tolerance, and may be infinite.
    Converged,
    BelowFloor,  ///< Value and error are below the floor, but the digits are not known.
    Unseen,      ///< Simulation never met it: the value is 0 and the error an upper bound.
    Infinite,    ///< A T{} whose condition may never hold.
    Undefined,   ///< An A{} in steady state, or a division by zero.
  };

  Status status = Status::NotConverged;
  double value = 0;
  double error = 0;

  /// False for Infinite and Undefined, whose value and error mean nothing.
  [[nodiscard]] bool has_value() const {
    return status != Status::Infinite && status != Status::Undefined;
  }
  /// Converged, BelowFloor or NotConverged, as the value and its error deserve.
  static Estimate judge(double value, double error, double tolerance, double floor);
};

/// The value with only the digits that are right; else "< 1e-12", "infinite" and the like.
std::string format_value(const Estimate& estimate, double floor);
/// The error to two digits, or "" where there is none.
std::string format_error(const Estimate& estimate);
/// The status as JSON and CSV spell it, such as "below_floor".
std::string status_name(Estimate::Status status);

}  // namespace sojourn
