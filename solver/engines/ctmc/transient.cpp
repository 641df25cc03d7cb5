#include "solver/engines/ctmc/transient.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <optional>

#include "solver/engines/ctmc/steady.h"
#include "solver/engines/extrapolation.h"
#include "solver/numerics/elimination.h"
#include "solver/numerics/propagator.h"
#include "solver/numerics/stationary.h"

namespace sojourn {
namespace {

constexpr double kEpsilon = std::numeric_limits<double>::epsilon();
constexpr double kPoissonCutoff = 1e-32;

/// Evenly spaced times have intervals that differ only by rounding.
bool same_interval(double a, double b, double time) {
  return std::abs(a - b) <= 4 * kEpsilon * time;
}

/// A distribution on its way through time.
struct Course {
  explicit Course(const TangibleGraph& graph)
      : now{initial_distribution(graph), {}}, so_far{Vector(graph.size()), {}} {}

  [[nodiscard]] Evidence observe(const Rewards& rewards) const {
    Evidence accumulated(rewards.size());
    if (time > 0 && rewards.any_accumulates())
      accumulated.add(rewards.observe(so_far, rounding, lost), time);
    return rewards.merge(rewards.observe(now, rounding, lost), accumulated);
  }

  double time = 0;
  Occupation now;
  Occupation so_far;
  double rounding = kEpsilon;
  double lost = 0;
};

class Transient {
 public:
  Transient(const Task& task, std::span<const double> times)
      : task_(task),
        times_(times),
        stepped_(std::make_shared<SteppedChain>(exponential_inflows(task.graph, task.control),
                                                times.back() > 0 ? times.back() : 1)),
        rate_(std::ranges::max(stepped_->inflows.outflow)) {
    double before = 0;
    double last_interval = 0;
    for (const double time : times) {
      const double interval = time - std::exchange(before, time);
      const Propagator::Cost cost =
          Propagator::cost(task.graph.size(), stepped_->inflows.arcs(), rate_, interval, 1);
      cost_.uniformization += cost.uniformization;
      if (same_interval(interval, std::exchange(last_interval, interval), time)) continue;
      cost_.squaring += cost.squaring;
      ++distinct_intervals_;
    }
  }

  Findings run(TransientMethod method) {
    constexpr double kMoment = 0.2;
    constexpr double kAny = std::numeric_limits<double>::infinity();
    if (method == TransientMethod::Squaring) return march(true, kAny).value();
    if (method == TransientMethod::Uniformization) return march(false, kAny).value();
    if (method == TransientMethod::Implicit)
      return implicit(plan_elimination(chain().rates, kAny).value());
    if (cost_.least() < kMoment) return march(cost_.squaring < cost_.uniformization, kAny).value();

    // An implicit solution takes about ten levels, of 100 steps in all for each time.
    const double best = std::min(cost_.least(), task_.deadline.left());
    const double budget = 1e8 * best / distinct_intervals_;
    const auto plan = may_eliminate(task_.graph, budget)
                          ? plan_elimination(chain().rates, budget, task_.control)
                          : std::nullopt;
    const double implicit_cost =
        plan ? 1e-8 * plan->operations * distinct_intervals_ +
                   4e-7 * static_cast<double>(plan->lower.size() * times_.size())
             : kAny;
    // Steady state may come early, and make uniformization the cheapest after all.
    const double other = std::min(implicit_cost, cost_.squaring);
    const bool has_other = other < std::min(cost_.uniformization, task_.deadline.left());
    const bool fits = cost_.uniformization < task_.deadline.left();
    if (auto found = march(false, has_other ? other / 4 : task_.deadline.left() / (fits ? 1 : 10)))
      return *found;
    if (has_other && implicit_cost < cost_.squaring) {
      Findings found = implicit(*plan);
      if (found.shortfall.empty() || cost_.least() > task_.deadline.left()) return found;
    }
    if (cost_.least() > task_.deadline.left()) {
      throw LimitError(fmt::format(
          "reaching time {:g} would take about {}, because the fastest state is left {:.1e} "
          "times on the way; ask for an earlier time, or raise --time-limit",
          times_.back(), format_seconds(cost_.least()), rate_ * times_.back()));
    }
    return march(cost_.squaring < cost_.uniformization, kAny).value();
  }

 private:
  const Chain& chain() { return chain_ ? *chain_ : chain_.emplace(exponential_chain(task_.graph)); }

  /// Steps from time to time; gives nothing if that takes longer than `seconds`.
  std::optional<Findings> march(bool by_squaring, double seconds) {
    const Deadline patience(seconds);
    Findings found{{}, by_squaring ? "matrix exponential by squaring" : "uniformization", {}};
    Course course(task_.graph);
    std::optional<Propagator> propagator;
    double interval = 0;
    Vector end(task_.graph.size());
    Vector integral(task_.rewards.any_accumulates() ? task_.graph.size() : 0);
    for (const double time : times_) {
      while (!same_interval(course.time, time, time)) {
        if (patience.left() < 0) return std::nullopt;
        task_.control.report({fmt::format("Time {:g} of {:g}", course.time, times_.back()),
                              course.time / times_.back()});
        // Pausing now and then costs a few Poisson tails, and lets steady state be noticed.
        const double stretch =
            by_squaring ? time
                        : std::clamp(course.time / 2, 2000 / stepped_->rate, 1e7 / stepped_->rate);
        const double wanted = std::min(time - course.time, stretch);
        if (!propagator || !same_interval(wanted, interval, time)) {
          interval = wanted;
          propagator =
              by_squaring
                  ? Propagator::by_squaring(chain(), interval, kPoissonCutoff, task_.control)
                  : Propagator::by_uniformization(stepped_, interval, kPoissonCutoff);
        }
        propagator->apply(course.now.time, end, integral, task_.control);
        course.now.time.swap(end);
        add_scaled(course.so_far.time, 1, integral);
        course.time += interval;
        course.rounding += propagator->rounding();
        course.lost += 2 * kPoissonCutoff;
        if (!by_squaring && finish_in_steady_state(course, found)) return found;
      }
      found.evidence.push_back(course.observe(task_.rewards));
    }
    return found;
  }

