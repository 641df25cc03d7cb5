#include "solver/statespace/clock_ledger.h"

#include <fmt/core.h>

#include <algorithm>

namespace sojourn {

void ClockLedger::open(std::span<const Enabling> enabled, EventId fired) {
  const std::vector<EventId>& clocked = system_.clocked_events();
  auto entry = enabled.begin();
  for (std::size_t i = 0; i < clocked.size(); ++i) {
    while (entry != enabled.end() && entry->event < clocked[i]) ++entry;
    const bool runs = entry != enabled.end() && entry->event == clocked[i];
    before_[i] = runs ? static_cast<int>(entry->value) - (clocked[i] == fired ? 1 : 0) : 0;
  }
}

ClockChange ClockLedger::after_step(const ClockChange& so_far, StateView state,
                                    std::span<const EventId> discarded) const {
  constexpr int kMostStarts = 10'000;
  ClockChange change;
  auto cut = so_far.cuts.begin();
  auto start = so_far.starts.begin();
  for (std::size_t i = 0; i < before_.size(); ++i) {
    const EventId event = system_.clocked_events()[i];
    const int wanted = system_.clocks(state, event);
    const int room = std::ranges::find(discarded, event) == discarded.end() ? wanted : 0;
    const bool was_cut = cut != so_far.cuts.end() && cut->event == event;
    int running = std::min(was_cut ? (cut++)->kept : before_[i], room);
    if (running < before_[i]) change.cuts.push_back({event, running});
    for (; start != so_far.starts.end() && start->event == event; ++start) {
      if (running == room) continue;
      change.starts.push_back(*start);
      ++running;
    }
    if (running == wanted) continue;
    const TimedEvent& timed = system_.events()[event];
    if (wanted - running > kMostStarts) {
      throw LimitError(
          fmt::format("`{}` starts more than {} clocks at once; simulate the model instead",
                      timed.name, kMostStarts));
    }
    const double delay = timed.timing == Timing::Deterministic ? system_.value(state, event) : 0;
    change.starts.insert(change.starts.end(), static_cast<std::size_t>(wanted - running),
                         {event, delay});
  }
  return change;
}

}  // namespace sojourn
