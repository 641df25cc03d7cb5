#pragma once

#include <vector>

#include "solver/statespace/clock_ledger.h"
#include "solver/statespace/control.h"

namespace sojourn {

/// The tangible states in which one timed step ends.
struct Settled {
  Outcomes states;
  std::vector<ClockChange> clocks;  ///< For each of the states.
  std::vector<ImmediateCount> immediates;
};

/// Follows immediate events until time can pass again, exactly, through cycles too.
class VanishingRemover {
 public:
  VanishingRemover(const System& system, std::size_t max_states, const Control& control);

  /// `steps` are the outcomes of the step that the ledger has opened. The result is valid until
  /// the next call. Throws ModelError if immediate events can fire for ever.
  const Settled& settle(const Outcomes& steps, const ClockLedger& ledger);

 private:
  bool follow_chain(const Outcomes& steps, const ClockLedger& ledger);
  void search(const Outcomes& steps, const ClockLedger& ledger);
  void count(EventId event, double times);

  const System& system_;
  std::size_t max_states_;
  const Control& control_;
  bool has_immediates_;
  Settled settled_;
  std::vector<std::int32_t> state_;
  std::vector<Enabling> enabled_;
  Outcomes next_;
};

}  // namespace sojourn
