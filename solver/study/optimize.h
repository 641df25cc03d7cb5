#pragma once

#include <optional>
#include <string>
#include <vector>

#include "solver/study/constraint.h"
#include "solver/study/figure.h"
#include "solver/study/sweep.h"

namespace sojourn {

/// One setting of the varied parameters that a search has looked at.
struct Trial {
  struct Check {
    Estimate left;
    Estimate right;
    Verdict verdict = Verdict::Undecided;
  };

  Settings set;
  Estimate objective;
  std::vector<Check> checks;  ///< One for each constraint; none if it has no solution.
  /// The worst of the checks. A model that is faulty here is Violated, and one over a limit
  /// Undecided.
  Verdict verdict = Verdict::Violated;
  std::string failure;  ///< Why it has no solution, or no objective.

  [[nodiscard]] bool is_feasible() const { return verdict <= Verdict::MetExactly; }
};

struct Optimum {
  enum class Outcome {
    Proven,      ///< Every value that could be better was tried.
    Found,       ///< The best of a search that did not try everything.
    Doubtful,    ///< A value that might be better could not be decided.
    Infeasible,  ///< None that was tried is sure to meet the constraints.
  };

  Outcome outcome = Outcome::Infeasible;
  std::string objective;
  std::vector<Axis> axes;
  std::vector<Constraint> constraints;
  Trial best;        ///< If Infeasible, the one that comes nearest.
  SweepPoint point;  ///< All of the model's measures there.
  std::vector<Trial> trials;
  std::string summary;  ///< In a sentence: how far the answer can be trusted, or why there is none.
  std::vector<std::string> warnings;
};

inline constexpr double kProofSeconds = 10;

/// Answers a Minimize or Maximize study. Whole and listed values are searched by bisection; after
/// that, for `proof_seconds`, those that could still be better are tried one by one. Real ones are
/// searched by NLopt from the best points of a scan. Throws ModelError for a fault in the study or
/// at every point, UsageError and Cancelled.
Optimum optimize(const Model& model, const Study& study, const Request& request,
                 const Control& control = {}, double proof_seconds = kProofSeconds);

/// The objective and each constraint over the trials.
std::vector<Figure> figures_of(const Optimum& optimum, const Study& study);

}  // namespace sojourn
