#pragma once

#include <cstdint>
#include <vector>

#include "solver/statespace/control.h"
#include "solver/statespace/deadline.h"
#include "solver/statespace/explorer.h"
#include "solver/statespace/system.h"

namespace sojourn {

/// A run from an initial state, with the immediate events.
struct Path {
  std::vector<EventId> events;
  std::vector<std::vector<std::int32_t>> states;  ///< One more than the events.
};

/// What a model can do when any enabled timed event may come first, as in the token game.
/// Deterministic delays may rule some of it out, but allow nothing more. Vanishing states count.
struct Behaviour {
  static constexpr std::size_t kMostDeadlocksListed = 20;

  /// False if the search stopped at its limit. Then the bounds are only those seen so far, more
  /// deadlocks may exist, and no event is called dead.
  bool is_complete = true;
  std::size_t states = 0;
  std::vector<std::int32_t> least;  ///< For each slot.
  std::vector<std::int32_t> most;
  std::vector<EventId> dead_events;  ///< Those that can never occur.
  std::size_t deadlock_count = 0;
  std::vector<Path> deadlocks;  ///< A shortest path to each of the nearest.

  /// Starts the bounds, before any state is seen.
  void expect(std::size_t slots);
  /// Widens the bounds to cover the state.
  void see(StateView state);
  /// Whether there is room for one more path, in number and in memory.
  [[nodiscard]] bool lists_more_deadlocks() const;
};

/// Searches breadth first, through at most about `max_states`. Throws ModelError for a fault in
/// some state.
Behaviour find_behaviour(const System& system, std::size_t max_states, const Control& control = {},
                         const std::vector<Start>& starts = {},
                         const Deadline& deadline = Deadline());

}  // namespace sojourn
