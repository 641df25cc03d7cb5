#pragma once

#include "solver/structure/behaviour.h"

namespace sojourn {

/// The behaviour read off a graph that is at hand, in a small part of the time that exploring it
/// took. Only tangible states count, for the bounds too. A path has the fewest timed events, and
/// between two of them the fewest immediate ones. `starts` are those of the exploration.
Behaviour behaviour_of(const System& system, const TangibleGraph& graph,
                       const std::vector<Start>& starts = {}, const Control& control = {});

}  // namespace sojourn
