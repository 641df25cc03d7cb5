#pragma once

#include <vector>

#include "solver/model/model.h"
#include "solver/statespace/chart/hierarchy.h"
#include "solver/statespace/chart/remarks.h"

namespace sojourn::chart {

/// Whether a node of an activity puts a token on each of its edges, and not on one of them. An
/// action does unless an edge has a guard, a probability or a weight.
bool forks(const Model& model, const Hierarchy& graph, int node);

/// The initial node whose arrivals or population the timing or the export gives, else the first;
/// kNone if there is none.
int workload_node(const Model& model, const Statechart& named);

/// Whether the activity has neither arrivals nor a population.
bool runs_once(const Model& model, const Statechart& named);

/// How the nodes of an activity route tokens.
struct Flow {
  /// Reports what has no meaning as a flow of tokens.
  Flow(const Model& model, const Hierarchy& graph, Remarks& remarks);

  std::vector<int> starts;   ///< The nodes that get a token when a run begins.
  std::vector<bool> splits;  ///< By node; see forks().
  /// By node: it waits for a token on each incoming edge. An action does if they run side by side.
  std::vector<bool> waits;
  /// A node at which a run can end, or lose a token, while it has others; kNone if there is none.
  /// Runs can overlap only then, since tokens do not say which run they belong to.
  int loose_end = kNone;
};

}  // namespace sojourn::chart
