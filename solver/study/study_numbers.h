#pragma once

#include <optional>
#include <string>
#include <vector>

#include "solver/study/sweep.h"

namespace sojourn {

/// What a study's formulas come to.
struct StudyNumbers {
  std::vector<Axis> axes;  ///< One for each variation.
  Request request;
  std::optional<double> simulation;
  std::optional<double> threshold;
};

/// The study's clauses go before the request's options, and the request's settings before the
/// study's. Throws ModelError if the study makes no sense.
StudyNumbers read_numbers(const Model& model, const Study& study, const Request& request);

/// Reads the study's START anew, for the parameters that one of its points has.
void follow_start(const Model& model, const Study& study, Request& point);

/// The model with nothing but what its solutions depend on.
Model bare_model(Model model);

/// The name of a measure with the formula, which is added unless the formula names one.
std::string measure_for(Model& model, const Formula& formula);

/// Removes the measures that neither the named ones nor a balance need.
void keep_measures(Model& model, const std::vector<std::string>& names);

}  // namespace sojourn
