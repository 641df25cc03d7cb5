#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "solver/study/figure.h"
#include "solver/study/sweep.h"

namespace sojourn {

struct PlanOptions {
  std::vector<Axis> axes;  ///< More to vary, or other values for what the study varies.
  /// What runs along the horizontal axis; by default the study's first variation, else the longest.
  std::optional<std::string> horizontal;
  /// Solves for all of the model's measures, so that the results serve other subjects too.
  bool keeps_measures = false;
  double change = 0.1;  ///< The share by which a sensitivity study moves each parameter.
  std::size_t most_points = kMaxSweepPoints;
};

/// The points that answer a study. First comes the grid of the axes, the last changing fastest,
/// then the simulated ones, then the probes.
struct Plan {
  Study study;
  Model model;
  Request request;
  std::vector<std::string> subjects;  ///< The measures of `model` that are shown.
  std::vector<Axis> axes;             ///< Of parameters; the times are the request's.
  /// The axes in the figure's order, in which axes.size() stands for the time.
  std::vector<std::size_t> dimensions;
  bool has_log_time = false;
  std::vector<double> levels;          ///< For a distribution or tail, the value of each subject.
  std::vector<std::size_t> simulated;  ///< The points of the grid that are simulated too.
  double simulation_tolerance = 0;
  Settings base;    ///< For sensitivity, the parameters that are moved, as they are.
  Settings probes;  ///< Each of those lowered, then raised.
  std::optional<double> threshold;

  [[nodiscard]] std::size_t grid_size() const;
  [[nodiscard]] std::size_t size() const { return grid_size() + simulated.size() + probes.size(); }
  [[nodiscard]] Request request_at(std::size_t index) const;
  /// For a point of the grid, the index of its value on an axis.
  [[nodiscard]] std::size_t coordinate(std::size_t index, std::size_t axis) const;
  [[nodiscard]] const std::vector<double>& values_of(std::size_t dimension) const;

  /// All points, such that those with the same state graph follow each other.
  [[nodiscard]] std::vector<std::size_t> economical_order() const;
  /// All points, such that a curve or a map appears coarse first and then refines.
  [[nodiscard]] std::vector<std::size_t> refining_order() const;
};

/// For any study but a search. A distribution explores the model for the values that occur.
/// Throws ModelError for a fault in the study, UsageError for one in the options, LimitError and
/// Cancelled.
Plan plan_study(const Model& model, const Study& study, const Request& request,
                const PlanOptions& options = {}, const Control& control = {});

/// One for each point of a plan; null until it is solved.
using PlanResults = std::vector<std::shared_ptr<const SweepPoint>>;

/// One figure, or one for each subject where the study names none or cannot overlay them.
std::vector<Figure> figures_of(const Plan& plan, const PlanResults& results);

/// A measure's value at a point as a figure shows it.
Figure::Sample sample_of(double x, const SweepPoint& point, const std::string& measure,
                         std::size_t time = 0);

/// What lowering and raising one parameter does to a measure.
struct ParameterEffect {
  Setting base;
  Figure::Sample low;
  Figure::Sample high;
  double swing = 0;  ///< The range that the measure covers, its value at the base included.
  /// Its relative change for each relative change of the parameter; none where that means nothing.
  std::optional<Estimate> elasticity;
};

/// Of a sensitivity study, those that are solved, the strongest first.
std::vector<ParameterEffect> effects_on(const std::string& measure, const Plan& plan,
                                        const PlanResults& results);

}  // namespace sojourn
