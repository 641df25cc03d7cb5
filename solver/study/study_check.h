#pragma once

#include <vector>

#include "solver/model/scope.h"

namespace sojourn {

/// What is wrong in the model's sliders and studies. These are warnings, since the model can be
/// solved without them.
std::vector<Diagnostic> check_studies(const Scope& scope);

}  // namespace sojourn
