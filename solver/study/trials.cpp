#include "solver/study/trials.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "solver/statespace/graph_cache.h"
#include "solver/study/study_numbers.h"

namespace sojourn {

Trials::Trials(const Model& model, const Study& study, const Request& request,
               const Control& control)
    : model_(bare_model(model)),
      study_(study),
      sign_(study.kind == Study::Kind::Maximize ? -1 : 1) {
  StudyNumbers numbers = read_numbers(model, study, request);
  request_ = std::move(numbers.request);
  axes_ = std::move(numbers.axes);
  if (axes_.empty()) throw ModelError(study.origin.where, "a search needs a parameter to vary");
  if (request_.times.size() > 1) throw UsageError("a search is made for one time only");
  for (Axis& axis : axes_) {
    has_reals_ = has_reals_ || (axis.is_interval && !axis.is_whole);
    std::ranges::sort(axis.values);
    axis.values.erase(std::unique(axis.values.begin(), axis.values.end()), axis.values.end());
  }
  plain_.parameters = model.parameters;
  plain_.functions = model.functions;
  objective_ = study.subjects.front();
  names_.push_back(measure_for(model_, objective_));
  for (const Formula& condition : study.constraints) {
    for (Constraint& each : constraints_of(condition)) {
      names_.push_back(measure_for(model_, each.left));
      names_.push_back(measure_for(model_, each.right));
      constraints_.push_back(std::move(each));
    }
  }
  keep_measures(model_, names_);
  scales_.resize(constraints_.size());
  control_.cancelled = control.cancelled;
  control_.progress = [this, control](const Progress& /*now*/) {
    const bool has_answer = best_ != nullptr && best_->is_feasible();
    control.report({fmt::format("{} solutions{}", all_.size(),
                                has_answer ? "; the best so far is " + describe(best_->set) : ""),
                    std::nullopt});
  };
}

Settings Trials::set_of(const Values& values) const {
  Settings set;
  for (std::size_t i = 0; i < axes_.size(); ++i) set.push_back({axes_[i].parameter, values[i]});
  return set;
}

Request Trials::request_at(const Settings& set) const {
  Request request = request_;
  for (const Setting& setting : set) assign(request.set, setting);
  follow_start(model_, study_, request);
  return request;
}

std::optional<double> Trials::without_solving(const Formula& formula, const Settings& set) const {
  // A measure hides a parameter of its name.
  for (Lexer lexer(formula.text, {}); lexer.peek().kind != Token::Kind::End; lexer.next()) {
    if (lexer.peek().is_name() &&
        std::ranges::count(model_.measures, lexer.peek().text, &Definition::name) > 0)
      return std::nullopt;
  }
  try {
    return Scope(plain_, request_at(set).set, {}).constant(formula, "it");
  } catch (const std::runtime_error&) {
    return std::nullopt;
  }
}

std::optional<double> Trials::known_cost(const Values& values) const {
  const std::optional<double> value = without_solving(objective_, set_of(values));
  return value ? std::optional(sign_ * *value) : std::nullopt;
}

/// A constraint on the parameters alone may guard against a model that cannot be solved.
std::optional<Trial> Trials::ruled_out(const Settings& set) const {
  if (has_reals_) return std::nullopt;  // NLopt needs the values on both sides of a border.
  Trial trial{set, {}, std::vector<Trial::Check>(constraints_.size()), Verdict::Met, {}};
  for (std::size_t i = 0; i < constraints_.size(); ++i) {
    const std::optional<double> left = without_solving(constraints_[i].left, set);
    const std::optional<double> right =
        left ? without_solving(constraints_[i].right, set) : std::nullopt;
    if (!right) continue;
    Trial::Check& check = trial.checks[i];
    check = {{Estimate::Status::Converged, *left}, {Estimate::Status::Converged, *right}};
    check.verdict = verdict_on(constraints_[i], check.left, check.right, tolerance_);
    trial.verdict = std::max(trial.verdict, check.verdict);
  }
  return trial.verdict == Verdict::Violated ? std::optional(trial) : std::nullopt;
}

Trial Trials::trial_of(const Settings& set, const SweepPoint& point) const {
  Trial trial{set, {}, {}, Verdict::Met, {}};
  if (point.analysis.results.empty()) {
    trial.verdict =
        point.outcome == SweepPoint::Outcome::Faulty ? Verdict::Violated : Verdict::Undecided;
    trial.failure = point.failure;
    return trial;
  }
  trial.objective = *point.find(names_[0]);
  for (std::size_t i = 0; i < constraints_.size(); ++i) {
    Trial::Check check{*point.find(names_[2 * i + 1]), *point.find(names_[2 * i + 2])};
    check.verdict = verdict_on(constraints_[i], check.left, check.right, tolerance_);
    trial.verdict = std::max(trial.verdict, check.verdict);
    trial.checks.push_back(check);
  }
  if (trial.objective.status == Estimate::Status::Undefined) {
    trial.verdict = Verdict::Violated;
    trial.failure = fmt::format("`{}` has no value", objective_.text);
  } else if (trial.objective.status == Estimate::Status::NotConverged && trial.is_feasible()) {
    trial.verdict = Verdict::Undecided;
    trial.failure = point.failure;
  }
  return trial;
}

/// Solves more exactly while a constraint is undecided. A real parameter can move off the border
/// instead.
void Trials::settle(Trial& trial) {
  if (has_reals_) return;
  Request request = request_at(trial.set);
  request.solve.time_limit = std::min(request.solve.time_limit, 10.0);
  const bool is_rough = tolerance_ > 1e-4;
  for (int round = 1; round <= 2 && trial.verdict == Verdict::Undecided && !trial.checks.empty();
       ++round) {
    request.solve.tolerance = std::max(1e-13, tolerance_ * std::pow(is_rough ? 0.3 : 3e-4, round));
    request.solve.floor *= 1e-9;
    GraphCache cache;
    const SweepPoint point = solve_point(model_, request, control_, cache);
    if (point.analysis.results.empty()) return;
    trial.verdict = trial.failure.empty() ? Verdict::Met : Verdict::Undecided;
    const std::vector<Trial::Check> checks = trial_of(trial.set, point).checks;
    for (std::size_t i = 0; i < checks.size(); ++i) {
      if (trial.checks[i].verdict == Verdict::Undecided) trial.checks[i] = checks[i];
      trial.verdict = std::max(trial.verdict, trial.checks[i].verdict);
    }
    if (point.outcome != SweepPoint::Outcome::Solved) return;
  }
}

void Trials::record(const Values& values, Trial trial) {
  for (std::size_t i = 0; i < trial.checks.size(); ++i) {
    const auto& [left, right, verdict] = trial.checks[i];
    if (scales_[i] > 0 || !left.has_value() || !right.has_value()) continue;
    const bool is_left_fixed = left.error < right.error;
    const double fixed = std::abs((is_left_fixed ? left : right).value);
    scales_[i] = fixed > 0 ? fixed / 100 : std::abs((is_left_fixed ? right : left).value);
  }
  const Trial& kept = all_.emplace_back(std::move(trial));
  by_values_[values] = &kept;
  if (best_ == nullptr || rank(kept) < rank(*best_)) best_ = &kept;
}

void Trials::prepare(const std::vector<Values>& points) {
  Batch batch{model_,
              {},
              [&](std::size_t i) { return request_at(set_of(points[i])); },
              request_.solve.threads,
              &shelf_};
  for (std::size_t i = 0; i < points.size(); ++i) {
    if (by_values_.contains(points[i])) continue;
    if (std::optional<Trial> trial = ruled_out(set_of(points[i]))) {
      record(points[i], std::move(*trial));
    } else {
      batch.order.push_back(i);
    }
  }
  // They are recorded in order, so that ties do not depend on which thread was faster.
  std::map<std::size_t, SweepPoint> solved;
  solve_batch(
      batch, [&](std::size_t i, SweepPoint point) { solved.emplace(i, std::move(point)); },
      control_);
  for (const auto& [i, point] : solved) {
    const bool is_simulated =
        !point.analysis.results.empty() && point.analysis.results[0].engine == "sim";
    tolerance_ = request_.solve.tolerance.value_or(is_simulated ? SolveOptions::kSimulationTolerance
                                                                : tolerance_);
    Trial trial = trial_of(set_of(points[i]), point);
    settle(trial);
    record(points[i], std::move(trial));
  }
  control_.report({});
}

const Trial& Trials::at(const Values& values) {
  if (!by_values_.contains(values)) prepare({values});
  return *by_values_.at(values);
}

double Trials::cost(const Trial& trial) const {
  const Estimate& objective = trial.objective;
  return sign_ *
         (objective.has_value() ? objective.value : std::copysign(INFINITY, objective.value));
}

double Trials::excess(const Trial& trial, std::size_t constraint) const {
  constexpr double kFar = 100;
  const auto& [left, right, verdict] = trial.checks[constraint];
  if (!left.has_value() || !right.has_value() || !std::isfinite(left.error + right.error))
    return verdict == Verdict::Met ? -1 : kFar;
  const double scale = scales_[constraint] > 0 ? scales_[constraint] : 1;
  const double margin = constraints_[constraint].relation == Constraint::Relation::Equal ? 0 : 1;
  return std::asinh((left.value + margin * left.error) / scale) -
         std::asinh((right.value - margin * right.error) / scale);
}

std::pair<int, double> Trials::rank(const Trial& trial) const {
  if (trial.is_feasible()) return {0, cost(trial)};
  if (!trial.failure.empty()) return {3, 0};
  double total = 0;
  for (std::size_t i = 0; i < trial.checks.size(); ++i) {
    if (trial.checks[i].verdict > Verdict::MetExactly) total += std::abs(excess(trial, i));
  }
  const bool is_solved =
      trial.objective.status != Estimate::Status::NotConverged || trial.objective.error > 0;
  return {is_solved ? 1 : 2, total};
}

}  // namespace sojourn
