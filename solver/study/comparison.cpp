#include "solver/study/comparison.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <deque>
#include <limits>

#include "solver/engines/measures.h"
#include "solver/expression/fault_list.h"
#include "solver/expression/names.h"
#include "solver/model/resolver.h"
#include "solver/statespace/graph_cache.h"
#include "solver/study/codec.h"
#include "solver/study/study_numbers.h"
#include "solver/study/sweep.h"

namespace sojourn {

class OtherSolutions {
 public:
  template <typename Solve>
  RoughAnalysis of(const Model& model, const Request& request, const Solve& solve) {
    constexpr std::size_t kMostKept = 64;
    const std::string key = encode(request);
    for (const Kept& kept : kept_) {
      if (kept.request == key && kept.model == model) return kept.rough;
    }
    RoughAnalysis rough = solve();
    // One that ran out of time may do better with more.
    const auto falls_short = [](const Result& result) {
      return std::ranges::any_of(result.measures, [](const MeasureResult& each) {
        return each.estimate.status == Estimate::Status::NotConverged;
      });
    };
    if (std::ranges::any_of(rough.analysis.results, falls_short)) return rough;
    if (kept_.size() == kMostKept) kept_.pop_front();
    kept_.push_back({model, key, rough});
    return rough;
  }

 private:
  struct Kept {
    Model model;
    std::string request;
    RoughAnalysis rough;
  };
  std::deque<Kept> kept_;
};

bool Comparisons::may_occur_in(const Model& model) {
  const auto calls = [&](const Formula& formula) {
    for (Lexer lexer(formula.text, {}); lexer.peek().kind != Token::Kind::End;) {
      const Token token = lexer.next();
      if (token.is_name() && lexer.peek().is("(") && is_with(token.text, model)) return true;
    }
    return false;
  };
  return std::ranges::any_of(model.measures, calls, &Definition::value) ||
         std::ranges::any_of(model.functions, calls, &Function::body);
}

Comparisons::Comparisons(const Scope& scope) : plain_(scope.model()) {
  const Model& model = scope.model();
  plain_.measures.clear();
  FaultList faults;
  for (std::size_t i = 0; i < model.measures.size(); ++i) {
    const Definition& measure = model.measures[i];
    faults.attempt([&] {
      if (std::optional<Tree> tree = scope.comparison(measure, readings_)) {
        compared_.push_back({i, measure.name, std::move(*tree)});
      } else {
        plain_.measures.push_back(measure);
      }
    });
  }
  for (const Balance& balance : model.balances) {
    faults.attempt([&] {
      std::vector<Term> terms;
      static_cast<void>(scope.measure({balance.name, balance.value, {}}, terms));
    });
  }
  faults.throw_if_any();
  plain_measures_ = plain_.measures.size();
  for (const auto& [name, changes, where] : readings_) {
    if (std::ranges::count(plain_.measures, name, &Definition::name) == 0)
      plain_.measures.push_back({name, Formula(spell_name(name), where), {where}});
  }
}

class Comparisons::Run {
 public:
  Run(const Comparisons& comparisons, const Request& request, const Control& control,
      GraphCache& cache, const Solve& solve_plain)
      : all_(comparisons),
        request_(request),
        control_(control),
        cache_(cache),
        solve_(solve_plain) {
    if (!cache.other_solutions) cache.other_solutions = std::make_shared<OtherSolutions>();
  }

