#include "solver/statespace/chart/flow.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "solver/statespace/chart/bindings.h"
#include "solver/statespace/chart/elements.h"

namespace sojourn::chart {
namespace {

using Kind = Vertex::Kind;
/// For each branch of a fork, the edges that its token can come to.
using Branches = std::vector<std::set<int>>;

std::set<int> edges_from(const Hierarchy& graph, std::vector<int> open, int fork, int stop) {
  std::set<int> seen;
  while (!open.empty()) {
    const int edge = open.back();
    open.pop_back();
    const int node = graph.chart().transitions[edge].target;
    if (!seen.insert(edge).second || node == fork || node == stop) continue;
    open.insert(open.end(), graph.outgoing(node).begin(), graph.outgoing(node).end());
  }
  return seen;
}

std::vector<Branches> branches_towards(const Hierarchy& graph, const Flow& flow, int node) {
  std::vector<Branches> all(1);
  for (const int start : flow.starts) {
    const std::span<const int> edges = graph.outgoing(start);
    all.front().push_back(edges_from(graph, {edges.begin(), edges.end()}, kNone, node));
  }
  for (int fork = 0; fork < graph.vertices(); ++fork) {
    if (!flow.splits[fork] || graph.outgoing(fork).size() < 2) continue;
    Branches& branches = all.emplace_back();
    for (const int edge : graph.outgoing(fork))
      branches.push_back(edges_from(graph, {edge}, fork, node));
  }
  return all;
}

bool run_side_by_side(const std::vector<Branches>& all, int first, int second) {
  return std::ranges::any_of(all, [&](const Branches& branches) {
    const auto has_only = [&](int edge, int other) {
      return std::ranges::any_of(branches, [&](const std::set<int>& branch) {
        return branch.contains(edge) && !branch.contains(other);
      });
    };
    return has_only(first, second) && has_only(second, first);
  });
}

bool action_waits(const Hierarchy& graph, const Flow& flow, int node, Remarks& remarks) {
  const std::span<const int> edges = graph.incoming(node);
  const std::vector<Branches> all = branches_towards(graph, flow, node);
  std::size_t pairs = 0;
  for (std::size_t i = 0; i < edges.size(); ++i) {
    for (std::size_t j = 0; j < i; ++j) pairs += run_side_by_side(all, edges[i], edges[j]) ? 1 : 0;
  }
  if (graph.is(node, Kind::State) && pairs > 0 && 2 * pairs < edges.size() * (edges.size() - 1)) {
    remarks.fault(graph.vertex(node).origin.where,
                  fmt::format("some flows into `{}` run side by side and others are alternatives; "
                              "draw a join and a merge before it",
                              graph.name(node)));
  }
  return pairs > 0;
}

/// Follows the share of its run that each token stands for: a fork divides it, and a join adds.
int find_loose_end(const Hierarchy& graph, const Flow& flow) {
  std::vector<double> at_node(graph.vertices());
  std::vector<double> on_edge(graph.chart().transitions.size());
  std::vector<int> open = flow.starts;
  for (const int start : open) at_node[start] = 1 / static_cast<double>(open.size());
  const auto differ = [](double a, double b) { return std::abs(a - b) > 1e-9 * b; };
  while (!open.empty()) {
    const int node = open.back();
    open.pop_back();
    const std::span<const int> edges = graph.outgoing(node);
    if (edges.empty() && differ(at_node[node], 1)) return node;
    for (const int edge : edges) {
      const int target = graph.chart().transitions[edge].target;
      double share = at_node[node] / (flow.splits[node] ? static_cast<double>(edges.size()) : 1);
      on_edge[edge] = share;
      if (flow.waits[target]) {
        const std::span<const int> inputs = graph.incoming(target);
        if (std::ranges::any_of(inputs, [&](int input) { return on_edge[input] == 0; })) continue;
        share = 0;
        for (const int input : inputs) share += on_edge[input];
      }
      if (at_node[target] == 0) open.push_back(target);
      if (at_node[target] != 0 && differ(share, at_node[target])) return target;
      at_node[target] = share;
    }
  }
  return kNone;
}

void check_node(const Hierarchy& graph, int node, Remarks& remarks) {
  const Vertex& vertex = graph.vertex(node);
  const auto fault = [&](std::string_view what) {
    remarks.fault(vertex.origin.where, fmt::format("`{}` {}", graph.name(node), what));
  };
  if (graph.is_history(node)) fault("is a history, which an activity cannot have");
  if (!graph.regions_of(node).empty()) fault("holds other nodes, which is not supported");
  const bool ends = vertex.kind == Kind::Final || vertex.kind == Kind::FlowFinal ||
                    vertex.kind == Kind::Terminate;
  if (ends && !graph.outgoing(node).empty()) fault("is final; no flow may leave it");
}

}  // namespace

bool forks(const Model& model, const Hierarchy& graph, int node) {
  const Kind kind = graph.vertex(node).kind;
  if (kind == Kind::Fork || kind == Kind::Join) return true;
  if (kind != Kind::State && kind != Kind::Initial) return false;
  return std::ranges::all_of(graph.outgoing(node), [&](int index) {
    const Transition& edge = graph.chart().transitions[index];
    return edge.guard.empty() && !edge.is_else && edge.probability.empty() &&
           is_untimed(model, edge);
  });
}

int workload_node(const Model& model, const Statechart& named) {
  int first = kNone;
  for (int node = 0; node < std::ssize(named.vertices); ++node) {
    const Vertex& vertex = named.vertices[node];
    if (vertex.kind != Kind::Initial) continue;
    if (vertex.duration || !vertex.population.empty() || event_of(model, vertex.name) != nullptr ||
        binding_of(model, vertex.name) != nullptr) {
      return node;
    }
    if (first == kNone) first = node;
  }
  return first;
}

bool runs_once(const Model& model, const Statechart& named) {
  const int node = workload_node(model, named);
  if (node == kNone) return true;
  const Vertex& start = named.vertices[node];
  const Binding* bound = binding_of(model, start.name);
  return !start.duration && start.population.empty() && event_of(model, start.name) == nullptr &&
         (bound == nullptr || bound->kind != Binding::Kind::Population);
}

Flow::Flow(const Model& model, const Hierarchy& graph, Remarks& remarks) {
  const bool has_initial = workload_node(model, graph.chart()) != kNone;
  for (int node = 0; node < graph.vertices(); ++node) {
    check_node(graph, node, remarks);
    splits.push_back(forks(model, graph, node));
    if (graph.is(node, Kind::Initial)) {
      starts.push_back(node);
    } else if (graph.is(node, Kind::State) && graph.incoming(node).empty()) {
      const bool runs = !has_initial || !graph.outgoing(node).empty();
      if (runs) starts.push_back(node);
      if (!has_initial) continue;
      remarks.warn(graph.vertex(node).origin.where,
                   fmt::format("no flow leads to `{}`, so it {}", graph.name(node),
                               runs ? "starts with the activity" : "never runs"));
    }
  }
  if (starts.empty())
    remarks.fault(graph.vertex(0).origin.where, "the activity has no initial node; draw one");
  for (int node = 0; node < graph.vertices(); ++node) {
    const bool is_bar = graph.is(node, Kind::Join) || graph.is(node, Kind::Fork);
    waits.push_back(
        graph.incoming(node).size() > 1 &&
        (is_bar || (graph.is(node, Kind::State) && action_waits(graph, *this, node, remarks))));
    if (!is_bar || !waits.back() || action_waits(graph, *this, node, remarks)) continue;
    if (graph.is(node, Kind::Fork) && graph.outgoing(node).size() > 1) {
      waits.back() = false;
      continue;
    }
    remarks.warn(
        graph.vertex(node).origin.where,
        fmt::format("the join `{}` waits for flows that no fork runs side by side; if they "
                    "are alternatives, draw a merge",
                    graph.name(node)));
  }
  loose_end = find_loose_end(graph, *this);
}

}  // namespace sojourn::chart
