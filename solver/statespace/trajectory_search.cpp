#include "solver/statespace/trajectory_search.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "solver/expression/names.h"
#include "solver/statespace/growth.h"
#include "solver/statespace/state_table.h"

namespace sojourn {
namespace {

/// A breadth-first search for a tangible state that ignores time.
struct Search {
  enum class End { Found, Exhausted, TooLarge };

  explicit Search(const System& system) : seen(system.slot_names().size()) {}

  End run(const System& system, StateView from, const std::function<bool(StateView)>& wanted,
          std::size_t most_states, const Control& control) {
    std::vector<std::int32_t> state(from.size());
    std::vector<Enabling> enabled;
    Outcomes next;
    seen.intern(from);
    for (std::size_t id = 0; id < seen.size(); ++id) {
      if (id % 256 == 0) control.poll();
      if (seen.size() > most_states) return End::TooLarge;
      seen.states().unpack(id, state);
      if (!system.enabled(state, enabled) && wanted(state)) return End::Found;
      for (const Enabling& enabling : enabled) {
        events.insert(enabling.event);
        system.fire(state, enabling.event, next);
        for (std::size_t i = 0; i < next.size(); ++i) seen.intern(next.state(i));
      }
    }
    return End::Exhausted;
  }

  StateTable seen;
  std::set<EventId> events;
};

}  // namespace

bool is_out_of_reach(const System& system, StateView from,
                     const std::function<bool(StateView)>& wanted, std::size_t most_states,
                     const Control& control) {
  // A fault or an overflow may lie in a state that the delays rule out, so it only ends the proof.
  try {
    return Search(system).run(system, from, wanted, most_states, control) == Search::End::Exhausted;
  } catch (const ModelError&) {
    return false;
  } catch (const LimitError&) {
    return false;
  }
}

void check_instant(const System& system, StateView state, std::size_t steps,
                   const Control& control) {
  constexpr std::size_t kMostSteps = std::size_t{1} << 23U;
  constexpr std::size_t kMostStates = 200'000;
  Search search(system);
  const Search::End end = search.run(
      system, state, [](StateView) { return true; }, std::min(steps / 8, kMostStates), control);
  if (end != Search::End::Exhausted && steps < kMostSteps) return;

  std::vector<std::string> names;
  names.reserve(search.events.size());
  for (const EventId event : search.events) names.push_back(system.events()[event].name);
  if (end == Search::End::Exhausted) {
    throw ModelError(system.events()[*search.events.begin()].where,
                     fmt::format("{} can fire for ever without time passing, from the state {}; "
                                 "give the cycle an exit or a timed event",
                                 list_names(names), system.describe(state)));
  }
  throw LimitError(fmt::format(
      "immediate events ({}) fired {} times in one instant. {}", list_names(names), steps,
      end == Search::End::Found
          ? "Their cycle has an exit, but too improbable a one to simulate; use a numerical engine."
          : describe_growth(system, search.seen.states())));
}

}  // namespace sojourn
