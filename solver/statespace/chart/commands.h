#pragma once

#include <cstdint>
#include <map>
#include <span>
#include <string>
#include <vector>

#include "solver/statespace/chart/remarks.h"
#include "solver/statespace/system.h"

namespace sojourn::chart {

/// An assignment or a `send`, compiled.
struct Command {
  const Action* action = nullptr;
  std::uint32_t target = 0;  ///< The variable's slot, or the event.
  Program value;
};
using Commands = std::vector<Command>;

/// Compiles a diagram's guards and actions, and says how to bind those that it cannot read.
struct LabelCompiler {
  const Scope& scope;
  const StateNames& names;
  const std::map<std::string, EventId>& internal;  ///< A `send` of any other has no effect.
  Remarks& remarks;

  [[nodiscard]] Commands commands(const std::vector<Action>& actions) const;
  [[nodiscard]] Program guard(const Statechart::Transition& transition) const;
  /// Nothing if the transition has none.
  [[nodiscard]] std::optional<Program> probability(const Statechart::Transition& transition) const;
  /// Of the model's variables.
  [[nodiscard]] std::vector<std::int32_t> initial_values() const;
};

/// Runs an assignment. Throws ModelError, without naming the state.
void assign(const Command& command, std::span<std::int32_t> state);

/// Turns the probabilities of the transitions that compete into shares of one occurrence. Those
/// that have none divide what is left. If there are none such, the rest is the chance that nothing
/// fires, unless one `must`: the shares then sum to 1, or are all 0. Throws ModelError,
/// without naming the state, for a negative one or a sum above 1.
std::vector<double> shares_of(std::span<const std::optional<double>> probabilities, bool must,
                              const Statechart::Transition& first);

}  // namespace sojourn::chart
