#pragma once

#include "solver/model/model.h"
#include "solver/statespace/chart/remarks.h"

namespace sojourn::chart {

/// Rewrites a bound state machine into the few forms that a Machine runs. Vertices keep their
/// indices, and transitions their keys. Afterwards:
///
/// - There is no entry or exit point, and a state's timed activity is a region of that state.
/// - No transition from a junction has a trigger, and junctions form no cycle.
/// - A fork's targets lie in different regions of one state within the fork's region. Its first
///   transition has the effects of all, and none has a trigger or a guard.
/// - So with a join's sources. Its first transition has the trigger, guard and key of the whole.
void lower_chart(Statechart& chart, const Model& model, Remarks& remarks);

}  // namespace sojourn::chart