  RoughAnalysis run() {
    rough_ = solve_(all_.plain_, request_, control_, &cache_);
    if (all_.compared_.empty()) return std::move(rough_);
    std::vector<Result>& results = rough_.analysis.results;
    const bool is_simulated = results.front().engine == "sim";
    tolerance_ = request_.solve.tolerance.value_or(
        is_simulated ? SolveOptions::kSimulationTolerance : SolveOptions::kNumericalTolerance);
    Table table = compare(rough_.analysis, request_);
    const std::size_t others = others_;
    sharpen(table, is_simulated);
    for (std::size_t row = 0; row < results.size(); ++row) {
      std::vector<MeasureResult>& measures = results[row].measures;
      measures.resize(all_.plain_measures_);
      for (std::size_t i = 0; i < all_.compared_.size(); ++i) {
        const Compared& each = all_.compared_[i];
        measures.insert(measures.begin() + static_cast<std::ptrdiff_t>(each.index),
                        {each.name, table[row][i]});
        if (table[row][i].status == Status::Undefined)
          warn(fmt::format("`{}` has no value where what it reads has none, or it divides by zero",
                           each.name));
      }
      if (others > 0) {
        results[row].method +=
            fmt::format(", compared with {} other solution{}", others, others == 1 ? "" : "s");
      }
    }
    return std::move(rough_);
  }

 private:
  using Status = Estimate::Status;
  /// A row for each time.
  using Table = std::vector<std::vector<Estimate>>;

  void warn(const std::string& warning) {
    std::vector<std::string>& warnings = rough_.analysis.warnings;
    if (std::ranges::count(warnings, warning) == 0) warnings.push_back(warning);
  }

  Analysis solve_other(const Reading& first, Request request) {
    std::vector<std::string> names;
    for (const Reading& reading : all_.readings_) {
      if (reading.changes == first.changes) names.push_back(reading.name);
    }
    Model model = all_.plain_;
    keep_measures(model, names);
    for (const Setting& change : first.changes) assign(request.set, change);
    std::ranges::sort(request.set, {}, &Setting::name);
    request.keep_states = request.solve.keep_states = false;
    const std::string lead = fmt::format("with {}: ", describe(first.changes));
    const Control inner{control_.cancelled, [&](const Progress& now) {
                          control_.report({"Comparing " + lead + now.activity, now.fraction});
                        }};
    inner.poll();
    RoughAnalysis other;
    try {
      other = cache_.other_solutions->of(model, request,
                                         [&] { return solve_(model, request, inner, nullptr); });
    } catch (const ModelError& error) {
      std::vector<Diagnostic> faults = error.diagnostics();
      for (Diagnostic& fault : faults) fault.message = lead + fault.message;
      throw ModelError(std::move(faults));
    } catch (const LimitError& error) {
      throw LimitError(lead + error.what());
    } catch (const UsageError& error) {
      throw ModelError(first.where, lead + error.what());
    }
    for (const std::string& warning : other.analysis.warnings) {
      if (std::ranges::count(rough_.analysis.warnings, warning) == 0) warn(lead + warning);
    }
    if (rough_.shortfall.empty() && !other.shortfall.empty())
      rough_.shortfall = lead + other.shortfall;
    return std::move(other.analysis);
  }

  /// The comparisons, from this solution and the others of the same request.
  Table compare(const Analysis& own, const Request& request) {
    std::vector<Settings> changes{{}};
    std::vector<Analysis> solutions{own};
    Table read(own.results.size());
    for (const Reading& reading : all_.readings_) {
      const auto which =
          static_cast<std::size_t>(std::ranges::find(changes, reading.changes) - changes.begin());
      if (which == changes.size()) {
        changes.push_back(reading.changes);
        solutions.push_back(solve_other(reading, request));
      }
      for (std::size_t row = 0; row < read.size(); ++row) {
        const std::vector<MeasureResult>& measures = solutions[which].results[row].measures;
        read[row].push_back(
            std::ranges::find(measures, reading.name, &MeasureResult::name)->estimate);
        is_spent_ = is_spent_ || read[row].back().status == Status::NotConverged;
      }
    }
    others_ = changes.size() - 1;
    Table table(read.size());
    for (std::size_t row = 0; row < read.size(); ++row) {
      for (const Compared& each : all_.compared_)
        table[row].push_back(combine(each.tree, read[row], request));
    }
    return table;
  }

