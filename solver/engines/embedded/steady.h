#pragma once

#include "solver/engines/embedded/embedded_chain.h"

namespace sojourn {

enum class EmbeddedMethod { Cheapest, Elimination, Iteration };

/// The long-run time average of an embedded chain, periodic or reducible too. A small one is
/// written out and eliminated, which keeps the digits of every probability; a large one is
/// iterated.
Findings embedded_steady(EmbeddedChain& chain, const Task& task, Lessons& lessons,
                         EmbeddedMethod method = EmbeddedMethod::Cheapest);

}  // namespace sojourn
