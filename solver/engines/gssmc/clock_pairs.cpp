#include "solver/engines/gssmc/clock_pairs.h"

#include <algorithm>
#include <unordered_map>

#include "solver/engines/clock_sets.h"
#include "solver/engines/embedded/embedded_chain.h"
#include "solver/statespace/components.h"

namespace sojourn {
namespace {

using Goal = ClockPairs::Goal;
using Node = ClockPairs::Node;

struct Running {
  EventId event = 0;
};

struct Step {
  Goal goal = ClockPairs::kIdle;
  std::uint32_t node = 0;
};

class Sorter {
 public:
  explicit Sorter(const TangibleGraph& graph) : graph_(graph) {}

  bool run(const Control& control) {
    for (const InitialState& initial : graph_.initial) {
      const std::optional<Step> step =
          arrive(initial.state, {}, graph_.clock_changes[initial.clocks]);
      if (!step) return false;
      pairs.initial.push_back({step->goal, step->node, initial.probability});
    }
    for (std::size_t next = 0; next < queue_.size(); ++next) {
      if (next % 4096 == 0) control.poll();
      if (!expand(queue_[next])) return false;
    }
    return true;
  }

  ClockPairs pairs;

 private:
  std::uint32_t node_at(std::size_t clocks, Node node) {
    std::vector<Node>& nodes = pairs.classes[clocks].nodes;
    const auto [entry, is_new] = index_[clocks].try_emplace(
        std::uint64_t{node.older} << 32U | node.state, static_cast<std::uint32_t>(nodes.size()));
    if (is_new) {
      nodes.push_back(node);
      queue_.push_back(clocks);
    }
    return entry->second;
  }

  std::optional<Step> arrive(StateId state, const std::vector<Running>& going,
                             const ClockChange& change) {
    if (change.starts.size() > 1) return std::nullopt;
    if (change.starts.empty()) {
      return going.empty() ? Step{ClockPairs::kIdle, node_at(0, {state})}
                           : Step{ClockPairs::kSingle, node_at(1, {state, going[0].event})};
    }
    const EventId started = change.starts[0].event;
    return going.empty() ? Step{ClockPairs::kFresh, node_at(1, {state, started})}
                         : Step{ClockPairs::kSecond, node_at(2, {state, going[0].event, started})};
  }

  bool expand(std::size_t clocks) {
    ClockPairs::Class& own = pairs.classes[clocks];
    const Node node = own.nodes[own.within.size()];
    double exit = 0;
    for (const GraphArc& arc : graph_.arcs_of(node.state)) {
      const ArcLabel& label = graph_.labels[arc.label];
      const bool fires = label.rate == 0;
      if (fires && label.event != node.older) continue;
      if (!fires && label.clocks == 0) {
        own.within.add(node_at(clocks, {arc.target, node.older, node.younger}),
                       label.rate * label.probability);
        continue;
      }
      std::vector<Running> going;
      if (clocks > 0 && !fires) going.push_back({node.older});
      if (clocks > 1) going.push_back({node.younger});
      apply_cuts(graph_.clock_changes[label.clocks], going);
      if (clocks == 2 && !fires && !going.empty()) return false;
      const std::optional<Step> step =
          arrive(arc.target, going, graph_.clock_changes[label.clocks]);
      if (!step) return false;
      (fires ? own.fired : own.by_rate)[step->goal].add(
          step->node, (fires ? 1 : label.rate) * label.probability);
      exit += label.rate * label.probability;
    }
    own.within.end_state(exit);
    for (SparseRows& rows : own.by_rate) rows.end_row();
    for (SparseRows& rows : own.fired) rows.end_row();
    return true;
  }

  const TangibleGraph& graph_;
  std::array<std::unordered_map<std::uint64_t, std::uint32_t>, 3> index_;
  std::vector<std::size_t> queue_;  ///< The class of each node, in the order found.
};

/// Finds the closed classes; false if one of them always has two clocks. The graph searched has the
/// nodes of the three classes, then the moments at which a clock starts in class 1 and in class 2.
bool classify(const TangibleGraph& graph, ClockPairs& pairs) {
  std::array<std::uint32_t, 6> first{};
  for (std::size_t block = 0; block < 5; ++block) {
    first[block + 1] =
        first[block] +
        static_cast<std::uint32_t>(pairs.classes[block < 3 ? block : block - 2].nodes.size());
  }
  const std::array<std::uint32_t, ClockPairs::kGoalCount> goal_first{first[0], first[3], first[1],
                                                                     first[4]};
  std::vector<std::uint32_t> roots;
  for (const ClockPairs::Initial& initial : pairs.initial)
    roots.push_back(goal_first[initial.goal] + initial.node);
  const Components components =
      find_components(first.back(), roots, [&](std::uint32_t id, const auto& visit) {
        const auto block =
            static_cast<std::size_t>(std::ranges::upper_bound(first, id) - first.begin() - 1);
        const std::uint32_t node = id - first[block];
        if (block >= 3) {
          visit(first[block - 2] + node);
          return;
        }
        const ClockPairs::Class& own = pairs.classes[block];
        own.within.rates.for_row(
            node, [&](std::uint32_t to, double /*rate*/) { visit(first[block] + to); });
        for (std::size_t goal = 0; goal < ClockPairs::kGoalCount; ++goal) {
          const auto follow = [&](std::uint32_t to, double /*weight*/) {
            visit(goal_first[goal] + to);
          };
          own.by_rate[goal].for_row(node, follow);
          own.fired[goal].for_row(node, follow);
        }
      });
  const std::vector<std::uint32_t> part = components.closed_classes();
  const auto block = [&](std::size_t i) {
    return std::vector(part.begin() + first[i], part.begin() + first[i + 1]);
  };
  pairs.closed_classes = components.closed_count();
  pairs.fresh_part = block(3);
  pairs.second_part = block(4);
  pairs.possible = Occupation::none(graph);
  std::vector<bool> forgets_phase(pairs.closed_classes);
  for (std::size_t clocks = 0; clocks < 3; ++clocks) {
    ClockPairs::Class& own = pairs.classes[clocks];
    own.part = block(clocks);
    for (std::size_t node = 0; node < own.part.size(); ++node) {
      if (own.part[node] >= pairs.closed_classes) continue;
      mark_possible(graph, own.nodes[node].state, pairs.possible);
      if (clocks < 2) forgets_phase[own.part[node]] = true;
    }
  }
  return std::find(forgets_phase.begin(), forgets_phase.end(), false) == forgets_phase.end();
}

}  // namespace

std::optional<ClockPairs> sort_clock_pairs(const TangibleGraph& graph, const Control& control) {
  const std::vector<double> delays = distinct_delays(graph);
  if (graph.concurrent_clocks > 2 || delays.empty() || delays.back() > delays.front() * (1 + 1e-14))
    return std::nullopt;
  Sorter sorter(graph);
  sorter.pairs.delay = delays.front();
  if (!sorter.run(control) || !classify(graph, sorter.pairs)) return std::nullopt;
  return std::move(sorter.pairs);
}

}  // namespace sojourn
