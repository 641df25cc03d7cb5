#pragma once

#include <cstddef>
#include <functional>

#include "solver/statespace/control.h"
#include "solver/statespace/system.h"

namespace sojourn {

/// Whether no tangible state that can follow `from`, itself included, is `wanted`. Any clock is
/// taken to be able to run out first, so true is a proof; false may also mean that `most_states`
/// did not suffice.
bool is_out_of_reach(const System& system, StateView from,
                     const std::function<bool(StateView)>& wanted, std::size_t most_states,
                     const Control& control);

/// For a run that has fired `steps` immediate events in a row. Throws ModelError if it is caught
/// in a cycle of them with no exit, and LimitError if it has gone on for too long.
void check_instant(const System& system, StateView state, std::size_t steps,
                   const Control& control);

}  // namespace sojourn
