#pragma once

#include <algorithm>
#include <cstdint>
#include <limits>
#include <span>
#include <vector>

namespace sojourn {

/// The strongly connected components of the part of a graph that is reachable from some roots.
struct Components {
  static constexpr std::uint32_t kUnreached = std::numeric_limits<std::uint32_t>::max();
  static constexpr std::uint32_t kTransient = kUnreached - 1;

  /// Each node's component. Arcs between components go from higher numbers to lower.
  std::vector<std::uint32_t> of;
  /// For each component, whether no arc leaves it.
  std::vector<bool> closed;

  [[nodiscard]] std::size_t closed_count() const;
  /// For each node: the number of its component among the closed ones, kTransient or kUnreached.
  [[nodiscard]] std::vector<std::uint32_t> closed_classes() const;
};

/// Tarjan's algorithm, without recursion. `successors(node, visit)` calls `visit(target)` for each
/// arc of the node, and is called once for each node reached.
template <typename Successors>
Components find_components(std::size_t nodes, std::span<const std::uint32_t> roots,
                           const Successors& successors) {
  struct Call {
    std::uint32_t node;
    std::uint32_t low;
    std::size_t first_pending;
    bool leaks;
  };
  Components result{std::vector(nodes, Components::kUnreached), {}};
  std::vector<std::uint32_t> order(nodes, 0);
  std::vector<std::uint32_t> open;
  std::vector<std::uint32_t> pending;
  std::vector<Call> calls;
  std::uint32_t visited = 0;

  const auto enter = [&](std::uint32_t node) {
    order[node] = ++visited;
    open.push_back(node);
    calls.push_back({node, visited, pending.size(), false});
    successors(node, [&](std::uint32_t target) {
      Call& call = calls.back();
      if (order[target] == 0) {
        pending.push_back(target);
      } else if (result.of[target] == Components::kUnreached) {
        call.low = std::min(call.low, order[target]);
      } else {
        call.leaks = true;
      }
    });
  };
  const auto leave = [&] {
    const Call done = calls.back();
    calls.pop_back();
    const bool is_root = done.low == order[done.node];
    if (is_root) {
      for (bool last = false; !last; open.pop_back()) {
        result.of[open.back()] = static_cast<std::uint32_t>(result.closed.size());
        last = open.back() == done.node;
      }
      result.closed.push_back(!done.leaks);
    }
    if (calls.empty()) return;
    calls.back().low = std::min(calls.back().low, done.low);
    calls.back().leaks |= is_root || done.leaks;
  };

  for (const std::uint32_t root : roots) {
    if (order[root] == 0) enter(root);
    while (!calls.empty()) {
      if (pending.size() == calls.back().first_pending) {
        leave();
        continue;
      }
      const std::uint32_t target = pending.back();
      pending.pop_back();
      if (order[target] == 0) {
        enter(target);
      } else if (result.of[target] != Components::kUnreached) {
        calls.back().leaks = true;
      }
    }
  }
  return result;
}

}  // namespace sojourn
