#pragma once

#include <span>
#include <string>

#include "solver/statespace/trajectory.h"

namespace sojourn::sim {

/// The share of a distribution's first or second moment that lies in delays too rare to be
/// expected among so many draws; 1 if the moment is infinite.
double undrawn_share(const Distribution& distribution, int moment, double draws);

/// How a general event's delays were used in a round.
struct DelayUse {
  Distribution distribution;
  double draws = 0;
  double dropped = 0;
  double time_share = 1;  ///< For which its clocks ran.
};

struct TailAllowance {
  double relative = 0;  ///< Error to allow for; may be infinite.
  std::string hint;
};

/// A sample's spread says nothing of delays that were never drawn, so they are allowed for from
/// the distributions. Shares of time depend on the first moment; what piles up during a delay,
/// as a queue does, depends on the second. `uses` has one entry for each event.
TailAllowance allow_for_tails(const System& system, std::span<const DelayUse> uses, int moment);

}  // namespace sojourn::sim
