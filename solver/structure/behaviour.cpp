#include "solver/structure/behaviour.h"

#include <fmt/core.h>

#include <algorithm>
#include <limits>

#include "solver/statespace/memory.h"
#include "solver/statespace/state_table.h"

namespace sojourn {
namespace {

constexpr StateId kNoParent = std::numeric_limits<StateId>::max();

struct Arrival {
  StateId parent = kNoParent;
  EventId event = 0;
};

Path path_to(StateId state, const StateTable& table, const std::vector<Arrival>& arrivals) {
  Path path;
  for (; state != kNoParent; state = arrivals[state].parent) {
    path.states.push_back(table.states().state(state));
    if (arrivals[state].parent != kNoParent) path.events.push_back(arrivals[state].event);
  }
  std::ranges::reverse(path.states);
  std::ranges::reverse(path.events);
  return path;
}

}  // namespace

Behaviour find_behaviour(const System& system, std::size_t max_states, const Control& control) {
  const std::size_t slots = system.slot_names().size();
  Behaviour found;
  found.least.assign(slots, std::numeric_limits<std::int32_t>::max());
  found.most.assign(slots, std::numeric_limits<std::int32_t>::min());
  StateTable table(slots);
  std::vector<Arrival> arrivals;
  Outcomes outcomes;
  const auto arrive = [&](Arrival arrival) {
    for (std::size_t i = 0; i < outcomes.size(); ++i) {
      if (table.intern(outcomes.state(i)) == arrivals.size()) arrivals.push_back(arrival);
    }
  };
  system.start({}, outcomes);
  arrive({});

  std::vector<bool> occurs(system.events().size());
  std::vector<std::int32_t> state(slots);
  std::vector<Enabling> enabled;
  for (StateId id = 0; id < table.size() && found.is_complete; ++id) {
    if (id % 256 == 0) control.poll();
    if (id % 65536 == 65535) {
      control.report({fmt::format("Exploring: {} states", table.size()), {}});
      found.is_complete = static_cast<double>(table.bytes() + sizeof(Arrival) * arrivals.size()) <
                          available_memory();
    }
    table.states().unpack(id, state);
    for (std::size_t slot = 0; slot < slots; ++slot) {
      found.least[slot] = std::min(found.least[slot], state[slot]);
      found.most[slot] = std::max(found.most[slot], state[slot]);
    }
    system.enabled(state, enabled);
    if (enabled.empty() && ++found.deadlock_count <= Behaviour::kMostDeadlocksListed) {
      found.deadlocks.push_back(path_to(id, table, arrivals));
    }
    for (const Enabling& enabling : enabled) {
      occurs[enabling.event] = true;
      system.fire(state, enabling.event, outcomes);
      arrive({id, enabling.event});
    }
    if (table.size() > std::min<std::size_t>(max_states, kNoParent / 2)) found.is_complete = false;
  }
  found.states = table.size();
  for (EventId event = 0; event < occurs.size() && found.is_complete; ++event) {
    if (!occurs[event]) found.dead_events.push_back(event);
  }
  return found;
}

}  // namespace sojourn
