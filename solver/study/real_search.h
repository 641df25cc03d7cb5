#pragma once

#include "solver/study/trials.h"

namespace sojourn {

/// The best trial over the `real` axes, with the others as in `values`. It scans the box, runs
/// NLopt from the best few points (COBYLA, or BOBYQA without constraints), and moves an end that
/// lies just outside the constraints back to where they surely hold.
const Trial& search_reals(Trials& trials, Trials::Values values,
                          const std::vector<std::size_t>& real, std::size_t starts);

}  // namespace sojourn
