#pragma once

#include "app/cli/json.h"
#include "solver/structure/survey.h"

namespace sojourn::cli {

/// What `check` and `graph` spend on a net's structure, however large the net.
inline constexpr SurveyLimits kQuickSurvey{.states = 100'000, .seconds = 0.3};

Json json_of(const Survey& survey, const System& net);

}  // namespace sojourn::cli
