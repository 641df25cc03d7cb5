#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "solver/statespace/chart/commands.h"
#include "solver/statespace/chart/flow.h"

namespace sojourn::chart {

/// What the slots of an activity's state hold. First come the tokens in each node, then those that
/// are leaving it, those that wait there for their partition, and those on each edge into a join.
struct ActivitySlots {
  /// Throws ModelError if a parameter or a variable has the name of a node.
  ActivitySlots(const Statechart& activity, const Model& model);

  [[nodiscard]] int leaving(int node) const { return nodes + node; }
  [[nodiscard]] int waiting(int node) const { return 2 * nodes + node; }
  [[nodiscard]] int on_edge(int edge) const { return 3 * nodes + edge; }

  int nodes = 0;
  int lanes = 0;    ///< The first partition's busy servers. All slots before `running` are tokens.
  int running = 0;  ///< The runs under way.
  int completed = 0;  ///< 1 once the only run has ended.
  int variables = 0;
  std::vector<std::string> slot_names;
  StateNames names;
};

/// An activity with its timing, compiled. The chart and the model must outlive it.
struct ActivityPlan {
  static constexpr EventId kNoEvent = ~EventId{0};

  struct Node {
    /// The end of an action, or a token's end at any node that nothing leaves.
    EventId event = kNoEvent;
    EventId admission = kNoEvent;  ///< A waiting token gets a server of the partition.
    int lane = kNone;              ///< Only for an action that takes time.
    Commands entry;
    Commands exit;
  };
  struct Edge {
    EventId event = kNoEvent;  ///< The edges of a fork share one.
    Program guard{1};
    std::optional<Program> probability;
    Commands effect;
  };

  /// Throws ModelError with all the faults found.
  ActivityPlan(const Statechart& activity, ActivitySlots layout, const Scope& scope,
               MissingTiming missing, Remarks& remarks);

  [[nodiscard]] bool repeats() const { return arrival != kNoEvent; }

  Hierarchy graph;
  Flow flow;
  ActivitySlots slots;
  std::vector<TimedEvent> events;
  std::vector<Node> nodes;
  std::vector<Edge> edges;
  std::vector<std::int32_t> servers;  ///< By partition.
  std::vector<std::int32_t> initial_values;

  int source = kNone;          ///< The initial node that has the workload.
  EventId arrival = kNoEvent;  ///< Begins a run; there is none for a single run.
  EventId completion = kNoEvent;
  bool is_closed = false;
  std::int32_t most_runs = 1;  ///< The population, or the limit.
};

/// Puts an action on each edge that takes time.
void time_edges(Statechart& activity, const Model& model, Remarks& remarks);

}  // namespace sojourn::chart
