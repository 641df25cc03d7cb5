#pragma once

#include <deque>
#include <map>

#include "solver/study/batch.h"
#include "solver/study/optimize.h"

namespace sojourn {

/// Solves the points that a search asks for, each once, and ranks them.
class Trials {
 public:
  using Values = std::vector<double>;  ///< One for each axis.

  /// Throws ModelError for a fault in the study.
  Trials(const Model& model, const Study& study, const Request& request, const Control& control);

  [[nodiscard]] const std::vector<Axis>& axes() const { return axes_; }
  [[nodiscard]] const std::vector<Constraint>& constraints() const { return constraints_; }
  [[nodiscard]] const std::deque<Trial>& all() const { return all_; }
  /// Null before the first trial.
  [[nodiscard]] const Trial* best() const { return best_; }
  [[nodiscard]] double tolerance() const { return tolerance_; }

  const Trial& at(const Values& values);
  /// Solves these side by side.
  void prepare(const std::vector<Values>& points);
  /// The cost, where the parameters alone give it.
  [[nodiscard]] std::optional<double> known_cost(const Values& values) const;
  [[nodiscard]] Request request_at(const Settings& set) const;

  /// The objective with the sign that makes less better.
  [[nodiscard]] double cost(const Trial& trial) const;
  /// How far a constraint is from surely holding, on a scale that is nearly logarithmic, so that
  /// a probability of 1e-9 counts as much as a length of 10. Not positive if it holds.
  [[nodiscard]] double excess(const Trial& trial, std::size_t constraint) const;
  /// Less is better: the feasible by their cost, then the others by their excess.
  [[nodiscard]] std::pair<int, double> rank(const Trial& trial) const;

 private:
  [[nodiscard]] Settings set_of(const Values& values) const;
  [[nodiscard]] std::optional<double> without_solving(const Formula& formula,
                                                      const Settings& set) const;
  [[nodiscard]] std::optional<Trial> ruled_out(const Settings& set) const;
  [[nodiscard]] Trial trial_of(const Settings& set, const SweepPoint& point) const;
  void settle(Trial& trial);
  void record(const Values& values, Trial trial);

  Model model_;
  Model plain_;  ///< Without balances and measures, for what needs no solution.
  Study study_;
  Request request_;
  Control control_;
  std::vector<Axis> axes_;
  bool has_reals_ = false;
  double sign_;
  Formula objective_;
  std::vector<Constraint> constraints_;
  std::vector<std::string> names_;  ///< Of the measures: the objective, then each left and right.
  std::vector<double> scales_;      ///< For each constraint; 0 until it has been seen.
  double tolerance_ = SolveOptions::kNumericalTolerance;
  CacheShelf shelf_;
  std::deque<Trial> all_;
  std::map<Values, const Trial*> by_values_;
  const Trial* best_ = nullptr;
};

}  // namespace sojourn
