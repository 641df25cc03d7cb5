#include "solver/engines/ctmc/steady.h"

#include <fmt/core.h>

#include "solver/engines/ctmc/round_history.h"
#include "solver/numerics/aggregation/aggregation.h"
#include "solver/numerics/elimination.h"
#include "solver/numerics/long_run.h"
#include "solver/statespace/memory.h"

namespace sojourn {
namespace {

void require_memory(const TangibleGraph& graph, double bytes) {
  if (fits_in_memory(bytes)) return;
  throw LimitError(
      fmt::format("solving {} states needs about {} of memory, and {} are free; make the "
                  "model smaller, or simulate it (--engine sim)",
                  graph.size(), format_bytes(bytes), format_bytes(available_memory())));
}

/// `Solver` is a Stationary or a LongRun. `possible` is as in Rewards::observe().
template <typename Solver>
Findings converge(Solver& solver, const Task& task, const Occupation* possible) {
  const Rewards& rewards = task.rewards;
  RoundHistory history;
  std::string shortfall;
  const auto observe = [&] {
    const bool is_exact = solver.is_exact();
    Evidence evidence = rewards.observe(OccupationView(solver.distribution()),
                                        elimination_error(is_exact ? task.graph.size() : 1000),
                                        is_exact ? 1e-290 : 1e-100, possible);
    if (!is_exact) history.add_errors(evidence);
    return evidence;
  };
  while (!solver.is_exact()) {
    std::optional<double> gain;
    if (history.is_convincing() && task.excess(history.evidence()) <= 1) {
      gain = solver.audit();
      if (!gain) {
        Evidence evidence = observe();
        if (task.excess(evidence) <= 1) return {{std::move(evidence)}, solver.method(), {}};
      }
    }
    if (!gain && task.deadline.left() > 0) gain = solver.improve();
    if (!gain) {
      shortfall = task.deadline.left() > 0
                      ? "the iteration stalled, and the chain is too large to eliminate"
                      : "the time limit was reached (--time-limit)";
      gain = solver.audit();
    }
    if (gain) history.add(rewards.rates(OccupationView(solver.distribution())), *gain);
    if (!shortfall.empty()) break;
  }
  return {{observe()}, solver.method(), shortfall};
}

/// None if the chain is reducible.
std::optional<Findings> iterate_irreducible(const Task& task, Vector* distribution) {
  const TangibleGraph& graph = task.graph;
  Inflows inflows = exponential_inflows(graph, task.control);
  // Every state is reached from an initial one.
  const auto is_recurrent = [&](const InitialState& initial) {
    return inflows.all_lead_to(initial.state, task.control);
  };
  constexpr std::size_t kMostStarts = 8;
  if (graph.size() == 1 || graph.initial.size() > kMostStarts ||
      !std::ranges::all_of(graph.initial, is_recurrent))
    return std::nullopt;
  Stationary stationary(std::move(inflows),
                        graph.last_solution ? std::exchange(*graph.last_solution, {}) : Vector(),
                        task.control);
  const Findings findings = converge(stationary, task, nullptr);
  const std::span<const double> x = stationary.distribution();
  if (graph.last_solution && findings.shortfall.empty())
    graph.last_solution->assign(x.begin(), x.end());
  if (distribution != nullptr) {
    distribution->assign(x.begin(), x.end());
    scale(*distribution, 1 / sum(x));
  }
  return findings;
}

}  // namespace

Chain exponential_chain(const TangibleGraph& graph) {
  constexpr double kBytesPerArc = 40;
  constexpr double kBytesPerState = 150;
  require_memory(graph, kBytesPerArc * static_cast<double>(graph.arcs.size()) +
                            kBytesPerState * static_cast<double>(graph.size()));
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

Inflows exponential_inflows(const TangibleGraph& graph, const Control& control) {
  const double bytes_per_arc =
      static_cast<double>(graph.arcs.bytes()) / static_cast<double>(graph.arcs.size() + 1);
  require_memory(graph, Aggregation::bytes_needed(graph.size(), graph.arcs.size(), bytes_per_arc));
  return Inflows::of(graph, control);
}

bool may_eliminate(const TangibleGraph& graph, double budget) {
  constexpr double kMostSaved = 20;
  constexpr double kOrderingCost = 3000;
  const double arcs = static_cast<double>(graph.arcs.size());
  if (kOrderingCost * arcs <= budget) return true;
  const std::size_t stride = 1 + graph.size() / 4096;
  double operations = 0;
  std::size_t frontier = 0;
  for (std::size_t state = 0; state < graph.size(); state += stride) {
    for (const GraphArc& arc : graph.arcs_of(state))
      frontier = std::max<std::size_t>(frontier, arc.target);
    const auto width = static_cast<double>(frontier - std::min(frontier, state));
    operations += static_cast<double>(stride) * width * width;
  }
  return operations < (kOrderingCost * arcs <= 10 * budget ? kMostSaved : 1) * budget;
}

Vector initial_distribution(const TangibleGraph& graph) {
  Vector distribution(graph.size());
  for (const InitialState& initial : graph.initial)
    distribution[initial.state] += initial.probability;
  return distribution;
}

Findings solve_ctmc_steady(const Task& task, double direct_budget, Vector* distribution) {
  const TangibleGraph& graph = task.graph;
  task.control.report({fmt::format("Solving {} equations", graph.size()), {}});
  const bool is_exponential = std::ranges::all_of(
      graph.labels, [](const ArcLabel& label) { return label.rate * label.probability > 0; });
  if (is_exponential && !may_eliminate(graph, direct_budget)) {
    if (std::optional<Findings> findings = iterate_irreducible(task, distribution))
      return *findings;
  }
  LongRun long_run(exponential_chain(graph), initial_distribution(graph), direct_budget,
                   task.control);
  Occupation possible{Vector(graph.size()), {}};
  for (const std::vector<std::uint32_t>& members : long_run.classes()) {
    for (const std::uint32_t state : members) possible.time[state] = 1;
  }
  Findings findings = converge(long_run, task, &possible);
  if (distribution != nullptr) *distribution = long_run.distribution();
  return findings;
}

Findings ctmc_steady(const Task& task) {
  return solve_ctmc_steady(task, default_direct_budget(task.graph.arcs.size()));
}

}  // namespace sojourn
