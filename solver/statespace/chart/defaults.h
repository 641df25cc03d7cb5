#pragma once

#include <vector>

#include "solver/model/model.h"

namespace sojourn::chart {

/// The model with a default for every element of its diagram that the timing leaves out, and with
/// usual_measures() if it has no measure. Nothing that the timing says is changed.
///
/// What the diagram assigns to becomes a variable if the diagram can then be explored; else those
/// actions are ignored, and the guards that read them become probabilities.
Model with_defaults(Model model);

/// For a state machine, the probability of each state. For an activity, its completion time and
/// throughput, and the load on its partitions.
std::vector<Definition> usual_measures(const Model& model);

/// The measure of a vertex's probability, or of the mean tokens at an action; empty for a vertex
/// that no expression can name.
std::vector<Formula> occupancies(const Model& model);

}  // namespace sojourn::chart
