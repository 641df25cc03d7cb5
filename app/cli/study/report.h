#pragma once

#include <optional>
#include <string>
#include <vector>

#include "solver/study/optimize.h"
#include "solver/study/plan.h"

namespace sojourn::cli {

/// The result for one point and time, or the failure in its place.
struct Row {
  Result result;  ///< Only `set` and `time` unless has_measures().
  SweepPoint::Outcome outcome = SweepPoint::Outcome::Solved;
  std::string failure;

  [[nodiscard]] bool has_measures() const {
    return outcome == SweepPoint::Outcome::Solved || outcome == SweepPoint::Outcome::NotConverged;
  }
};

/// What `solve` and `study` print.
struct Report {
  Report(const Model& model, const Request& request);

  std::vector<std::string> measures;  ///< Then the balances that are sought.
  std::vector<std::string> varied;    ///< The parameters of --vary.
  double floor = 0;
  std::vector<Row> rows;

  /// Adds a row for each of the times, or one for steady state.
  void add(const SweepPoint& point, const std::vector<double>& times);
};

/// "solved", "not_converged", "over_limit" or "faulty".
std::string outcome_name(SweepPoint::Outcome outcome);

/// An aligned table with only the digits that are right.
std::string to_table(const Report& report);
/// A row for each x, and two columns for each series.
std::string to_table(const Figure& figure, double floor);
/// For each subject, the parameters by their effect.
std::string sensitivity_table(const Plan& plan, const PlanResults& results);
/// The best point with its constraints, and the report's measures.
std::string optimum_text(const Optimum& optimum, const Report& report);
/// One line for each row, with all digits.
std::string to_csv(const Report& report);

/// One JSON document.
std::string to_json(const Report& report, const std::vector<std::string>& warnings);
/// With the key "optimum".
std::string to_json(const Report& report, const std::vector<std::string>& warnings,
                    const Optimum& optimum);
/// With the key "sensitivity".
std::string to_json(const Report& report, const std::vector<std::string>& warnings,
                    const Plan& plan, const PlanResults& results);

}  // namespace sojourn::cli
