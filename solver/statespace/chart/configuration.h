#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "solver/statespace/chart/history.h"

namespace sojourn::chart {

/// The initial configuration, changed as System::start() describes.
std::vector<std::int32_t> initial_configuration(const Machine& machine, const Settings& changes);

/// The innermost active states, the variables, the history and the waiting events, in words.
std::string describe_configuration(const Machine& machine, const HistoryFilter& history,
                                   StateView state);

}  // namespace sojourn::chart
