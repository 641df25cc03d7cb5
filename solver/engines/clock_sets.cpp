#include "solver/engines/clock_sets.h"

#include <fmt/core.h>

#include <algorithm>
#include <limits>
#include <set>

#include "solver/expression/names.h"
#include "solver/statespace/interner.h"

namespace sojourn {
namespace {

struct RunningClocks {
  EventId event = 0;
};

std::vector<EventId> after(const std::vector<EventId>& before, const ArcLabel* label,
                           const ClockChange& change) {
  std::vector<RunningClocks> clocks;
  bool ran_out = label == nullptr;
  for (const EventId event : before) {
    if (!ran_out && event == label->event) {
      ran_out = true;
    } else {
      clocks.push_back({event});
    }
  }
  apply_cuts(change, clocks);
  std::vector<EventId> events;
  events.reserve(clocks.size() + change.starts.size());
  for (const RunningClocks& clock : clocks) events.push_back(clock.event);
  for (const ClockChange::Start& start : change.starts) events.push_back(start.event);
  std::ranges::sort(events);
  return events;
}

}  // namespace

ClockSets::ClockSets(const TangibleGraph& graph) {
  Interner<std::vector<EventId>> intern(sets_);
  if (graph.concurrent_clocks == 0) {
    intern({});
    return;
  }
  constexpr std::uint32_t kUnknown = std::numeric_limits<std::uint32_t>::max();
  index_.assign(graph.size(), kUnknown);
  for (const InitialState& initial : graph.initial) {
    index_[initial.state] = intern(after({}, nullptr, graph.clock_changes[initial.clocks]));
  }
  // In breadth-first order, every other state has an arc from an earlier one.
  for (StateId state = 0; state < graph.size(); ++state) {
    for (const GraphArc& arc : graph.arcs_of(state)) {
      if (index_[arc.target] != kUnknown) continue;
      const ArcLabel& label = graph.labels[arc.label];
      index_[arc.target] = intern(after(of(state), &label, graph.clock_changes[label.clocks]));
    }
  }
}

std::vector<double> distinct_delays(const TangibleGraph& graph) {
  std::set<std::uint32_t> changes;
  for (const InitialState& initial : graph.initial) changes.insert(initial.clocks);
  for (const ArcLabel& label : graph.labels) changes.insert(label.clocks);
  std::set<double> delays;
  for (const std::uint32_t change : changes) {
    for (const ClockChange::Start& start : graph.clock_changes[change].starts)
      delays.insert(start.delay);
  }
  return {delays.begin(), delays.end()};
}

std::string describe_overlap(const TangibleGraph& graph) {
  std::vector<std::string> names;
  names.reserve(graph.concurrent_events.size());
  for (const EventId event : graph.concurrent_events) names.push_back(graph.events[event].name);
  if (graph.concurrent_clocks == 1) return list_names(names) + " runs a clock";
  return fmt::format("{} run{} {} clocks at once", list_names(names), names.size() == 1 ? "s" : "",
                     graph.concurrent_clocks);
}

}  // namespace sojourn
