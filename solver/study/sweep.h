#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "solver/study/analysis.h"

namespace sojourn {

inline constexpr std::size_t kMaxSweepPoints = 1'000'000;

/// A parameter and the values that it takes.
struct Axis {
  std::string parameter;
  std::vector<double> values;
};

/// Reads `from:to[:step]` with its ends included, a number, or a list of either with commas
/// between. Throws UsageError.
std::vector<double> parse_values(std::string_view text);

/// Reads `[WEIGHT:] NAME=VALUE, NAME=VALUE, ...`; a bare NAME, for a UML state, is NAME=1.
/// Throws UsageError.
Start parse_start(std::string_view text);

/// One point of a sweep. A point that fails does not stop the others.
struct SweepPoint {
  enum class Outcome { Solved, NotConverged, OverLimit, Faulty };
  Settings set;  ///< The request's own settings, then one for each axis.
  Outcome outcome = Outcome::Faulty;
  std::string failure;  ///< Why, unless Solved.
  Analysis analysis;    ///< Empty if OverLimit or Faulty.
};

/// Analyses the model at every combination of the axes' values, the last axis changing fastest,
/// and hands over each point as it finishes. Throws UsageError or Cancelled.
void sweep(const Model& model, const Request& request, const std::vector<Axis>& axes,
           const std::function<void(const SweepPoint&)>& on_point, const Control& control = {});

}  // namespace sojourn
