#pragma once

#include "solver/model/model.h"
#include "solver/statespace/chart/draft.h"
#include "solver/statespace/chart/remarks.h"

namespace sojourn::chart {

/// Brings forks and joins into the form that lower_chart() describes. The arrows decide what a bar
/// does, since tools mix the two kinds up. A faulty one is reported, and left as a junction.
///
/// Where a fork's targets share a region, what only one of its branches reaches becomes a region
/// of a new, nameless state.
void lower_bars(Draft& draft, const Model& model, Remarks& remarks);

}  // namespace sojourn::chart
