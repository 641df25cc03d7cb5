#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "solver/statespace/chart/machine.h"

namespace sojourn::chart {

/// Whether a history pseudostate has nothing to resume: each of its regions has
/// never been left, or had finished.
bool has_no_history(const Machine& machine, StateView state, int history);

/// Changes a configuration by taking transitions: exits from the inside out, the effect, then
/// entries from the outside in, with regions in the order written. A choice is entered like a
/// state, and left in a step of its own. Throws ModelError, without naming the configuration.
class Step {
 public:
  Step(const Machine& machine, StateView state)
      : machine_(machine), tree_(machine.tree), state_(state.begin(), state.end()) {}

  /// Enters the top level. `chosen` has for each region a state to take the default's place, or
  /// kNone; with a state it has all those around it.
  void start(std::span<const int> chosen);
  /// Does nothing if a machine has terminated, and the source with it.
  void take(const Move& move);
  /// Removes the first of the internal events that wait.
  void dequeue();

  [[nodiscard]] std::span<std::int32_t> state() { return state_; }

 private:
  void run(const Commands& commands);
  void enqueue(const Command& command);

  void leave(int vertex);
  void activate(int vertex);
  void enter_towards(int region, std::span<const int> targets);
  void enter_by_default(int region);
  void enter_idle_regions(int state);
  void resume(int history);
  void restore(int region, bool is_deep);
  void halt_if_terminated();
  [[nodiscard]] bool suits_choice(int target) const;

  const Machine& machine_;
  const Hierarchy& tree_;
  std::vector<std::int32_t> state_;
  std::span<const int> chosen_;
  int terminated_ = kNone;  ///< The terminate pseudostate that has just been entered.
};

}  // namespace sojourn::chart
