#include "solver/study/real_search.h"

#include <nlopt.h>

#include <algorithm>
#include <cmath>
#include <exception>

namespace sojourn {
namespace {

/// A point of the unit box.
using Shares = std::vector<double>;

/// The k-th point of a sequence that fills the box evenly (Roberts' additive recurrence).
Shares scan_point(std::size_t k, std::size_t size) {
  double root = 2;
  for (int i = 0; i < 30; ++i) root = std::pow(1 + root, 1.0 / static_cast<double>(size + 1));
  Shares point;
  for (std::size_t i = 1; i <= size; ++i)
    point.push_back(
        std::fmod(0.5 + static_cast<double>(k) * std::pow(root, -static_cast<double>(i)), 1));
  return point;
}

double distance(const Shares& a, const Shares& b) {
  double most = 0;
  for (std::size_t i = 0; i < a.size(); ++i) most = std::max(most, std::abs(a[i] - b[i]));
  return most;
}

Shares between(const Shares& a, const Shares& b, double share) {
  Shares point(a.size());
  for (std::size_t i = 0; i < a.size(); ++i) point[i] = std::lerp(a[i], b[i], share);
  return point;
}

class RealSearch {
 public:
  RealSearch(Trials& trials, Trials::Values values, const std::vector<std::size_t>& real)
      : trials_(trials), values_(std::move(values)), real_(real) {}

  const Trial& run(std::size_t starts) {
    std::vector<Shares> scan = scanned(starts > 1 ? 24 : 8);
    std::ranges::stable_sort(scan, {},
                             [&](const Shares& point) { return trials_.rank(visit(point)); });
    const Trial& leader = visit(scan.front());
    if (!leader.failure.empty()) return leader;
    const double size = std::abs(trials_.cost(leader));
    cost_scale_ = size > 0 && std::isfinite(size) ? size : 1;
    std::vector<Shares> used;
    for (const Shares& point : scan) {
      if (used.size() == starts || !visit(point).failure.empty()) break;
      if (std::ranges::any_of(used,
                              [&](const Shares& other) { return distance(point, other) < 0.2; }))
        continue;
      used.push_back(point);
      descend(point, 0.04);
    }
    // A fresh start mends a trust region that has shrunk too early.
    if (real_.size() > 1) descend(best_point_, 0.01);
    return *best_;
  }

 private:
  [[nodiscard]] Trials::Values values_at(const Shares& point) const {
    Trials::Values values = values_;
    for (std::size_t i = 0; i < real_.size(); ++i) {
      const Axis& axis = trials_.axes()[real_[i]];
      const double from = axis.values.front();
      const double to = axis.values.back();
      const bool is_log = axis.logarithmic || (from > 0 && to > 1000 * from);
      const double value =
          is_log ? from * std::pow(to / from, point[i]) : std::lerp(from, to, point[i]);
      values[real_[i]] = std::clamp(to_digits(value, 10), from, to);
    }
    return values;
  }

  std::vector<Shares> scanned(std::size_t for_each_axis) {
    const std::size_t size = real_.size();
    std::vector<Shares> points{Shares(size, 0), Shares(size, 1)};
    for (std::size_t k = 1; k < for_each_axis * size; ++k) {
      points.push_back(size == 1
                           ? Shares{static_cast<double>(k) / static_cast<double>(for_each_axis)}
                           : scan_point(k, size));
    }
    std::vector<Trials::Values> all;
    all.reserve(points.size());
    for (const Shares& point : points) all.push_back(values_at(point));
    trials_.prepare(all);
    return points;
  }

  const Trial& visit(const Shares& point) {
    const Trial& trial = trials_.at(values_at(point));
    if (best_ == nullptr || trials_.rank(trial) < trials_.rank(*best_)) {
      best_ = &trial;
      best_point_ = point;
    }
    if (trial.is_feasible() && (feasible_.empty() || feasible_.back() != point))
      feasible_.push_back(point);
    return trial;
  }

  /// The objective, or with an index the excess of that constraint.
  struct Function {
    RealSearch* search;
    std::optional<std::size_t> constraint;
  };

