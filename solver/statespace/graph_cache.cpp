#include "solver/statespace/graph_cache.h"

#include <utility>

#include "solver/statespace/label_table.h"

namespace sojourn {
namespace {

/// Gives the graph the system's rates and fixed delays. False if a rate has become 0 or ceased to
/// be, which changes the arcs; the graph is then spoilt.
bool retime(TangibleGraph& graph, const System& system, const Control& control) {
  for (ClockChange& change : graph.clock_changes) {
    for (ClockChange::Start& start : change.starts) {
      const TimedEvent& event = system.events()[start.event];
      if (event.timing == Timing::Deterministic && event.value.is_constant())
        start.delay = event.value({});
    }
  }
  const std::vector<ArcLabel> old_labels = std::exchange(graph.labels, {});
  LabelTable label_index(graph.labels, graph.events.size());
  std::vector<std::int32_t> state(graph.states->slots());
  std::vector<Enabling> enabled;
  for (std::size_t id = 0; id < graph.size(); ++id) {
    if (id % 256 == 0) control.poll();
    graph.states->unpack(id, state);
    system.enabled(state, enabled);
    std::uint64_t arc = graph.first_arc[id];
    for (const auto& [event, value] : enabled) {
      const std::uint64_t first = arc;
      for (; arc < graph.first_arc[id + 1] && old_labels[graph.arcs[arc].label].event == event;
           ++arc) {
        ArcLabel label = old_labels[graph.arcs[arc].label];
        if (label.rate > 0) label.rate = value;
        const GraphArc retimed{graph.arcs[arc].target, label_index(label)};
        if (retimed.label != graph.arcs[arc].label) {
          graph.arcs.make_room(0, retimed);
          graph.arcs.set(arc, retimed);
        }
      }
      if (arc == first) return false;
    }
    if (arc < graph.first_arc[id + 1]) return false;
  }
  return true;
}

}  // namespace

std::shared_ptr<const TangibleGraph> GraphCache::graph(const System& system,
                                                       const ExploreOptions& options,
                                                       const Control& control) {
  Shape shape{system.scope().model(),
              system.scope().structural_parameters(),
              system.variant(),
              {},
              options};
  shape.options.threads = 0;
  for (const EventId event : system.clocked_events()) {
    const Program& delay = system.events()[event].value;
    shape.varying_delays.push_back(delay.is_constant() ? Program() : delay);
  }
  // Taken out first, so that a failure half way leaves nothing behind.
  std::shared_ptr<TangibleGraph> graph = std::exchange(graph_, nullptr);
  if (graph && shape == shape_) {
    if (graph.use_count() > 1) graph = std::make_shared<TangibleGraph>(*graph);
    if (retime(*graph, system, control)) return graph_ = graph;
  }
  graph.reset();
  graph_ = std::make_shared<TangibleGraph>(explore(system, options, control));
  graph_->last_solution = std::make_shared<std::vector<double>>();
  shape_ = std::move(shape);
  return graph_;
}

}  // namespace sojourn
