#include "solver/engines/gssmc/cohorts.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <deque>
#include <numeric>

#include "solver/engines/clock_sets.h"
#include "solver/engines/embedded/embedded_chain.h"
#include "solver/engines/gssmc/ages.h"
#include "solver/numerics/collocator.h"
#include "solver/numerics/lane_propagator.h"
#include "solver/numerics/propagator.h"

namespace sojourn {
namespace {

constexpr double kCohortCutoff = 1e-26;

/// The clocks that run out in one unit.
struct Cohort {
  Vector at_start;  ///< By node.
  Vector at_ages;   ///< By node, and within it by Gauss node.
};

/// What carries the first nodes through a unit.
struct Carriers {
  Carriers(const Chain& running, const Chain& whole, const GaussRule& rule, double unit,
           const Control& control)
      : to_age(running, scaled(rule.nodes, unit), kCohortCutoff),
        from_age(running, scaled({rule.nodes.rbegin(), rule.nodes.rend()}, unit), kCohortCutoff),
        through(running, Vector(rule.nodes.size(), unit), kCohortCutoff),
        through_one(Propagator::by_uniformization(uniformize(running, unit), unit, kCohortCutoff)),
        collocator(whole, rule, unit, kCohortCutoff, control) {}

  static Vector scaled(Vector x, double factor) {
    scale(x, factor);
    return x;
  }

  LanePropagator to_age;
  LanePropagator from_age;
  LanePropagator through;
  Propagator through_one;
  Collocator collocator;
};

bool is_empty(const Vector& x) {
  return std::ranges::all_of(x, [](double entry) { return entry == 0; });
}

class March {
 public:
  March(const SingleClock& single, std::size_t ages, double events, const Task& task)
      : single_(single),
        task_(task),
        ages_(ages),
        events_(events),
        rule_(ages),
        cohorts_(single.most_units + 1) {
    widen(single.initial.size());
    for (std::size_t node = 0; node < single.initial.size(); ++node)
      arrive_at_start(node, single.initial[node]);
  }

  std::vector<Evidence> run(std::span<const double> times) {
    std::vector<Evidence> results;
    const Deadline pace;
    for (double units = 0; results.size() < times.size(); ++units) {
      const double done = std::min(1.0, (units + 1) * single_.unit / times.back());
      task_.control.report({fmt::format("Collocation at {} ages", ages_), done});
      cross_unit();
      while (results.size() < times.size()) {
        const double position = times[results.size()] / single_.unit;
        if (position * (1 + 1e-12) >= units + 1) break;
        results.push_back(read(times[results.size()], std::max(0.0, position - units), units + 1));
      }
      end_unit();
      if (const double needed = pace.elapsed() * (1 / done - 1);
          pace.elapsed() > 0.5 && needed > task_.deadline.left()) {
        throw LimitError(fmt::format(
            "{}, and reaching time {:g} would take at least {}. Ask for an earlier time, raise "
            "--time-limit, or simulate the model (--engine sim).",
            describe_overlap(task_.graph), times.back(), format_seconds(needed)));
      }
    }
    return results;
  }

 private:
  [[nodiscard]] std::size_t size() const { return idle_.size(); }
  [[nodiscard]] std::span<double> ages_of(Vector& x, std::size_t node) const {
    return std::span(x).subspan(node * ages_, ages_);
  }

  /// Makes room for all that a unit can reach from the first nodes.
  void widen(std::size_t occupied) {
    const std::size_t steps = PoissonWeights(events_, kCohortCutoff).end() + 2;
    for (std::size_t step = 0; step < steps; ++step) occupied = single_.reach[occupied - 1];
    if (occupied > size()) {
      const std::size_t wider =
          std::min(single_.nodes.size(), std::max(occupied, size() + size() / 4));
      carriers_.emplace(single_.chain(wider, true), single_.chain(wider, false), rule_,
                        single_.unit, task_.control);
      idle_.resize(wider);
      so_far_.resize(wider);
    }
    for (Cohort& cohort : cohorts_) {
      cohort.at_start.resize(size());
      cohort.at_ages.resize(size() * ages_);
    }
  }

  void arrive_at_start(std::size_t node, double amount) {
    const std::uint32_t units = single_.nodes[node].units;
    if (node < size()) (units == 0 ? idle_ : cohorts_[units].at_start)[node] += amount;
  }

  void cross_unit() {
    const Vector due = std::exchange(cohorts_[0].at_start, Vector(size()));
    for (std::size_t node = 0; node < size(); ++node) {
      single_.fired.for_row(
          node, [&](std::uint32_t to, double share) { arrive_at_start(to, due[node] * share); });
    }
    start_ = idle_;
    for (const Cohort& cohort : cohorts_) {
      add_scaled(start_, 1, cohort.at_start);
      add_scaled(start_, 1, row_sums(cohort.at_ages, ages_));
    }
    firing_.resize(size() * ages_);
    carriers_->to_age.apply(cohorts_[0].at_ages, firing_, {}, task_.control);
    arriving_.assign(size() * ages_, 0);
    spread(single_.fired, firing_);
    Vector source = arriving_;
    add_scaled(source, -1, firing_);
    solution_ = carriers_->collocator.solve(start_, source, task_.control);
    spread(single_.changing, solution_.time);
  }

