#include "solver/engines/embedded/embedded_chain.h"

namespace sojourn {

void mark_possible(const TangibleGraph& graph, StateId state, Occupation& possible) {
  possible.time[state] = 1;
  for (std::uint64_t arc = graph.first_arc[state]; arc < graph.first_arc[state + 1]; ++arc)
    possible.firings[arc] = 1;
}

void add_firings(const TangibleGraph& graph, StateId state, EventId event, double count,
                 Occupation& occupation) {
  for (std::uint64_t arc = graph.first_arc[state]; arc < graph.first_arc[state + 1]; ++arc) {
    const ArcLabel& label = graph.labels[graph.arcs[arc].label];
    if (label.event == event) occupation.firings[arc] += count * label.probability;
  }
}

}  // namespace sojourn
