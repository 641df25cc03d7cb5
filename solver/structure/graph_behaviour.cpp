#include "solver/structure/graph_behaviour.h"

#include <algorithm>
#include <iterator>
#include <optional>

#include "solver/structure/search_tree.h"

namespace sojourn {
namespace {

using Arrival = SearchTree::Arrival;

/// Follows immediate events from some states, and marks those that occur. Gives the shortest way
/// to the target, or searches all if there is none.
Path settle(const System& system, const Outcomes& from, std::optional<StateView> target,
            std::vector<bool>& occurs, const Control& control) {
  if (target && from.size() == 1 && std::ranges::equal(from.state(0), *target)) {
    return {{}, {{target->begin(), target->end()}}};
  }
  std::vector<std::int32_t> state(system.slot_names().size());
  SearchTree tree(state.size());
  tree.add(from, {});
  std::vector<Enabling> enabled;
  Outcomes next;
  for (StateId id = 0; id < tree.size(); ++id) {
    control.poll();
    tree.unpack(id, state);
    if (target && std::ranges::equal(state, *target)) return tree.path_to(id);
    if (!system.enabled(state, enabled)) continue;
    for (const Enabling& enabling : enabled) {
      occurs[enabling.event] = true;
      system.fire(state, enabling.event, next);
      tree.add(next, {id, enabling.event});
    }
  }
  return {};
}

/// States are numbered breadth first, so the first arc into a state is on a shortest path to it.
std::vector<Arrival> arrivals_up_to(const TangibleGraph& graph, StateId last) {
  StateId initial = 0;
  for (const InitialState& start : graph.initial) initial = std::max(initial, start.state + 1);
  std::vector<Arrival> arrivals(initial);
  for (StateId state = 0; arrivals.size() <= last; ++state) {
    for (const GraphArc& arc : graph.arcs_of(state)) {
      if (arc.target == arrivals.size()) arrivals.push_back({state, graph.labels[arc.label].event});
    }
  }
  return arrivals;
}

}  // namespace

Behaviour behaviour_of(const System& system, const TangibleGraph& graph,
                       const std::vector<Start>& starts, const Control& control) {
  Behaviour found;
  found.states = graph.size();
  std::vector<std::int32_t> state(system.slot_names().size());
  found.expect(state.size());
  std::vector<StateId> nearest;
  for (StateId id = 0; id < graph.size(); ++id) {
    if (id % 4096 == 0) control.poll();
    graph.states->unpack(id, state);
    found.see(state);
    if (graph.arcs_of(id).empty() && ++found.deadlock_count <= Behaviour::kMostDeadlocksListed)
      nearest.push_back(id);
  }

  std::vector<bool> occurs(system.events().size());
  const Outcomes initial = possible_starts(system, starts);
  settle(system, initial, std::nullopt, occurs, control);
  for (const ArcLabel& label : graph.labels) occurs[label.event] = true;
  for (const std::vector<ImmediateCount>& counts : graph.immediate_counts) {
    for (const ImmediateCount& count : counts) occurs[count.event] = true;
  }
  for (EventId event = 0; event < occurs.size(); ++event) {
    if (!occurs[event]) found.dead_events.push_back(event);
  }
  if (nearest.empty()) return found;

  const std::vector<Arrival> arrivals = arrivals_up_to(graph, nearest.back());
  Outcomes next;
  for (std::size_t i = 0; i < nearest.size() && found.lists_more_deadlocks(); ++i) {
    std::vector<StateId> way;
    for (StateId id = nearest[i]; id != SearchTree::kNoParent; id = arrivals[id].parent)
      way.push_back(id);
    Path& path = found.deadlocks.emplace_back();
    for (; !way.empty(); way.pop_back()) {
      const Arrival& arrival = arrivals[way.back()];
      const bool is_first = arrival.parent == SearchTree::kNoParent;
      if (!is_first) {
        system.fire(state, arrival.event, next);
        path.events.push_back(arrival.event);
      }
      graph.states->unpack(way.back(), state);
      Path part = settle(system, is_first ? initial : next, StateView(state), occurs, control);
      std::ranges::copy(part.events, std::back_inserter(path.events));
      std::ranges::move(part.states, std::back_inserter(path.states));
    }
  }
  return found;
}

}  // namespace sojourn
