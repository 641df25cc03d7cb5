#include "app/studio/graph/state_space.h"

#include <algorithm>
#include <map>
#include <set>

namespace sojourn {
namespace {

/// Reads a lone `=` as `==`, and a comma outside brackets as AND.
std::string as_expression(const std::string& condition) {
  std::string text = "(";
  int depth = 0;
  bool is_quoted = false;
  for (std::size_t i = 0; i < condition.size(); ++i) {
    const char c = condition[i];
    is_quoted = is_quoted != (c == '"');
    if (!is_quoted) depth += (c == '(' || c == '{' ? 1 : 0) - (c == ')' || c == '}' ? 1 : 0);
    const bool is_lone_equals =
        c == '=' && condition[i + 1] != '=' &&
        std::string_view("<>=!").find(text.back()) == std::string_view::npos;
    if (!is_quoted && c == ',' && depth == 0) {
      text += ") AND (";
    } else {
      text.append(!is_quoted && is_lone_equals ? 2 : 1, c);
    }
  }
  return text + ")";
}

std::set<StateId> neighbours_of(const TangibleGraph& graph, StateId centre,
                                const Control& control) {
  std::set<StateId> found;
  for (const GraphArc& arc : graph.arcs_of(centre)) found.insert(arc.target);
  for (StateId state = 0; state < graph.size(); ++state) {
    if (state % 65536 == 0) control.poll();
    for (const GraphArc& arc : graph.arcs_of(state)) {
      if (arc.target == centre) found.insert(state);
    }
  }
  found.erase(centre);
  return found;
}

}  // namespace

std::string StateSpace::describe(StateId state) const {
  return compiled->system->describe(graph->states->state(state));
}

std::vector<StateId> StateSpace::find(const std::string& condition, bool likeliest_first,
                                      const Control& control) const {
  const Program test = compiled->system->scope().compile_or(
      Formula(condition.empty() ? "" : as_expression(condition)), 1);
  std::vector<StateId> found;
  std::vector<std::int32_t> state(graph->states->slots());
  for (StateId id = 0; id < graph->size(); ++id) {
    if (id % 4096 == 0) control.poll();
    graph->states->unpack(id, state);
    if (const double value = test(state); value > 0 || value < 0) found.push_back(id);
  }
  if (likeliest_first && !probabilities.empty()) {
    std::ranges::stable_sort(found, std::greater(),
                             [&](StateId id) { return probabilities[id].value; });
  }
  return found;
}

Subgraph subgraph_around(const TangibleGraph& graph, StateId centre, const Control& control) {
  constexpr std::size_t kMostStates = 30;
  constexpr std::size_t kMostArcs = 90;
  constexpr std::size_t kMostNeighbours = 16;
  Subgraph part;
  part.is_whole = graph.size() <= kMostStates && graph.arcs.size() <= kMostArcs;
  if (part.is_whole) {
    for (StateId state = 0; state < graph.size(); ++state) part.states.push_back(state);
  } else {
    const std::set<StateId> neighbours = neighbours_of(graph, centre, control);
    part.states.assign(neighbours.begin(), neighbours.end());
    part.states.resize(std::min(neighbours.size(), kMostNeighbours));
    part.neighbours_left_out = neighbours.size() - part.states.size();
    part.states.insert(std::ranges::lower_bound(part.states, centre), centre);
  }
  for (std::size_t from = 0; from < part.states.size(); ++from) {
    std::map<std::size_t, std::set<EventId>> steps;
    for (const GraphArc& arc : graph.arcs_of(part.states[from])) {
      const auto to = std::ranges::find(part.states, arc.target);
      if (to != part.states.end() &&
          (part.is_whole || part.states[from] == centre || *to == centre))
        steps[static_cast<std::size_t>(to - part.states.begin())].insert(
            graph.labels[arc.label].event);
    }
    for (const auto& [to, events] : steps) {
      std::string names;
      for (const EventId event : events)
        names += (names.empty() ? "" : ", ") + graph.events[event].name;
      part.edges.push_back({from, to, names});
    }
  }
  return part;
}

}  // namespace sojourn