  /// If |x - pi| <= e pi + d, where d has a small total, that stays true for ever.
  bool finish_in_steady_state(const Course& course, Findings& found) {
    constexpr double kStepsWorthASolution = 2000;
    constexpr double kNegligible = 1e-24;
    const double steps_left = rate_ * (times_.back() - course.time);
    if (rate_ * course.time < kStepsWorthASolution / 2 || steps_left < 2 * kStepsWorthASolution)
      return false;
    if (!steady_) {
      Task finer = task_;
      finer.excess = [this](const Evidence& evidence) { return 100 * task_.excess(evidence); };
      steady_ =
          solve_ctmc_steady(finer, default_direct_budget(task_.graph.arcs.size()), &stationary_);
    }
    double relative = 0;
    double stray = 0;
    const double total = sum(course.now.time);
    for (std::size_t state = 0; state < task_.graph.size(); ++state) {
      const double settled = stationary_[state];
      const double distance = std::abs(course.now.time[state] / total - settled);
      if (settled > kNegligible) {
        relative = std::max(relative, distance / settled);
      } else {
        stray += distance;
      }
    }
    if (relative > 1e-2) return false;
    Evidence settled = task_.rewards.observe(OccupationView(stationary_),
                                             relative + course.rounding, stray + course.lost);
    Evidence solver_error = steady_->evidence.front();
    std::ranges::fill(solver_error.value, 0);
    settled.add(solver_error, 1);
    const Evidence reached = course.observe(task_.rewards);
    std::vector<Evidence> rest;
    for (const double time : times_.subspan(found.evidence.size())) {
      Evidence accumulated = reached;
      accumulated.add(settled, time - course.time);
      rest.push_back(task_.rewards.merge(settled, accumulated));
      if (!(task_.excess(rest.back()) <= 0.1)) return false;
    }
    found.evidence.insert(found.evidence.end(), rest.begin(), rest.end());
    found.method += fmt::format(", steady from time {:.3g}", course.time);
    return true;
  }

  /// Backward Euler, x <- x (I - Q h)^-1, damps fast components at any step h. Its error is a power
  /// series in h.
  Findings implicit(const EliminationPlan& plan) {
    constexpr std::size_t kWindow = 7;
    Extrapolation extrapolation(kWindow);
    Findings found{{}, "backward Euler, extrapolated", {}};
    for (const int steps : {2, 3, 4, 6, 8, 12, 16, 24, 32, 48, 64, 96, 128, 192, 256, 384, 512}) {
      task_.control.report({fmt::format("Implicit integration: {} steps", steps), {}});
      extrapolation.add(1.0 / steps, powers(1.0 / steps, 1, kWindow), implicit_level(plan, steps));
      found.evidence = extrapolation.limit(task_.excess, 0);
      if (steps >= 12 && worst_excess(task_, found.evidence) <= 1) return found;
      if (task_.deadline.left() < 0) break;
    }
    found.shortfall = "the chain is stiff, and implicit integration did not settle in time";
    return found;
  }

  std::vector<Evidence> implicit_level(const EliminationPlan& plan, int steps) {
    std::vector<Evidence> results;
    Course course(task_.graph);
    Chain damped = chain();
    std::optional<Elimination<double>> factors;
    double interval = 0;
    for (const double time : times_) {
      if (!same_interval(course.time, time, time)) {
        if (!factors || !same_interval(time - course.time, interval, time)) {
          interval = time - course.time;
          std::ranges::fill(damped.exit, steps / interval);
          factors.emplace(damped, plan, task_.control);
        }
        for (int step = 0; step < steps; ++step) {
          task_.control.poll();
          factors->solve(course.now.time);
          add_scaled(course.so_far.time, 1, course.now.time);
          scale(course.now.time, steps / interval);
        }
        course.time += interval;
        course.rounding += 8 * kEpsilon * steps;
        course.lost = 1e-290;
      }
      results.push_back(course.observe(task_.rewards));
    }
    return results;
  }

  const Task& task_;
  std::span<const double> times_;
  std::shared_ptr<const SteppedChain> stepped_;
  std::optional<Chain> chain_;
  double rate_;
  Propagator::Cost cost_;
  double distinct_intervals_ = 0;
  std::optional<Findings> steady_;
  Vector stationary_;
};

}  // namespace

Findings ctmc_transient(const Task& task, std::span<const double> times, TransientMethod method) {
  return Transient(task, times).run(method);
}

}  // namespace sojourn
