#pragma once

#include "solver/study/plan.h"

namespace sojourn {

/// For a distribution or a tail: finds the values that its expression takes, and gives the plan a
/// measure for each, so that every engine can solve it and each probability meets the tolerance.
/// Of very many values it takes an even selection.
void add_level_measures(Plan& plan, const Control& control);

}  // namespace sojourn
