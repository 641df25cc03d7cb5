#include "solver/study/analysis.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <new>

#include "solver/engines/engine.h"
#include "solver/expression/fault_list.h"
#include "solver/expression/names.h"
#include "solver/statespace/graph_cache.h"
#include "solver/study/balance.h"
#include "solver/study/comparison.h"
#include "solver/study/phases.h"
#include "solver/study/study_check.h"

namespace sojourn {
namespace {

void check_request(const Request& request) {
  const SolveOptions& options = request.solve;
  if (options.tolerance && !(*options.tolerance > 0 && *options.tolerance < 1)) {
    throw UsageError("the tolerance is a relative error: it must lie between 0 and 1");
  }
  if (!(options.floor >= 0 && std::isfinite(options.floor)))
    throw UsageError("the floor must not be negative");
  if (!(options.time_limit > 0)) throw UsageError("the time limit must be positive");
  for (const double time : request.times) {
    if (!(time >= 0 && std::isfinite(time)))
      throw UsageError(fmt::format("{} is no time: times run from 0 up", time));
  }
}

void add_once(std::vector<std::string>& list, const std::string& entry) {
  if (std::ranges::find(list, entry) == list.end()) list.push_back(entry);
}

void warn_of_undefined(const Measures& measures, Analysis& analysis) {
  for (const Result& result : analysis.results) {
    for (std::size_t i = 0; i < measures.size(); ++i) {
      if (result.measures[i].estimate.status != Estimate::Status::Undefined) continue;
      const bool accumulates =
          !result.time && std::ranges::any_of(measures.terms_of(i), [&](std::size_t term) {
            return measures.terms()[term].kind == Term::Kind::Accumulated;
          });
      add_once(
          analysis.warnings,
          fmt::format(
              fmt::runtime(accumulates ? "`{}` accumulates over time, so it has no value in steady "
                                         "state; ask for a time"
                                       : "`{}` has no value where it divides by zero or the like"),
              measures.name(i)));
    }
  }
}

void require_convergence(const Analysis& analysis, const std::string& shortfall) {
  std::vector<std::string> missed;
  double worst = 0;
  for (const Result& result : analysis.results) {
    std::vector<MeasureResult> all = result.measures;
    all.insert(all.end(), result.balances.begin(), result.balances.end());
    for (const auto& [name, estimate] : all) {
      if (estimate.status != Estimate::Status::NotConverged) continue;
      add_once(missed, name);
      const double relative = estimate.error / std::abs(estimate.value);
      worst = relative >= 0 ? std::max(worst, relative) : INFINITY;
    }
  }
  if (missed.empty()) return;
  std::string message =
      fmt::format("{} did not reach the tolerance: {}", list_names(missed),
                  shortfall.empty() ? "rounding errors are too large, as in a small difference of "
                                      "large numbers"
                                    : shortfall);
  if (!message.ends_with('.')) message += '.';
  if (worst < 0.1) {
    message += fmt::format(" The relative error reached is {:.1e}; --tolerance {:g} accepts it.",
                           worst, std::pow(10.0, std::ceil(std::log10(worst))));
  }
  throw NotConverged(message, analysis);
}

RoughAnalysis solve_once(const Model& model, const Request& request, const Control& control,
                         GraphCache* cache) {
  const std::unique_ptr<System> system =
      expand_phases(compile_system(model, request.set), request.solve, request.explore, control);
  const Measures measures(*system);
  std::shared_ptr<const TangibleGraph> graph;
  const auto get_graph = [&]() -> const TangibleGraph& {
    if (!graph) {
      graph = cache != nullptr
                  ? cache->graph(*system, request.explore, control)
                  : std::make_shared<TangibleGraph>(explore(*system, request.explore, control));
    }
    return *graph;
  };
  std::vector<double> times = request.times;
  std::ranges::sort(times);
  times.erase(std::unique(times.begin(), times.end()), times.end());
  SolveOptions options = request.solve;
  options.keep_states |= request.keep_states;
  const Solution solution =
      solve({*system, measures, get_graph, request.explore.start, times, options, control});

  Analysis analysis;
  if (options.keep_states) analysis.graph = graph;
  for (const Diagnostic& warning : system->warnings())
    analysis.warnings.push_back(to_string({warning.where, warning.message}));
  for (const std::string& warning : solution.warnings) add_once(analysis.warnings, warning);
  if (measures.size() == 0 && !options.keep_states)
    analysis.warnings.emplace_back(
        "the model has no measure; add one, such as MEASURE Length E{Queue};");
  const auto add_result = [&](std::optional<double> time, std::size_t row) {
    Result result{request.set, time, solution.engine, solution.reason, solution.method, {}, {}};
    if (graph) result.states = graph->size();
    if (analysis.graph) result.state_probabilities = solution.state_probabilities[row];
    for (std::size_t i = 0; i < measures.size(); ++i)
      result.measures.push_back({measures.name(i), solution.estimates[row][i]});
    analysis.results.push_back(std::move(result));
  };
  if (times.empty()) add_result(std::nullopt, 0);
  for (const double time : request.times) {
    add_result(time,
               static_cast<std::size_t>(std::ranges::lower_bound(times, time) - times.begin()));
  }
  warn_of_undefined(measures, analysis);
  forget_phases(*system, request.explore, control, analysis);
  return {std::move(analysis), solution.shortfall};
}

RoughAnalysis solve_plain(const Model& model, const Request& request, const Control& control,
                          GraphCache* cache) {
  if (model.balances.empty()) return solve_once(model, request, control, cache);
  GraphCache own;
  return solve_balanced(model, request, control,
                        [&](const Model& with, const Request& at, const Control& inner) {
                          return solve_once(with, at, inner, cache != nullptr ? cache : &own);
                        });
}

RoughAnalysis solve_roughly(const Model& model, const Request& request, const Control& control,
                            GraphCache* cache) {
  if (!Comparisons::may_occur_in(model)) return solve_plain(model, request, control, cache);
  GraphCache own;
  return Comparisons(compile_system(model, request.set)->scope())
      .solve(request, control, cache != nullptr ? *cache : own, solve_plain);
}

}  // namespace

Analysis analyse(const Model& model, const Request& request, const Control& control,
                 GraphCache* cache) {
  try {
    check_request(request);
    RoughAnalysis rough = solve_roughly(model, request, control, cache);
    require_convergence(rough.analysis, rough.shortfall);
    return std::move(rough.analysis);
  } catch (const std::bad_alloc&) {
    throw LimitError("memory ran out; make the model smaller, or simulate it (--engine sim)");
  }
}

std::vector<Diagnostic> check_model(const Model& model, const Settings& set) {
  std::vector<Diagnostic> problems;
  try {
    const std::unique_ptr<System> system = compile_system(model, set);
    problems = system->warnings();
    if (Comparisons::may_occur_in(model)) {
      const Comparisons comparisons(system->scope());
      const Measures measures(*compile_system(comparisons.plain_model(), set));
    } else {
      const Measures measures(*system);
    }
    // A function that nothing calls has not been read yet.
    FaultList faults;
    for (const Function& function : model.functions)
      faults.attempt([&] { parse_formula(function.body); });
    for (const Balance& balance : model.balances) {
      faults.attempt([&] {
        std::vector<Term> terms;
        static_cast<void>(system->scope().measure({balance.name, balance.value, {}}, terms));
      });
    }
    faults.throw_if_any();
    for (Diagnostic& warning : check_studies(system->scope()))
      problems.push_back(std::move(warning));
  } catch (const ModelError& error) {
    problems.insert(problems.begin(), error.diagnostics().begin(), error.diagnostics().end());
  }
  return problems;
}

}  // namespace sojourn
