#include "solver/study/balance.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "solver/expression/names.h"
#include "solver/statespace/system.h"
#include "solver/study/fixed_point.h"

namespace sojourn {
namespace {

using Probe = FixedPointProblem::Probe;

/// Calls `visit` for each measure's estimate, then for each state's; gives the first count.
template <typename AnyAnalysis, typename Visit>
std::size_t visit_estimates(AnyAnalysis& analysis, const Visit& visit) {
  std::size_t measures = 0;
  for (auto& result : analysis.results) {
    for (auto& measure : result.measures) visit(measure.estimate);
    measures += result.measures.size();
  }
  for (auto& result : analysis.results) {
    for (auto& state : result.state_probabilities) visit(state);
  }
  return measures;
}

class Balancer {
 public:
  Balancer(const Model& model, const Request& request, const Control& control,
           const SolveOnce& solve_once)
      : model_(model),
        measures_(model.measures.size()),
        request_(request),
        control_(control),
        solve_once_(solve_once) {
    for (const Balance& balance : model.balances) {
      if (std::ranges::count(request.set, balance.name, &Setting::name) > 0) {
        warnings_.push_back(fmt::format("`{}` is set, so its BALANCE is not sought", balance.name));
        continue;
      }
      free_.push_back(&balance);
      model_.measures.push_back({kPrefix + balance.name, balance.value, balance.origin});
    }
  }

  RoughAnalysis run() {
    RoughAnalysis rough = free_.empty() ? solve_once_(model_, request_, control_) : find_all();
    std::vector<std::string>& warnings = rough.analysis.warnings;
    std::erase_if(warnings, [](const std::string& text) { return text.find(kPrefix) == 1; });
    warnings.insert(warnings.end(), warnings_.begin(), warnings_.end());
    return rough;
  }

 private:
  static constexpr const char* kPrefix = "BALANCE ";

  [[nodiscard]] bool accumulates() const {
    const std::unique_ptr<System> system = compile_system(model_, request_.set);
    std::vector<Term> terms;
    for (std::size_t i = measures_; i < model_.measures.size(); ++i)
      static_cast<void>(system->scope().measure(model_.measures[i], terms));
    return std::ranges::count(terms, Term::Kind::Accumulated, &Term::kind) > 0;
  }

  RoughAnalysis find_all() {
    if (const auto values = find_by_arithmetic()) {
      if (std::optional<RoughAnalysis> rough = solve_at(*values)) return std::move(*rough);
    }
    if (request_.times.empty()) return find();
    if (!accumulates()) {
      warnings_.emplace_back("BALANCE holds in steady state; every time is solved with that value");
      return find();
    }
    warnings_.emplace_back("BALANCE uses A{}, so it is sought anew for each time");
    is_timed_ = true;
    RoughAnalysis all;
    for (const double time : std::vector(request_.times)) {
      request_.times = {time};
      RoughAnalysis one = find();
      one.analysis.results.insert(one.analysis.results.begin(), all.analysis.results.begin(),
                                  all.analysis.results.end());
      all.analysis = std::move(one.analysis);
      if (!one.shortfall.empty()) all.shortfall = one.shortfall;
    }
    return all;
  }

  [[nodiscard]] FixedPointProblem posed() const {
    FixedPointProblem problem;
    problem.deadline = Deadline(request_.solve.time_limit);
    const Settings starts = Scope(model_, request_.set, {}).balances();
    for (const Balance* balance : free_) {
      problem.names.push_back(balance->name);
      problem.start.push_back(std::ranges::find(starts, balance->name, &Setting::name)->value);
    }
    return problem;
  }

  [[nodiscard]] Settings settings_at(const std::vector<double>& x) const {
    Settings set = request_.set;
    for (std::size_t i = 0; i < x.size(); ++i) set.push_back({free_[i]->name, x[i]});
    return set;
  }

