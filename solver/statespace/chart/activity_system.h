#pragma once

#include <memory>

#include "solver/statespace/chart/remarks.h"
#include "solver/statespace/system.h"

namespace sojourn::chart {

/// Compiles an activity, as bind_chart() gives it, to a flow of tokens.
///
/// Without time passing, the first node that can pass a token on does so, until none can; then a
/// finished run is counted, and only then do waiting tokens get the servers that are free. So a
/// token keeps its server from one action of a partition to the next.
std::unique_ptr<System> compile_activity(const Model& model, std::unique_ptr<Statechart> activity,
                                         const Settings& settings, MissingTiming missing,
                                         Remarks& remarks);

}  // namespace sojourn::chart
