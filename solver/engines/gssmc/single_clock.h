#pragma once

#include <optional>
#include <vector>

#include "solver/numerics/chain.h"
#include "solver/statespace/control.h"
#include "solver/statespace/tangible_graph.h"

namespace sojourn {

/// A graph with at most one clock at a time, whose delays are small multiples of one unit. A node
/// is a state with the delay of its clock. Nodes are numbered breadth first.
struct SingleClock {
  struct Node {
    StateId state = 0;
    EventId event = 0;
    std::uint32_t units = 0;  ///< Of the delay; 0 if no clock runs.
  };

  double unit = 0;
  std::uint32_t most_units = 0;
  std::vector<Node> nodes;
  Vector initial;
  SparseRows within;    ///< The rates of events that leave a running clock alone.
  SparseRows changing;  ///< The other rates, after which a clock is new or none runs.
  SparseRows fired;     ///< The probabilities when the clock runs out.
  /// For each node: one more than the highest that it, or one before it, leads to.
  std::vector<std::uint32_t> reach;

  /// The exponential events among the first nodes. The changing ones are exits if `stop_at_change`.
  [[nodiscard]] Chain chain(std::size_t size, bool stop_at_change) const;
};

/// Gives nothing for more clocks, or for delays that need a finer unit.
std::optional<SingleClock> sort_single_clock(const TangibleGraph& graph, const Control& control);

}  // namespace sojourn