  /// The balances to twelve digits, if none needs a solution of the model. Whatever goes wrong is
  /// left to the general search, which explains it.
  [[nodiscard]] std::optional<std::vector<Estimate>> find_by_arithmetic() const {
    constexpr double kDigits = 1e-12;
    FixedPointProblem problem = posed();
    problem.tolerance = kDigits;
    problem.probe = [this](const std::vector<double>& x, double /*tolerance*/, bool /*outputs*/) {
      return evaluate(x);
    };
    try {
      problem.first = evaluate(problem.start);
      FixedPoint found = find_fixed_point(problem);
      const auto is_sharp = [](const Estimate& x) {
        return x.error <= kDigits * std::abs(x.value);
      };
      if (found.is_repelling || !std::ranges::all_of(found.values, is_sharp)) return std::nullopt;
      return std::move(found.values);
    } catch (const ModelError&) {
      return std::nullopt;
    } catch (const LimitError&) {
      return std::nullopt;
    }
  }

  [[nodiscard]] Probe evaluate(const std::vector<double>& x) const {
    constexpr double kRounding = 8 * std::numeric_limits<double>::epsilon();
    control_.poll();
    const std::unique_ptr<System> system = compile_system(model_, settings_at(x));
    Probe found;
    for (std::size_t i = measures_; i < model_.measures.size(); ++i) {
      std::vector<Term> terms;
      const Tree tree = system->scope().measure(model_.measures[i], terms);
      if (!terms.empty() || !std::isfinite(tree.value))
        throw ModelError(model_.measures[i].value.where, "arithmetic gives it no value");
      found.images.push_back(Estimate::judge(tree.value, kRounding * std::abs(tree.value), 1, 0));
    }
    return found;
  }

  [[nodiscard]] RoughAnalysis solve_for(const std::vector<double>& x,
                                        std::optional<double> tolerance) const {
    Request request = request_;
    request.set = settings_at(x);
    request.solve.tolerance = tolerance;
    RoughAnalysis rough = solve_once_(model_, request, control_);
    for (Result& result : rough.analysis.results) result.measures.resize(measures_);
    return rough;
  }

  /// The measures at balances that are already known. Their errors are so small that a rough
  /// solution a step away tells each slope well enough. Gives nothing if it does not.
  [[nodiscard]] std::optional<RoughAnalysis> solve_at(const std::vector<Estimate>& values) const {
    constexpr double kStep = 1e-2;
    constexpr double kRoughTolerance = 0.1;
    std::vector<double> x;
    x.reserve(values.size());
    for (const Estimate& value : values) x.push_back(value.value);
    RoughAnalysis rough = solve_for(x, request_.solve.tolerance);
    std::vector<Estimate> here;
    visit_estimates(rough.analysis, [&](const Estimate& estimate) { here.push_back(estimate); });

    std::vector<double> added(here.size());
    for (std::size_t i = 0; i < x.size(); ++i) {
      if (values[i].error == 0) continue;
      std::vector<double> moved = x;
      moved[i] *= 1 - kStep;
      std::vector<Estimate> there;
      try {
        const RoughAnalysis other =
            solve_for(moved, std::max(kRoughTolerance, request_.solve.tolerance.value_or(0)));
        visit_estimates(other.analysis, [&](const Estimate& each) { there.push_back(each); });
      } catch (const ModelError&) {
        return std::nullopt;
      }
      if (there.size() != here.size()) return std::nullopt;
      for (std::size_t k = 0; k < here.size(); ++k) {
        if (!here[k].has_value()) continue;
        if (!there[k].has_value()) return std::nullopt;
        const double rise =
            std::abs(there[k].value - here[k].value) + there[k].error + here[k].error;
        added[k] += rise / std::abs(kStep * x[i]) * values[i].error;
      }
    }

    const bool is_simulated = rough.analysis.results.front().engine == "sim";
    const double tolerance = request_.solve.tolerance.value_or(
        is_simulated ? SolveOptions::kSimulationTolerance : SolveOptions::kNumericalTolerance);
    bool is_spoilt = false;
    auto extra = added.begin();
    visit_estimates(rough.analysis, [&](Estimate& estimate) {
      const auto status = [&] {
        return Estimate::judge(estimate.value, estimate.error, tolerance, request_.solve.floor)
            .status;
      };
      const Estimate::Status before = status();
      estimate.error += *extra++;
      is_spoilt = is_spoilt || status() != before;
    });
    if (is_spoilt) return std::nullopt;
    for (Result& result : rough.analysis.results) {
      result.set = request_.set;
      result.method += ", balanced by arithmetic";
      for (std::size_t i = 0; i < free_.size(); ++i)
        result.balances.push_back({free_[i]->name, values[i]});
    }
    return rough;
  }

