#include "solver/engines/engine.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <optional>
#include <set>

#include "solver/engines/clock_sets.h"
#include "solver/engines/ctmc/steady.h"
#include "solver/engines/ctmc/transient.h"
#include "solver/engines/gssmc/gssmc.h"
#include "solver/engines/mrgp/regenerative.h"
#include "solver/engines/numerical.h"
#include "solver/engines/sim/simulator.h"
#include "solver/expression/names.h"

namespace sojourn {
namespace {

/// Why an engine does not apply.
using Obstacle = std::optional<Diagnostic>;

Obstacle name_events(const Problem& problem, const std::set<EventId>& events, std::string_view one,
                     std::string_view many) {
  if (events.empty()) return std::nullopt;
  std::vector<std::string> names;
  names.reserve(events.size());
  for (const EventId event : events) names.push_back(problem.system.events()[event].name);
  return Diagnostic{problem.system.events()[*events.begin()].where,
                    fmt::format("{} {}", list_names(names), names.size() == 1 ? one : many)};
}

Obstacle general_events(const Problem& problem) {
  std::set<EventId> general;
  for (const EventId event : problem.system.clocked_events()) {
    if (problem.system.events()[event].timing == Timing::General) general.insert(event);
  }
  return name_events(problem, general, "has a general distribution", "have general distributions");
}

/// Age memory makes no difference to a constant delay whose clocks are never cut short.
Obstacle resuming_events(const Problem& problem) {
  const std::vector<TimedEvent>& events = problem.system.events();
  if (std::ranges::none_of(events, &TimedEvent::resumes)) return std::nullopt;
  std::set<EventId> resuming;
  for (const EventId event : problem.system.clocked_events()) {
    if (events[event].resumes && !events[event].value.is_constant()) resuming.insert(event);
  }
  for (const ClockChange& change : problem.graph().clock_changes) {
    for (const ClockChange::Cut& cut : change.cuts) {
      if (events[cut.event].resumes) resuming.insert(cut.event);
    }
  }
  return name_events(problem, resuming, "has age memory (RESUME)", "have age memory (RESUME)");
}

/// What no numerical engine can do.
Obstacle beyond_graphs(const Problem& problem) {
  if (Obstacle general = general_events(problem)) return general;
  return resuming_events(problem);
}

Obstacle any_clock(const Problem& problem) {
  if (Obstacle beyond = beyond_graphs(problem)) return beyond;
  std::set<EventId> deterministic;
  for (const ArcLabel& label : problem.graph().labels) {
    if (label.rate == 0) deterministic.insert(label.event);
  }
  return name_events(problem, deterministic, "is deterministic", "are deterministic");
}

Obstacle overlap_or_time(const Problem& problem) {
  if (Obstacle beyond = beyond_graphs(problem)) return beyond;
  const TangibleGraph& graph = problem.graph();
  if (graph.concurrent_clocks > 1) {
    return Diagnostic{graph.events[graph.concurrent_events.front()].where, describe_overlap(graph)};
  }
  if (problem.times.empty()) return std::nullopt;
  Diagnostic obstacle = any_clock(problem).value_or(Diagnostic{});
  obstacle.message += obstacle.message.empty() ? "a time is asked for" : " and a time is asked for";
  return obstacle;
}

Solution run_ctmc(const Problem& problem) {
  return solve_numerically(problem,
                           {ctmc_steady, [](const Task& task, std::span<const double> times) {
                              return ctmc_transient(task, times);
                            }});
}

Solution run_mrgp(const Problem& problem) {
  return solve_numerically(problem, {mrgp_steady, {}});
}

Solution run_gssmc(const Problem& problem) {
  return solve_numerically(problem, {gssmc_steady, gssmc_transient});
}

struct Engine {
  std::string_view name;
  Obstacle (*obstacle)(const Problem&);
  Solution (*run)(const Problem&);
  bool is_numerical = true;
};

/// Cheapest first.
constexpr std::array kEngines = {
    Engine{"ctmc", any_clock, run_ctmc},
    Engine{"mrgp", overlap_or_time, run_mrgp},
    Engine{"gssmc", beyond_graphs, run_gssmc},
    Engine{"sim", nullptr, simulate, false},
};

Obstacle obstacle_to(const Engine& engine, const Problem& problem) {
  return engine.obstacle != nullptr ? engine.obstacle(problem) : std::nullopt;
}

Solution run(const Engine& engine, const Problem& problem, std::string reason) {
  Solution solution = engine.run(problem);
  solution.engine = engine.name;
  solution.reason = std::move(reason);
  return solution;
}

Solution run_cheapest(const Problem& problem) {
  std::string because = "every delay is exponential";
  for (const Engine& engine : kEngines) {
    if (const Obstacle obstacle = obstacle_to(engine, problem)) {
      because = obstacle->message;
      continue;
    }
    Solution solution = run(engine, problem, fmt::format("Chosen because {}.", because));
    if (!engine.is_numerical) {
      solution.warnings.push_back(fmt::format("the model was simulated, because {}", because));
    }
    return solution;
  }
  throw ModelError({}, "no engine applies: " + because);
}

}  // namespace

std::vector<std::string> engine_names() {
  std::vector<std::string> names;
  names.reserve(kEngines.size());
  for (const Engine& engine : kEngines) names.emplace_back(engine.name);
  return names;
}

Solution solve(const Problem& problem) {
  const std::string& name = problem.options.engine;
  if (name == "auto") return run_cheapest(problem);
  const auto* engine = std::ranges::find(kEngines, name, &Engine::name);
  if (engine == kEngines.end()) {
    throw UsageError(fmt::format("there is no engine `{}`; there are `auto`, {}", name,
                                 list_names(engine_names())));
  }
  if (const Obstacle obstacle = obstacle_to(*engine, problem)) {
    const auto* fitting = std::find_if(
        engine, kEngines.end(), [&](const Engine& other) { return !obstacle_to(other, problem); });
    throw ModelError(
        obstacle->where,
        fmt::format(
            "the {} engine does not apply: {}{}", name, obstacle->message,
            fitting != kEngines.end() ? fmt::format("; use {} or auto", fitting->name) : ""));
  }
  return run(*engine, problem, "Chosen by request.");
}

}  // namespace sojourn