  [[nodiscard]] double value_of(const Trial& trial, std::optional<std::size_t> constraint) const {
    constexpr double kWall = 10;
    // Aims a little inside, so that the limit is feasible in spite of rounding.
    constexpr double kInside = 1e-8;
    if (!trial.failure.empty()) return constraint ? kWall : std::max(kWall, std::abs(worst_) + 1);
    if (constraint) return trials_.excess(trial, *constraint) + kInside;
    return std::asinh(std::clamp(trials_.cost(trial) / cost_scale_, -1e30, 1e30));
  }

  /// No exception may pass through NLopt, which is C.
  static double evaluate(unsigned size, const double* x, double* /*gradient*/, void* data) {
    const auto& [search, constraint] = *static_cast<Function*>(data);
    try {
      if (search->failure_ ||
          !std::all_of(x, x + size, [](double each) { return std::isfinite(each); })) {
        nlopt_force_stop(search->solver_);
        return 0;
      }
      const Trial& trial = search->visit({x, x + size});
      const double value = search->value_of(trial, constraint);
      if (!constraint && trial.failure.empty()) search->worst_ = std::max(search->worst_, value);
      return value;
    } catch (const std::exception&) {
      search->failure_ = std::current_exception();
      nlopt_force_stop(search->solver_);
      return 0;
    }
  }

  void descend(Shares point, double first_step) {
    const std::vector<Constraint>& constraints = trials_.constraints();
    const auto size = static_cast<unsigned>(point.size());
    const std::unique_ptr<nlopt_opt_s, void (*)(nlopt_opt)> solver(
        nlopt_create(constraints.empty() ? NLOPT_LN_BOBYQA : NLOPT_LN_COBYLA, size), nlopt_destroy);
    if (!solver) throw std::bad_alloc();
    solver_ = solver.get();
    std::vector<Function> functions(constraints.size() + 1, {this, std::nullopt});
    nlopt_set_min_objective(solver_, evaluate, &functions.back());
    for (std::size_t i = 0; i < constraints.size(); ++i) {
      functions[i].constraint = i;
      const bool is_equation = constraints[i].relation == Constraint::Relation::Equal;
      (is_equation ? nlopt_add_equality_constraint : nlopt_add_inequality_constraint)(
          solver_, evaluate, &functions[i], 2e-8);
    }
    nlopt_set_lower_bounds1(solver_, 0);
    nlopt_set_upper_bounds1(solver_, 1);
    nlopt_set_initial_step1(solver_, first_step);
    nlopt_set_xtol_abs1(solver_, std::max(trials_.tolerance() / 1000, 1e-10));
    nlopt_set_maxeval(solver_, static_cast<int>(100 + 150 * size * size));
    // Whatever it says of its end, the trials on the way are what counts.
    double least = 0;
    nlopt_optimize(solver_, point.data(), &least);
    if (failure_) std::rethrow_exception(failure_);
    if (!visit(point).is_feasible()) move_inside(point);
  }

  void move_inside(Shares outside) {
    if (feasible_.empty()) return;
    Shares inside = *std::ranges::min_element(
        feasible_, {}, [&](const Shares& point) { return distance(point, outside); });
    while (distance(inside, outside) > trials_.tolerance() / 1000) {
      const Shares middle = between(inside, outside, 0.5);
      if (middle == inside || middle == outside) return;
      (visit(middle).is_feasible() ? inside : outside) = middle;
    }
  }

  Trials& trials_;
  Trials::Values values_;
  const std::vector<std::size_t>& real_;
  const Trial* best_ = nullptr;
  Shares best_point_;
  std::vector<Shares> feasible_;
  double cost_scale_ = 1;
  double worst_ = 0;
  nlopt_opt solver_ = nullptr;
  std::exception_ptr failure_;
};

}  // namespace

const Trial& search_reals(Trials& trials, Trials::Values values,
                          const std::vector<std::size_t>& real, std::size_t starts) {
  return RealSearch(trials, std::move(values), real).run(starts);
}

}  // namespace sojourn
