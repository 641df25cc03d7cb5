#pragma once

#include <memory>

#include "solver/statespace/system.h"

namespace sojourn {

/// The net as a System, with one slot for each place and one event for each transition, both in
/// the model's order.
std::unique_ptr<System> compile_net(const Model& model, const Settings& settings);

}  // namespace sojourn
