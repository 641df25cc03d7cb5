#include "solver/structure/behaviour.h"

#include <fmt/core.h>

#include <algorithm>
#include <limits>

#include "solver/statespace/memory.h"
#include "solver/structure/search_tree.h"

namespace sojourn {

void Behaviour::expect(std::size_t slots) {
  least.assign(slots, std::numeric_limits<std::int32_t>::max());
  most.assign(slots, std::numeric_limits<std::int32_t>::min());
}

void Behaviour::see(StateView state) {
  for (std::size_t slot = 0; slot < state.size(); ++slot) {
    least[slot] = std::min(least[slot], state[slot]);
    most[slot] = std::max(most[slot], state[slot]);
  }
}

bool Behaviour::lists_more_deadlocks() const {
  constexpr std::size_t kMostBytes = std::size_t{16} << 20U;
  constexpr std::size_t kBytesPerStep = 64;
  std::size_t steps = 0;
  for (const Path& path : deadlocks) steps += path.states.size();
  return deadlocks.size() < kMostDeadlocksListed &&
         steps * (kBytesPerStep + sizeof(std::int32_t) * most.size()) < kMostBytes;
}

Behaviour find_behaviour(const System& system, std::size_t max_states, const Control& control,
                         const std::vector<Start>& starts, const Deadline& deadline) {
  // Counted in slots copied, since one state of a large net may have thousands of successors.
  constexpr std::size_t kWorkPerPoll = 1U << 16U;
  const std::size_t slots = system.slot_names().size();
  Behaviour found;
  found.expect(slots);
  SearchTree tree(slots);
  Outcomes outcomes = possible_starts(system, starts);
  std::size_t work = 0;
  const auto spend = [&](std::size_t amount) {
    work += amount;
    if (work < kWorkPerPoll) return;
    work = 0;
    control.poll();
    if (deadline.has_passed()) found.is_complete = false;
  };
  const auto arrive = [&](SearchTree::Arrival arrival) {
    tree.add(outcomes, arrival);
    spend(slots + 1);
  };
  control.poll();
  arrive({});
  for (std::size_t i = 0; i < outcomes.size(); ++i) found.see(outcomes.state(i));

  std::vector<bool> occurs(system.events().size());
  std::vector<std::int32_t> state(slots);
  std::vector<Enabling> enabled;
  for (StateId id = 0; id < tree.size() && found.is_complete; ++id) {
    if (id % 16384 == 16383) {
      control.report({fmt::format("Exploring: {} states", tree.size()), {}});
      found.is_complete = static_cast<double>(tree.bytes()) < available_memory();
    }
    tree.unpack(id, state);
    found.see(state);
    system.enabled(state, enabled);
    spend(slots + occurs.size());
    if (enabled.empty()) {
      ++found.deadlock_count;
      if (found.lists_more_deadlocks()) found.deadlocks.push_back(tree.path_to(id));
    }
    for (std::size_t i = 0; i < enabled.size() && found.is_complete; ++i) {
      occurs[enabled[i].event] = true;
      system.fire(state, enabled[i].event, outcomes);
      arrive({id, enabled[i].event});
    }
    if (tree.size() > std::min<std::size_t>(max_states, SearchTree::kNoParent / 2))
      found.is_complete = false;
  }
  found.states = tree.size();
  for (EventId event = 0; event < occurs.size() && found.is_complete; ++event) {
    if (!occurs[event]) found.dead_events.push_back(event);
  }
  return found;
}

}  // namespace sojourn
