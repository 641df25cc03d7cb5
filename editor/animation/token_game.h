#pragma once

#include <optional>
#include <vector>

#include "solver/statespace/sampling.h"
#include "solver/structure/behaviour.h"

namespace sojourn {

/// A run in which the user chooses each event and time plays no part. Its history is a tree:
/// choosing differently after going back adds a branch. The system must outlive the game.
class TokenGame {
 public:
  using StepId = std::size_t;
  struct Step {
    std::vector<std::int32_t> state;
    std::optional<StepId> parent = std::nullopt;  ///< None for the start, which is step 0.
    EventId event = 0;                            ///< That led here.
    std::size_t depth = 0;
    std::vector<StepId> children = {};          ///< Oldest first.
    std::optional<StepId> next = std::nullopt;  ///< The child that going forward leads to.
  };

  TokenGame(const System& system, StateView start);

  /// Steps are only ever appended.
  [[nodiscard]] const std::vector<Step>& steps() const { return steps_; }
  [[nodiscard]] StepId position() const { return position_; }
  [[nodiscard]] const Step& current() const { return steps_[position_]; }
  /// As System::enabled(), which may throw.
  bool enabled(std::vector<Enabling>& out) const { return system_->enabled(current().state, out); }

  /// Gives false if the event is not enabled. Where it has several outcomes, chance decides.
  /// Throws as System::fire() does, and then stays where it was.
  bool fire(EventId event);
  /// Going forward from the start will lead here again.
  void go_to(StepId step);
  /// Adds a path that begins in the game's start state, and goes to the start, ready to follow it.
  void lay(const Path& path);

 private:
  void enter(EventId event, StateView state);

  const System* system_;
  std::vector<Step> steps_;
  StepId position_ = 0;
  Random random_{{}};
};

}  // namespace sojourn
