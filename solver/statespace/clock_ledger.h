#pragma once

#include <span>
#include <vector>

#include "solver/statespace/tangible_graph.h"

namespace sojourn {

/// Follows the clocks through one timed step and the immediate steps after it, by the rule in
/// system.h. As constructed, it stands at the start of time, with no clock running.
class ClockLedger {
 public:
  explicit ClockLedger(const System& system)
      : system_(system), before_(system.clocked_events().size()) {}

  /// Begins the step of one of the events enabled in a tangible state.
  void open(std::span<const Enabling> enabled, EventId fired);

  /// What has become of the clocks once a further step has led to the state.
  [[nodiscard]] ClockChange after_step(const ClockChange& so_far, StateView state,
                                       std::span<const EventId> discarded) const;

 private:
  const System& system_;
  std::vector<int> before_;  ///< For each clocked event, the clocks that could go on.
};

}  // namespace sojourn
