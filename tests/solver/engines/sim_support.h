#pragma once

#include <gmock/gmock.h>

#include <cmath>
#include <string>
#include <utility>
#include <vector>

#include "importers/formats.h"
#include "solver/engines/sim/simulator.h"

namespace sojourn::sim_test {

/// A model and what to ask of the simulator about it.
struct Case {
  Case(Model read, double tolerance, std::vector<double> at = {})
      : model(std::move(read)), system(compile_system(model)), times(std::move(at)) {
    options.tolerance = tolerance;
  }
  Case(const std::string& text, double tolerance, std::vector<double> at = {})
      : Case(read_model(text, "model.sjn").model, tolerance, std::move(at)) {}

  [[nodiscard]] Solution solve() const {
    const Measures measures(*system);
    return simulate({*system, measures, {}, start, times, options, control});
  }

  Model model;
  std::unique_ptr<System> system;
  std::vector<double> times;
  std::vector<Start> start;
  SolveOptions options;
  Control control;
};

/// A queue `Q` with Poisson arrivals, for a statement that declares `Serve`.
inline std::string queue(double rate, const std::string& rest) {
  return "PLACE Q 0; EXP Arrive " + std::to_string(rate) + "; ARC Arrive -> Q -> Serve; " + rest;
}

/// Converged and right. The interval is stretched so that a change of random streams does not
/// fail one test in a hundred; the coverage tests check its width.
inline void expect_values(const std::vector<Estimate>& found, const std::vector<double>& exact) {
  ASSERT_EQ(found.size(), exact.size());
  for (std::size_t i = 0; i < exact.size(); ++i) {
    EXPECT_EQ(found[i].status, Estimate::Status::Converged) << "measure " << i;
    EXPECT_NEAR(found[i].value, exact[i], 1.5 * found[i].error) << "measure " << i;
  }
}

}  // namespace sojourn::sim_test
