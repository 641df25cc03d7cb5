#pragma once

#include <algorithm>
#include <limits>
#include <vector>

#include "solver/statespace/state_table.h"
#include "solver/structure/behaviour.h"

namespace sojourn {

/// The states of a breadth-first search in the order found, each with the step that found it.
class SearchTree {
 public:
  static constexpr StateId kNoParent = std::numeric_limits<StateId>::max();
  struct Arrival {
    StateId parent = kNoParent;
    EventId event = 0;
  };

  explicit SearchTree(std::size_t slots) : table_(slots) {}

  /// Adds those of the states that are new.
  void add(const Outcomes& states, Arrival arrival) {
    for (std::size_t i = 0; i < states.size(); ++i) {
      if (table_.intern(states.state(i)) == arrivals_.size()) arrivals_.push_back(arrival);
    }
  }

  [[nodiscard]] std::size_t size() const { return table_.size(); }
  [[nodiscard]] std::size_t bytes() const { return table_.bytes() + sizeof(Arrival) * size(); }
  void unpack(StateId id, std::span<std::int32_t> state) const {
    table_.states().unpack(id, state);
  }

  [[nodiscard]] Path path_to(StateId state) const {
    Path path;
    for (; state != kNoParent; state = arrivals_[state].parent) {
      path.states.push_back(table_.states().state(state));
      if (arrivals_[state].parent != kNoParent) path.events.push_back(arrivals_[state].event);
    }
    std::ranges::reverse(path.states);
    std::ranges::reverse(path.events);
    return path;
  }

 private:
  StateTable table_;
  std::vector<Arrival> arrivals_;
};

}  // namespace sojourn
