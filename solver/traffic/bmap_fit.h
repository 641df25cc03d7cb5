#pragma once

#include "solver/traffic/fit.h"

namespace sojourn::traffic {

/// Fits a BMAP or one of its special cases. Many starts take a few iterations on an excerpt, the
/// better ones take more, and the best go on to the whole trace.
Fit fit_bmap(const Trace& trace, const FitRequest& request, const Control& control,
             const FitWatcher& watcher);

}  // namespace sojourn::traffic
