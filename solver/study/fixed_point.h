#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "solver/engines/estimate.h"
#include "solver/statespace/deadline.h"

// Solves x = F(x), where F is known only within an error, for the sake of outputs M(x).
//
// With r = F(x) - x and J a secant estimate of F' (Broyden), a step is (I - J)^-1 r. While
// det(I - J) <= 0 that would lead against plain iteration, to a point that repels it; the step is
// then a growing multiple of r. So of several solutions the one found is, as a rule, the one that
// damped plain iteration would reach. A repelling one is only named in the failure.
//
// At the end, differences give J, a bound U on its error, and G = M'. With e the error of F, the
// distance d to the solution satisfies d <= |(I - J)^-1| (|r| + e + U d), and |G| d is added to the
// errors of M. If that misses the tolerance, x is improved or F is asked for more digits.

namespace sojourn {

struct Analysis;

struct FixedPointProblem {
  struct Probe {
    std::vector<Estimate> images;   ///< F(x).
    std::vector<Estimate> outputs;  ///< M(x); first those that must meet the tolerance.
    std::size_t required = 0;
    double tolerance = 0;                      ///< That it was asked for.
    std::shared_ptr<const Analysis> analysis;  ///< Behind the outputs; null if they were skipped.
  };

  std::vector<std::string> names;
  std::vector<double> start;
  Probe first;  ///< At the start.
  /// Throws ModelError where F has no value.
  std::function<Probe(const std::vector<double>& x, double tolerance, bool needs_outputs)> probe;
  double tolerance = 0;
  double floor = 0;
  Deadline deadline = Deadline();
};

struct FixedPoint {
  std::vector<Estimate> values;  ///< Each of these and of the outputs has its own status.
  FixedPointProblem::Probe probe;
  bool is_repelling = false;
  int probes = 0;
};

/// Throws LimitError, saying what the iteration did, if it finds no solution.
FixedPoint find_fixed_point(const FixedPointProblem& problem);

}  // namespace sojourn
