#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "solver/engines/sim/crew.h"
#include "solver/engines/sim/rewards.h"

namespace sojourn::sim {

/// What one event did after the warm-up.
struct EventTally {
  double time_enabled = 0;
  double offers = 0;    ///< Vanishing states in which it was enabled.
  double expected = 0;  ///< Firings of an exponential or immediate event, from rates and weights.
  double fired = 0;
  double started = 0;
  double dropped = 0;
  double longest_clock = 0;  ///< The delay, among clocks that run at the end.
  double busy_runs = 0;      ///< Runs in whose second half it fired.
  double stopped_runs = 0;   ///< Runs in which it fired often, but not in the second half.
  bool ever_fired = false;   ///< The warm-up included.
  Distribution distribution;
};

/// The averages of one group's runs. Its series are the terms and then the slots of the state.
struct SteadyTally {
  /// The stretches of a run after its first eighth: the rest of the warm-up, which is only
  /// compared with what follows, and the two halves that count.
  enum Stretch : std::uint8_t { Early, FirstHalf, SecondHalf };
  static constexpr std::int32_t kRose = 1;
  static constexpr std::int32_t kFell = 2;

  std::array<std::vector<double>, 3> averages;  ///< By stretch and series.
  std::vector<double> least;                    ///< By term, after the warm-up.
  std::vector<double> most;
  std::vector<EventTally> events;
  /// By slot: the ways in which it has changed after the warm-up, as the bits kRose and kFell.
  std::vector<std::int32_t> moves;
  double time = 0;         ///< After the warm-up.
  double steps = 0;        ///< After the warm-up.
  double late_deaths = 0;  ///< Runs that reached a deadlock after the warm-up.
  double runs = 0;
  double work = 0;
};

/// Makes the group's runs, of about the given length. The ends of the stretches are drawn at
/// random, which turns the end effects of a periodic model from a hidden bias into visible noise.
SteadyTally run_steady(const Problem& problem, const Rewards& rewards, const Group& group,
                       std::uint64_t runs, double length);

}  // namespace sojourn::sim
