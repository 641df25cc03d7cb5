#pragma once

#include <memory>

#include "solver/statespace/system.h"

namespace sojourn {

/// Compiles a model that has a statechart; see compile_system(). docs/diagrams.md gives the
/// meaning.
///
/// Of all that could happen without time passing, a choice is left first, then immediate
/// transitions fire, and then the internal events are handled in the order sent.
std::unique_ptr<System> compile_chart(const Model& model, const Settings& settings,
                                      MissingTiming missing);

}  // namespace sojourn
