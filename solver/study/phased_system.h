#pragma once

#include <map>
#include <memory>
#include <string>
#include <vector>

#include "solver/numerics/fitting/phase_type.h"
#include "solver/statespace/system.h"

namespace sojourn {

/// A general event whose clocks become part of the state.
struct PhasedEvent {
  EventId event = 0;
  std::size_t most_clocks = 0;
  bool needs_order = false;  ///< See PhaseSurvey.
  /// The phases of all the distributions that its clocks may start with, one after another.
  std::vector<PhaseType::Phase> phases;
  /// For each of those, by its parameters, the phases in which it starts.
  std::map<std::vector<double>, std::vector<PhaseType::Step>> starts;

  void add(const std::vector<double>& parameters, PhaseType type);
};

/// A system in which some general events are exponential.
///
/// After the inner system's slots, each such event has one slot for each clock that it may run. It
/// holds the number of the clock's phase from 1, or 0 for no clock. Clocks stand oldest first, so
/// those set aside follow those that run; where age does not matter they are sorted instead. The
/// event itself occurs when a last phase ends, and a new one moves a clock on to its next phase.
/// Every step applies the rule for clocks in system.h to these slots.
class PhasedSystem final : public System {
 public:
  PhasedSystem(std::unique_ptr<System> inner, std::vector<PhasedEvent> phased,
               const std::vector<Diagnostic>& notes);

  [[nodiscard]] const System& inner() const { return *inner_; }

  void start(const Settings& changes, Outcomes& out) const override;
  bool enabled(StateView state, std::vector<Enabling>& out) const override;
  [[nodiscard]] int clocks(StateView state, EventId event) const override;
  void fire(StateView state, EventId event, Outcomes& out) const override;
  [[nodiscard]] std::string describe(StateView state) const override;
  [[nodiscard]] std::string variant() const override;

 private:
  using Slots = std::vector<std::int32_t>;

  [[nodiscard]] StateView own(StateView state) const { return state.first(first_slot_.front()); }
  [[nodiscard]] std::span<std::int32_t> clocks_in(std::span<std::int32_t> state,
                                                  std::size_t k) const;
  /// The rate at which a running clock ends, or at which one moves on.
  [[nodiscard]] double rate(StateView state, std::size_t k, int running, bool ending) const;
  /// Calls `visit(clock, phase, probability)` for the clocks that may be the one to do so.
  template <typename Visit>
  void choose_clock(StateView state, std::size_t k, bool ending, const Visit& visit) const;
  /// Adds the inner system's steps, with the clocks of `before` dropped and started.
  void settle(const Outcomes& steps, StateView before, double probability, Outcomes& out) const;
  /// Starts the clocks that the events from the k-th on lack, in every possible phase.
  void start_clocks(Slots& state, std::size_t k, double probability,
                    std::span<const EventId> discarded, Outcomes& out) const;

  std::unique_ptr<System> inner_;
  std::vector<PhasedEvent> phased_;
  std::vector<std::size_t> first_slot_;  ///< For each of those, and the end.
  std::vector<int> index_of_;            ///< For each inner event, into `phased_`, or -1.
};

}  // namespace sojourn
