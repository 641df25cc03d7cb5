#pragma once

#include <cmath>
#include <cstdint>
#include <optional>
#include <vector>

#include "solver/statespace/explorer.h"
#include "solver/statespace/sampling.h"
#include "solver/statespace/system.h"
#include "solver/statespace/trajectory_clocks.h"

namespace sojourn {

/// One random run of a system, one event at a time, by the clock rule of System. A copy goes on
/// exactly as the original does. The system must outlive it.
///
/// Whatever moves the run may throw ModelError, for a fault in a state or a cycle of immediate
/// events with no exit; LimitError, if immediate events or clocks multiply without end; and
/// whatever the control throws.
class Trajectory {
 public:
  /// Begins at time 0, in a state that may be vanishing. `starts` is empty for the model's own
  /// initial state.
  Trajectory(const System& system, Seed seed, const std::vector<Start>& starts = {},
             Control control = {});

  [[nodiscard]] StateView state() const { return state_; }
  /// When the state was entered.
  [[nodiscard]] double time() const { return now_.value(); }
  /// The event that led to the state; none at the start.
  [[nodiscard]] std::optional<EventId> last_event() const { return last_event_; }
  [[nodiscard]] bool is_vanishing() const { return next_ == Next::Immediate; }
  /// Whether nothing can ever happen again.
  [[nodiscard]] bool is_dead() const { return next_ == Next::Nothing; }
  /// As System::enabled() gives them.
  [[nodiscard]] const std::vector<Enabling>& enabled() const { return enabled_; }
  /// The sum of the rates of the enabled exponential events.
  [[nodiscard]] double total_rate() const { return is_vanishing() ? 0 : total_; }
  [[nodiscard]] const EventClocks& clocks(EventId event) const { return clocks_[event]; }
  /// What a general event's latest delay was drawn from.
  [[nodiscard]] const Distribution& distribution(EventId event) const {
    return distributions_[event];
  }

  /// How long the state lasts: 0 if it is vanishing or another clock is due, infinite if dead.
  [[nodiscard]] double stay() const { return stay_; }
  /// Whether the next event comes no later than `time`. A clock that ends then counts, even if
  /// rounding has put it just after.
  [[nodiscard]] bool steps_by(double time) const;
  /// Whether chance has played no part up to `time`, which lies before the next event.
  [[nodiscard]] bool is_certain_at(double time) const { return time <= certain_until_; }

  /// Fires the next event, immediate or timed. Does nothing in a dead state.
  void step();
  /// Fires all events up to and at `time`, which leaves a tangible state.
  void advance_to(double time);
  /// Makes the next event an exponential one at `time`, which lies before the event that was to
  /// come. The total rate must be positive.
  void interrupt(double time);
  /// Begins an independent run.
  void restart();

 private:
  enum class Next : std::uint8_t { Immediate, Exponential, Clock, Nothing };

  EventId choose_weighted();
  EventId choose_clock();
  /// Leaves in `ties_` the clocks of the highest rank, and draws the index of one.
  std::size_t break_tie();
  void enter(const Outcomes& outcomes);
  void set_clocks(EventId event, std::size_t count);
  void plan();

  const System* system_;
  Control control_;
  Random random_;
  std::vector<Timing> timings_;
  Outcomes initial_;

  std::vector<std::int32_t> state_;
  Instant now_;
  double origin_ = 0;  ///< When a random delay last ended, on the way to now.
  double certain_until_ = INFINITY;
  std::optional<EventId> last_event_;
  std::size_t immediate_steps_ = 0;  ///< In a row.
  std::uint64_t steps_ = 0;
  std::vector<EventClocks> clocks_;
  std::vector<Distribution> distributions_;

  std::vector<Enabling> enabled_;
  double total_ = 0;  ///< Of the weights or the rates.
  Next next_ = Next::Nothing;
  EventId due_ = 0;  ///< Whose clock runs out first.
  double stay_ = 0;

  Outcomes outcomes_;
  std::vector<std::size_t> ties_;
};

}  // namespace sojourn
