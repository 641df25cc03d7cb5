#include "solver/engines/gssmc/single_clock.h"

#include <algorithm>
#include <cmath>
#include <unordered_map>

#include "solver/engines/clock_sets.h"
#include "solver/engines/gssmc/time_unit.h"

namespace sojourn {
namespace {

constexpr int kMostUnits = 64;

/// Collocation over a unit with many exponential events needs many ages, at a cubic cost.
void shorten_unit(SingleClock& single) {
  constexpr double kEventsPerUnit = 100;
  const double events = single.chain(single.nodes.size(), false).fastest_rate() * single.unit;
  const std::uint32_t most_parts = kMostUnits / single.most_units;
  const auto parts =
      static_cast<std::uint32_t>(std::clamp<double>(events / kEventsPerUnit, 1, most_parts));
  single.unit /= parts;
  single.most_units *= parts;
  for (SingleClock::Node& node : single.nodes) node.units *= parts;
}

}  // namespace

Chain SingleClock::chain(std::size_t size, bool stop_at_change) const {
  Chain result;
  for (std::size_t node = 0; node < size; ++node) {
    double exit = 0;
    const auto follow = [&](std::uint32_t to, double rate) {
      to < size ? result.add(to, rate) : void(exit += rate);
    };
    within.for_row(node, follow);
    if (!stop_at_change) {
      changing.for_row(node, follow);
    } else if (nodes[node].units > 0) {
      changing.for_row(node, [&](std::uint32_t /*to*/, double rate) { exit += rate; });
    }
    result.end_state(exit);
  }
  return result;
}

std::optional<SingleClock> sort_single_clock(const TangibleGraph& graph, const Control& control) {
  if (graph.concurrent_clocks != 1) return std::nullopt;
  const std::vector<double> delays = distinct_delays(graph);
  const TimeUnit unit = find_unit(delays, kMostUnits);
  if (!unit.blurred.empty() || delays.back() / unit.length > kMostUnits + 0.5) return std::nullopt;

  SingleClock single;
  single.unit = unit.length;
  single.most_units = static_cast<std::uint32_t>(std::lround(delays.back() / unit.length));
  std::unordered_map<std::uint64_t, std::uint32_t> index;
  const auto node_at = [&](SingleClock::Node node) {
    const auto [entry, is_new] = index.try_emplace(std::uint64_t{node.units} << 32U | node.state,
                                                   static_cast<std::uint32_t>(index.size()));
    if (is_new) single.nodes.push_back(node);
    return entry->second;
  };
  const auto fresh_node = [&](StateId state, std::uint32_t change) {
    const std::vector<ClockChange::Start>& starts = graph.clock_changes[change].starts;
    if (starts.empty()) return node_at({state});
    return node_at({state, starts[0].event,
                    static_cast<std::uint32_t>(std::lround(starts[0].delay / unit.length))});
  };
  for (const InitialState& initial : graph.initial) {
    const std::uint32_t node = fresh_node(initial.state, initial.clocks);
    single.initial.resize(single.nodes.size());
    single.initial[node] += initial.probability;
  }
  while (single.reach.size() < single.nodes.size()) {
    if (single.reach.size() % 4096 == 0) control.poll();
    const SingleClock::Node node = single.nodes[single.reach.size()];
    for (const GraphArc& arc : graph.arcs_of(node.state)) {
      const ArcLabel& label = graph.labels[arc.label];
      if (label.rate == 0) {
        single.fired.add(fresh_node(arc.target, label.clocks), label.probability);
      } else if (label.clocks == 0 && node.units > 0) {
        single.within.add(node_at({arc.target, node.event, node.units}),
                          label.rate * label.probability);
      } else {
        single.changing.add(fresh_node(arc.target, label.clocks), label.rate * label.probability);
      }
    }
    for (SparseRows* rows : {&single.within, &single.changing, &single.fired}) rows->end_row();
    single.reach.push_back(static_cast<std::uint32_t>(single.nodes.size()));
  }
  shorten_unit(single);
  return single;
}

}  // namespace sojourn
