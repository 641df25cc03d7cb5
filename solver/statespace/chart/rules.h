#pragma once

#include "solver/statespace/chart/hierarchy.h"
#include "solver/statespace/chart/remarks.h"

namespace sojourn::chart {

/// The one transition, without trigger or guard, that leaves an initial or history pseudostate and
/// is taken as part of entering it; else kNone.
int default_transition(const Hierarchy& tree, int vertex);

/// What to report when a region that has no initial pseudostate is entered by default.
Diagnostic missing_initial(const Hierarchy& tree, int region);

/// Checks the shape of a statechart against the rules of UML that its meaning relies on.
void check_shape(const Hierarchy& tree, Remarks& remarks);

}  // namespace sojourn::chart
