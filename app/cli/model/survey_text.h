#pragma once

#include <string>

#include "solver/structure/survey.h"

namespace sojourn::cli {

/// A net's invariants, bounds, dead transitions and deadlocks, each list cut to a screenful.
std::string to_text(const Survey& survey, const System& net);

}  // namespace sojourn::cli