  RoughAnalysis find() {
    FixedPointProblem problem = posed();
    problem.first = probe(problem.start, request_.solve.tolerance, false);
    problem.tolerance = problem.first.tolerance;
    problem.floor = request_.solve.floor;
    problem.probe = [this](const std::vector<double>& x, double tolerance, bool needs_outputs) {
      return probe(x, tolerance, needs_outputs);
    };
    const FixedPoint found = find_fixed_point(problem);
    if (found.is_repelling) {
      warnings_.push_back(fmt::format(
          "the BALANCE of {} is unstable: its equation holds, but plain iteration diverges from it",
          list_names(problem.names)));
    }

    RoughAnalysis rough{*found.probe.analysis, shortfall_};
    auto output = found.probe.outputs.begin();
    visit_estimates(rough.analysis, [&](Estimate& estimate) { estimate = *output++; });
    for (Result& result : rough.analysis.results) {
      result.set = request_.set;
      result.method += fmt::format(", balanced in {} solutions", found.probes);
      for (std::size_t i = 0; i < free_.size(); ++i)
        result.balances.push_back({free_[i]->name, found.values[i]});
    }
    if (rough.shortfall.empty()) {
      rough.shortfall = fmt::format(
          "the BALANCE of {} hardly determines its value, so it magnifies "
          "the errors of each solution",
          list_names(problem.names));
    }
    return rough;
  }

  Probe probe(const std::vector<double>& x, std::optional<double> tolerance, bool needs_outputs) {
    Request request = request_;
    request.set = settings_at(x);
    request.solve.tolerance = tolerance;
    const std::string label = fmt::format("Balancing, solution {}: ", ++probes_);
    const Control inner{control_.cancelled, [&](const Progress& now) {
                          control_.report({label + now.activity, now.fraction});
                        }};
    inner.poll();
    const bool is_apart = !is_timed_ && !request.times.empty();
    if (is_apart) request.times.clear();
    RoughAnalysis rough = solve_once_(model_, request, inner);
    shortfall_ = rough.shortfall;

    Probe found;
    const Result& result = rough.analysis.results.front();
    found.tolerance =
        tolerance.value_or(result.engine == "sim" ? SolveOptions::kSimulationTolerance
                                                  : SolveOptions::kNumericalTolerance);
    for (std::size_t i = 0; i < free_.size(); ++i)
      found.images.push_back(checked(result.measures[measures_ + i].estimate, *free_[i], x[i]));
    if (is_apart) {
      if (!needs_outputs) return found;
      request.times = request_.times;
      rough = solve_once_(model_, request, inner);
      if (shortfall_.empty()) shortfall_ = rough.shortfall;
    }
    for (Result& each : rough.analysis.results) each.measures.resize(measures_);
    found.required = visit_estimates(
        rough.analysis, [&](const Estimate& estimate) { found.outputs.push_back(estimate); });
    found.analysis = std::make_shared<Analysis>(std::move(rough.analysis));
    return found;
  }

  [[nodiscard]] const Estimate& checked(const Estimate& image, const Balance& balance,
                                        double x) const {
    if (!image.has_value()) {
      throw ModelError(
          balance.value.where,
          fmt::format("the BALANCE of `{0}` is {1} for `{0}` = {2:.6g}; it must be a "
                      "number, so try another START, or ask for a time if it uses A{{}}",
                      balance.name, status_name(image.status), x));
    }
    if (!std::isfinite(image.value + image.error)) {
      throw LimitError(
          fmt::format("the BALANCE of `{0}` cannot be computed for `{0}` = {1:.6g}: {2}",
                      balance.name, x, shortfall_));
    }
    return image;
  }

  Model model_;  ///< With a measure for each balance that is sought.
  std::size_t measures_;
  Request request_;
  const Control& control_;
  const SolveOnce& solve_once_;
  std::vector<const Balance*> free_;
  std::vector<std::string> warnings_;
  std::string shortfall_;
  bool is_timed_ = false;  ///< The balances hold at the request's one time.
  int probes_ = 0;
};

}  // namespace

RoughAnalysis solve_balanced(const Model& model, const Request& request, const Control& control,
                             const SolveOnce& solve_once) {
  return Balancer(model, request, control, solve_once).run();
}

}  // namespace sojourn
