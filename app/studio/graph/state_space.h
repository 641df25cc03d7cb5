#pragma once

#include <memory>
#include <string>
#include <vector>

#include "app/studio/play/compiled_model.h"
#include "solver/statespace/tangible_graph.h"

namespace sojourn {

/// A model's tangible states, with their probabilities once these are known.
struct StateSpace {
  std::shared_ptr<const CompiledModel> compiled;
  std::shared_ptr<const TangibleGraph> graph;
  std::vector<Estimate> probabilities = {};
  std::string shortfall = {};  ///< Why they missed the tolerance, if they did.

  [[nodiscard]] std::string describe(StateId state) const;
  /// The states that meet a condition such as `Queue > 3`, or `Queue = 3, Busy = 1` as describe()
  /// writes it; all for an empty one. Throws ModelError if it cannot be read.
  [[nodiscard]] std::vector<StateId> find(const std::string& condition, bool likeliest_first,
                                          const Control& control) const;
};

/// Some states, and the steps among them.
struct Subgraph {
  struct Edge {
    std::size_t from = 0;  ///< Into `states`.
    std::size_t to = 0;
    std::string events;
  };
  std::vector<StateId> states;
  std::vector<Edge> edges;
  bool is_whole = false;
  std::size_t neighbours_left_out = 0;
};

/// The whole graph if it is small enough to draw; else a state with its steps in and out.
Subgraph subgraph_around(const TangibleGraph& graph, StateId centre, const Control& control);

}  // namespace sojourn
