#pragma once

#include <string>

#include "solver/statespace/packed_states.h"
#include "solver/statespace/system.h"

namespace sojourn {

/// For a state space that was cut off: a sentence on the slots that still reached new extremes
/// among its later states, and on what to do about it.
std::string describe_growth(const System& system, const PackedStates& states);

}  // namespace sojourn