  void spread(const SparseRows& rows, Vector& amounts) {
    for (std::size_t node = 0; node < size(); ++node) {
      rows.for_row(node, [&](std::uint32_t to, double share) {
        if (to < size()) add_scaled(ages_of(arriving_, to), share, ages_of(amounts, node));
      });
    }
  }

  void end_unit() {
    for (Cohort& cohort : cohorts_) {
      if (&cohort == &cohorts_.front()) continue;
      if (!is_empty(cohort.at_ages))
        carriers_->through.apply(cohort.at_ages, cohort.at_ages, {}, task_.control);
      if (!is_empty(cohort.at_start))
        carriers_->through_one.apply(Vector(cohort.at_start), cohort.at_start, {}, task_.control);
    }
    carriers_->from_age.apply(arriving_, arriving_, {}, task_.control);
    add_scaled(so_far_, 1, row_sums(solution_.time, ages_));
    std::size_t occupied = 1;
    for (std::size_t node = 0; node < size(); ++node) {
      const std::uint32_t units = single_.nodes[node].units;
      idle_[node] = units == 0 ? solution_.end[node] : 0;
      if (units > 0)
        add_scaled(ages_of(cohorts_[units].at_ages, node), 1, ages_of(arriving_, node));
      if (std::abs(solution_.end[node]) > kCohortCutoff / static_cast<double>(size()))
        occupied = node + 1;
    }
    cohorts_.pop_front();
    cohorts_.emplace_back();
    widen(occupied);
  }

  /// At a share `x` of the unit that was just crossed.
  Evidence read(double time, double x, double units) {
    Vector points = rule_.nodes;
    Vector rate = interpolation_weights(points, x);
    Vector integral(ages_);
    for (std::size_t i = 0; i < ages_; ++i)
      add_scaled(integral, x * rule_.weights[i], interpolation_weights(points, x * points[i]));
    points.push_back(0);
    Vector value = interpolation_weights(points, x);
    for (std::size_t i = 0; i < ages_; ++i) {
      rate[i] /= rule_.weights[i] * single_.unit;
      value[i] /= rule_.weights[i] * single_.unit;
      integral[i] /= rule_.weights[i];
    }
    Occupation now = Occupation::none(task_.graph);
    Occupation so_far{now.time, {}};
    for (std::size_t node = 0; node < size(); ++node) {
      const auto weighed = [&](const Vector& weights, Vector& amounts) {
        return std::inner_product(&amounts[node * ages_], &amounts[node * ages_] + ages_,
                                  weights.begin(), 0.0);
      };
      const auto [state, event, delay] = single_.nodes[node];
      now.time[state] += value.back() * start_[node] + weighed(value, solution_.time);
      so_far.time[state] += so_far_[node] + weighed(integral, solution_.time);
      if (delay > 0) add_firings(task_.graph, state, event, weighed(rate, firing_), now);
    }
    const double rounding =
        (events_ + static_cast<double>(ages_)) * units * std::numeric_limits<double>::epsilon();
    const double lost = 8 * units * kCohortCutoff;
    const Rewards& rewards = task_.rewards;
    Evidence accumulated(rewards.size());
    if (rewards.any_accumulates() && time > 0)
      accumulated.add(rewards.observe(so_far, rounding, lost), time);
    return rewards.merge(rewards.observe(now, rounding, lost), accumulated);
  }

  const SingleClock& single_;
  const Task& task_;
  std::size_t ages_;
  double events_;
  GaussRule rule_;
  std::optional<Carriers> carriers_;
  std::deque<Cohort> cohorts_;  ///< For this unit and those after it, as they are at its start.
  Vector idle_;
  Vector so_far_;

  // Of the unit being crossed.
  Vector start_;
  Vector firing_;
  Vector arriving_;
  Collocator::Solution solution_;
};

}  // namespace

Findings cohort_transient(const SingleClock& single, const Task& task,
                          std::span<const double> times) {
  const std::size_t nodes = single.nodes.size();
  const double events = std::max(single.chain(nodes, false).fastest_rate(),
                                 single.chain(nodes, true).fastest_rate()) *
                        single.unit;
  // The least that it can take; how far probability spreads shows only on the way.
  const Chain near =
      single.chain(std::min(nodes, static_cast<std::size_t>(poisson_steps(events))), false);
  return refine_ages(task, {events,
                            [&](std::size_t ages) {
                              return times.back() / single.unit *
                                     (2e-6 + Collocator::seconds(near, ages, single.unit));
                            },
                            [&](std::size_t ages) {
                              return 8.0 *
                                     static_cast<double>(nodes * ages * (single.most_units + 8));
                            },
                            [&](std::size_t ages) {
                              return Findings{March(single, ages, events, task).run(times), {}, {}};
                            }});
}

}  // namespace sojourn
