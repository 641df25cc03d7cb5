#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "solver/engines/sim/crew.h"
#include "solver/engines/sim/rewards.h"

namespace sojourn::sim {

/// The averages of one group's runs, by time and then by term.
struct TransientTally {
  std::vector<double> averages;
  /// For a counted X{}, the two second differences of its rates in four successive windows. Both
  /// are 0 where the rate is linear, and a jump among the windows cannot leave both at 0.
  std::vector<std::array<double, 2>> bends;
  /// How many of the times, from the first, chance had no part in.
  std::size_t certain_times = 0;
  bool is_wholly_certain = true;
  double highest_rate = 0;  ///< Of all exponential events together, at the times.
  double work = 0;
};

/// Makes the group's runs through all of the problem's times.
///
/// The rate at time t of an event that is not exponential has two parts. Immediate firings that
/// exponential events set off are estimated without bias, by forcing such an event at t in a copy
/// of the run. Firings that clocks set off are counted in the windows (t, t+h] and (t+h, t+2h],
/// and extrapolated to t as (3 c1 - c2) / 2h, with a bias of order h^2. `windows` has an h for
/// each time, or is empty if no clock can matter.
TransientTally run_transient(const Problem& problem, const Rewards& rewards, const Group& group,
                             std::uint64_t runs, const std::vector<double>& windows);

}  // namespace sojourn::sim
