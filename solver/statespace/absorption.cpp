#include "solver/statespace/absorption.h"

#include <map>
#include <numeric>
#include <set>

namespace sojourn {
namespace {

struct CycleNode {
  std::map<std::uint32_t, double> out;  ///< To the other nodes that are not yet eliminated.
  std::set<std::uint32_t> in;
  double exit = 0;
  double leaving = 0;            ///< The pivot: all that does not come straight back.
  std::vector<Branch> arrivals;  ///< From the nodes that were left at its elimination.
};

void solve_cycle(std::span<const std::vector<Branch>> branches,
                 std::span<const std::uint32_t> members, std::span<double> visits,
                 const Control& control) {
  std::map<std::uint32_t, CycleNode> nodes;
  for (const std::uint32_t member : members) nodes[member];
  for (auto& [id, node] : nodes) {
    for (const Branch& branch : branches[id]) {
      const auto target = nodes.find(branch.target);
      if (target == nodes.end()) {
        node.exit += branch.probability;
      } else if (branch.target != id) {
        node.out[branch.target] += branch.probability;
        target->second.in.insert(id);
      }
    }
  }
  for (auto& [id, node] : nodes) {
    control.poll();
    node.leaving = node.exit;
    for (const auto& arc : node.out) node.leaving += arc.second;
    for (const auto& [target, probability] : node.out) {
      visits[target] += visits[id] * probability / node.leaving;
      nodes[target].in.erase(id);
    }
    for (const std::uint32_t source : node.in) {
      CycleNode& from = nodes[source];
      const double through = from.out.extract(id).mapped();
      node.arrivals.push_back({source, through});
      from.exit += through * node.exit / node.leaving;
      for (const auto& [target, probability] : node.out) {
        if (target == source) continue;
        from.out[target] += through * probability / node.leaving;
        nodes[target].in.insert(source);
      }
    }
    node.out.clear();
    node.in.clear();
  }
  for (auto entry = nodes.end(); entry != nodes.begin();) {
    --entry;
    double& count = visits[entry->first];
    for (const Branch& arrival : entry->second.arrivals)
      count += visits[arrival.target] * arrival.probability;
    count /= entry->second.leaving;
  }
}

}  // namespace

void count_visits(std::span<const std::vector<Branch>> branches, const Components& components,
                  std::span<double> visits, const Control& control) {
  std::vector<std::uint32_t> order(branches.size());
  std::iota(order.begin(), order.end(), 0U);
  std::ranges::sort(order, std::greater(), [&](std::uint32_t node) { return components.of[node]; });
  for (auto first = order.begin(); first != order.end();) {
    const std::uint32_t component = components.of[*first];
    const auto inside = [&](std::uint32_t node) { return components.of[node] == component; };
    const std::span<const std::uint32_t> members(first,
                                                 std::find_if_not(first, order.end(), inside));
    if (std::ranges::any_of(branches[*first], inside, &Branch::target)) {
      solve_cycle(branches, members, visits, control);
    }
    for (const std::uint32_t node : members) {
      for (const Branch& branch : branches[node]) {
        if (!inside(branch.target)) visits[branch.target] += visits[node] * branch.probability;
      }
    }
    first += std::ssize(members);
  }
}

}  // namespace sojourn
