#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "solver/study/analysis.h"

namespace sojourn {

inline constexpr std::size_t kMaxSweepPoints = 1'000'000;

/// A parameter and the values that it takes.
struct Axis {
  std::string parameter;  ///< In a Plan, empty for the time.
  std::vector<double> values;
  bool logarithmic = false;  ///< The values have equal ratios.
  bool is_interval = false;  ///< The values are its two ends, and stand for all between.
  bool is_whole = false;     ///< Only whole numbers will do.
};

/// Reads `from:to[:step]` with its ends included, `from:to POINTS n [LOG]`, a number, or a list of
/// those with commas between. Throws UsageError.
std::vector<double> parse_values(std::string_view text);

// Ranges with their ends included. Both throw UsageError.
std::vector<double> stepped_values(double from, double to, double step);
std::vector<double> spread_values(double from, double to, double count, bool logarithmic);

/// The value rounded to so many significant digits.
double to_digits(double value, int digits);

/// Reads `[WEIGHT:] NAME=VALUE, NAME=VALUE, ...`; a bare NAME, for a UML state, is NAME=1.
/// Throws UsageError.
Start parse_start(std::string_view text);

/// Gives the parameter the value, as the last of the settings.
void assign(Settings& set, const Setting& setting);
/// Such as "K = 10, lambda = 0.5".
std::string describe(const Settings& set);

/// One point of a sweep. A point that fails does not stop the others.
struct SweepPoint {
  enum class Outcome { Solved, NotConverged, OverLimit, Faulty };
  Settings set;  ///< The request's own settings, then one for each axis.
  Outcome outcome = Outcome::Faulty;
  std::string failure;  ///< Why, unless Solved.
  Analysis analysis;    ///< Empty if OverLimit or Faulty.

  /// Null if there is none.
  [[nodiscard]] const Estimate* find(std::string_view measure, std::size_t time = 0) const;
};

/// As analyse(), but throws only UsageError and Cancelled.
SweepPoint solve_point(const Model& model, const Request& request, const Control& control,
                       GraphCache& cache);

}  // namespace sojourn
