#include "solver/engines/embedded/embedded_chain.h"

namespace sojourn {

EmbeddedChain::Sketch EmbeddedChain::plain_sketch(const TangibleGraph& graph,
                                                  std::span<const double> x) {
  Occupation occupation = Occupation::none(graph);
  Vector next(x.size());
  advance(x, next, &occupation);
  SparseRows flows;
  for (std::size_t state = 0; state < graph.size(); ++state) {
    for (std::uint64_t arc = graph.first_arc[state]; arc < graph.first_arc[state + 1]; ++arc) {
      const ArcLabel& label = graph.labels[graph.arcs[arc].label];
      flows.add(graph.arcs[arc].target,
                occupation.time[state] * label.rate * label.probability + occupation.firings[arc]);
    }
    flows.end_row();
  }
  return {layout().state, std::move(occupation.time), std::move(flows)};
}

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
