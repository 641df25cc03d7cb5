#include "solver/engines/ctmc/steady.h"

#include <fmt/core.h>

#include "solver/numerics/elimination.h"
#include "solver/numerics/long_run.h"
#include "solver/statespace/memory.h"

namespace sojourn {
namespace {

void require_memory(const TangibleGraph& graph) {
  constexpr double kBytesPerArc = 56;
  constexpr double kBytesPerState = 200;
  const double bytes = kBytesPerArc * static_cast<double>(graph.arcs.size()) +
                       kBytesPerState * static_cast<double>(graph.size());
  if (fits_in_memory(bytes)) return;
  throw LimitError(
      fmt::format("solving {} states needs about {} of memory, and {} are free; make the "
                  "model smaller, or simulate it (--engine sim)",
                  graph.size(), format_bytes(bytes), format_bytes(available_memory())));
}

}  // namespace

Chain exponential_chain(const TangibleGraph& graph) {
  require_memory(graph);
  Chain chain;
  chain.rates.column.reserve(graph.arcs.size());
  chain.rates.value.reserve(graph.arcs.size());
  for (std::size_t state = 0; state < graph.size(); ++state) {
    for (const GraphArc& arc : graph.arcs_of(state)) {
      const ArcLabel& label = graph.labels[arc.label];
      if (label.rate > 0) chain.add(arc.target, label.rate * label.probability);
    }
    chain.end_state();
  }
  return chain;
}

Vector initial_distribution(const TangibleGraph& graph) {
  Vector distribution(graph.size());
  for (const InitialState& initial : graph.initial)
    distribution[initial.state] += initial.probability;
  return distribution;
}

CtmcSteadyState solve_ctmc_steady(const Task& task, double direct_budget) {
  const TangibleGraph& graph = task.graph;
  task.control.report({fmt::format("Solving {} equations", graph.size()), {}});
  LongRun long_run(exponential_chain(graph), initial_distribution(graph), direct_budget,
                   task.control);
  Occupation possible{Vector(graph.size()), {}};
  for (const std::vector<std::uint32_t>& members : long_run.classes()) {
    for (const std::uint32_t state : members) possible.time[state] = 1;
  }
  for (;;) {
    const bool is_exact = long_run.is_exact();
    Occupation occupation{long_run.distribution(), {}};
    Evidence evidence =
        task.rewards.observe(occupation, elimination_error(is_exact ? graph.size() : 1000),
                             is_exact ? 1e-290 : 1e-100, &possible);
    if (!is_exact) evidence.add_rival(task.rewards.rates({long_run.rival(), {}}));
    if (!long_run.is_trusted()) evidence.distrust();
    std::string shortfall;
    if (!is_exact && !(task.excess(evidence) <= 1)) {
      if (task.deadline.left() > 0 && long_run.improve()) continue;
      shortfall = task.deadline.left() > 0
                      ? "the iteration stalled, and the chain is too large to eliminate"
                      : "the time limit was reached (--time-limit)";
    }
    return {{{std::move(evidence)},
             is_exact ? "GTH elimination" : "GMRES with multilevel aggregation",
             shortfall},
            std::move(occupation.time)};
  }
}

Findings ctmc_steady(const Task& task) {
  return solve_ctmc_steady(task, default_direct_budget(task.graph.arcs.size())).findings;
}

}  // namespace sojourn
