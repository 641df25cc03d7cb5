#pragma once

#include <functional>
#include <span>
#include <string>
#include <string_view>

#include "solver/statespace/tangible_graph.h"
#include "solver/study/analysis.h"

namespace sojourn {

/// Takes the next piece of a file.
using TextSink = std::function<void(std::string_view)>;

struct GraphFormat {
  std::string_view extension;
  /// Throws ModelError if the format cannot hold the graph.
  void (*write)(const System& system, const TangibleGraph& graph, const TextSink& sink,
                const Control& control);
};

/// The files that make up an export to this extension, in any case: DOT, Matrix Market, or for
/// `.tra` PRISM's transitions, states and labels. The first has the extension; none if it is
/// unknown.
std::span<const GraphFormat> graph_formats_for(std::string_view extension);

/// Solves for the probability of each tangible state, whatever the model's measures. Throws as
/// analyse() does, and ModelError if the model can only be simulated.
Analysis solve_states(Model model, Request request, const Control& control);

/// CSV with a row for each state and time, from what solve_states() gave for that system.
void write_state_probabilities(const System& system, const Analysis& analysis, const TextSink& sink,
                               const Control& control);

}  // namespace sojourn