  [[nodiscard]] Estimate combine(const Tree& tree, const std::vector<Estimate>& read,
                                 const Request& request) const {
    std::vector<Wide> values(read.size());
    std::vector<Wide> errors(read.size());
    bool is_doubted = false;
    for (const std::size_t i : inputs_of(tree)) {
      const auto& [status, value, error] = read[i];
      values[i] = status == Status::Infinite ? std::copysign(INFINITY, value) : value;
      if (status == Status::Undefined) values[i] = NAN;
      errors[i] = read[i].has_value() ? error : 0;
      // What an engine doubted for another reason than its error stays in doubt.
      is_doubted =
          is_doubted || (status == Status::NotConverged &&
                         error <= request.solve.tolerance.value_or(tolerance_) * std::abs(value));
    }
    const auto [wide, wide_error] = evaluate_tree(tree, values, errors);
    const auto value = static_cast<double>(wide);
    if (!std::isfinite(value)) {
      if (std::isinf(wide_error)) return {Status::NotConverged, 0, INFINITY};
      const bool reads_infinity = std::ranges::any_of(values, [](Wide x) { return std::isinf(x); });
      if (std::isinf(value) && reads_infinity) return {Status::Infinite, value, 0};
      return {Status::Undefined, 0, 0};
    }
    const double error = static_cast<double>(wide_error + std::abs(wide - value));
    if (is_doubted) return {Status::NotConverged, value, error};
    return Estimate::judge(value, error, tolerance_, request_.solve.floor);
  }

  /// By what factor the worst error exceeds the tolerance.
  [[nodiscard]] double excess_of(const Table& table) const {
    double worst = 0;
    for (const std::vector<Estimate>& row : table) {
      for (const auto& [status, value, error] : row) {
        if (status == Status::NotConverged)
          worst = std::max(worst, error / (tolerance_ * std::abs(value)));
      }
    }
    return worst;
  }

  void sharpen(Table& table, bool is_simulated) {
    constexpr int kMostRounds = 3;
    constexpr double kTightest = 1e-13;
    Request request = request_;
    request.keep_states = request.solve.keep_states = false;
    double tolerance = tolerance_;
    for (int round = 0; round < kMostRounds && !is_spent_ && tolerance > kTightest; ++round) {
      const double excess = excess_of(table);
      if (excess <= 1) return;
      // Powers of 10, or of 2 where each costs fourfold, so that a study's points ask alike.
      const double base = is_simulated ? 2 : 10;
      const double steps = std::ceil(std::log(1.2 * excess) / std::log(base));
      tolerance = std::max(kTightest, tolerance / std::pow(base, std::min(steps, 4.0)));
      request.solve.tolerance = tolerance;
      Table sharper;
      try {
        const RoughAnalysis own = solve_(all_.plain_, request, control_, &cache_);
        if (rough_.shortfall.empty()) rough_.shortfall = own.shortfall;
        sharper = compare(own.analysis, request);
      } catch (const LimitError& error) {
        rough_.shortfall = error.what();
        return;
      }
      for (std::size_t row = 0; row < table.size(); ++row) {
        for (std::size_t i = 0; i < table[row].size(); ++i) {
          Estimate& kept = table[row][i];
          if (kept.status == Status::NotConverged && sharper[row][i].error < kept.error)
            kept = sharper[row][i];
        }
      }
    }
  }

  const Comparisons& all_;
  const Request& request_;
  const Control& control_;
  GraphCache& cache_;
  const Solve& solve_;
  RoughAnalysis rough_;
  double tolerance_ = 0;
  std::size_t others_ = 0;
  bool is_spent_ = false;  ///< Some solution fell short, so a tighter tolerance would not help.
};

RoughAnalysis Comparisons::solve(const Request& request, const Control& control, GraphCache& cache,
                                 const Solve& solve_plain) const {
  return Run(*this, request, control, cache, solve_plain).run();
}

}  // namespace sojourn
