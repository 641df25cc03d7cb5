#include "solver/numerics/multilevel.h"

#include <algorithm>
#include <limits>
#include <numeric>

namespace sojourn {
namespace {

constexpr std::uint32_t kNoGroup = std::numeric_limits<std::uint32_t>::max();

struct Grouping {
  std::vector<std::uint32_t> of;
  std::uint32_t count = 0;
};

/// Pairs each state with the free neighbour with which it exchanges the most flow. If that flow is
/// weak beside its strongest, the state joins the group of the strongest instead.
Grouping pair_up(const SparseRows& out, const SparseRows& in, const Control& control) {
  constexpr double kStrong = 0.25;
  Grouping groups{std::vector(out.rows(), kNoGroup), 0};
  Vector exchange(out.rows());
  std::uint32_t isolated = kNoGroup;
  for (std::uint32_t state = 0; state < out.rows(); ++state) {
    if (state % 65536 == 0) control.poll();
    if (groups.of[state] != kNoGroup) continue;
    const auto each_neighbour = [&](const auto& visit) {
      out.for_row(state, visit);
      in.for_row(state, visit);
    };
    each_neighbour([&](std::uint32_t other, double flow) { exchange[other] += flow; });
    std::pair<double, std::uint32_t> strongest{-1, kNoGroup};
    std::pair<double, std::uint32_t> free{-1, kNoGroup};
    each_neighbour([&](std::uint32_t other, double /*flow*/) {
      if (exchange[other] > strongest.first) strongest = {exchange[other], other};
      if (groups.of[other] == kNoGroup && exchange[other] > free.first)
        free = {exchange[other], other};
      exchange[other] = 0;
    });
    if (strongest.second == kNoGroup) {
      groups.of[state] = isolated = isolated == kNoGroup ? groups.count++ : isolated;
    } else if (free.first >= kStrong * strongest.first) {
      groups.of[state] = groups.of[free.second] = groups.count++;
    } else {
      groups.of[state] = groups.of[strongest.second];
    }
  }
  return groups;
}

Vector add_up(const Vector& values, const Grouping& groups) {
  Vector sums(groups.count);
  for (std::size_t i = 0; i < values.size(); ++i) sums[groups.of[i]] += values[i];
  return sums;
}

Chain merge(const Chain& flows, const Grouping& groups, const Control& control) {
  std::vector<std::uint32_t> first(groups.count + 2);
  for (const std::uint32_t group : groups.of) ++first[group + 2];
  std::partial_sum(first.begin(), first.end(), first.begin());
  std::vector<std::uint32_t> members(flows.size());
  for (std::uint32_t state = 0; state < flows.size(); ++state)
    members[first[groups.of[state] + 1]++] = state;

  Chain merged{{}, Vector(groups.count)};
  SparseRows& rows = merged.rates;
  std::vector<std::uint64_t> entry_end(groups.count, 0);
  for (std::uint32_t group = 0; group < groups.count; ++group) {
    if (group % 65536 == 0) control.poll();
    for (std::uint32_t m = first[group]; m < first[group + 1]; ++m) {
      flows.rates.for_row(members[m], [&](std::uint32_t to, double flow) {
        const std::uint32_t target = groups.of[to];
        if (target == group) return;
        if (entry_end[target] > rows.first.back()) {
          rows.value[entry_end[target] - 1] += flow;
        } else {
          rows.add(target, flow);
          entry_end[target] = rows.entries();
        }
      });
    }
    rows.end_row();
  }
  return merged;
}

}  // namespace

Multilevel::Multilevel(const Chain& chain, Vector guess, double direct_budget,
                       const Control& control)
    : control_(control), guess_(std::move(guess)) {
  constexpr std::size_t kAlwaysDirect = 60;
  constexpr double kRevisitRatio = 2.5;
  Chain flows = chain;
  for (std::size_t state = 0; state < flows.size(); ++state) {
    for (std::uint64_t k = flows.rates.first[state]; k < flows.rates.first[state + 1]; ++k) {
      flows.rates.value[k] *= guess_[state];
    }
  }
  Vector mass = guess_;
  for (;;) {
    const double budget =
        flows.size() <= kAlwaysDirect ? std::numeric_limits<double>::infinity() : direct_budget;
    if (4 * static_cast<double>(flows.rates.entries()) < budget)
      plan_ = plan_elimination(flows.rates, budget);
    if (plan_) break;
    Level& level = levels_.emplace_back();
    level.inflow = flows.rates.transposed(flows.size());
    level.inverse_outflow = flows.outflow();
    for (double& entry : level.inverse_outflow) entry = entry > 0 ? 1 / entry : 0;
    const Grouping pairs = pair_up(flows.rates, level.inflow, control);
    flows = merge(flows, pairs, control);
    const Grouping fours = pair_up(flows.rates, flows.rates.transposed(flows.size()), control);
    flows = merge(flows, fours, control);
    mass = add_up(add_up(mass, pairs), fours);
    level.group = pairs.of;
    for (std::uint32_t& group : level.group) group = fours.of[group];
    level.visits = static_cast<double>(level.inflow.entries()) >
                           kRevisitRatio * static_cast<double>(flows.rates.entries())
                       ? 2
                       : 1;
    level.coarse_rhs.resize(flows.size());
    level.coarse_solution.resize(flows.size());
  }
  if (!levels_.empty()) levels_.back().visits = 1;
  factor(std::move(flows), mass);
}

void Multilevel::factor(Chain flows, const Vector& mass) {
  // Keeps the inverse finite where the guess has cut all ways out of some states.
  constexpr double kLeak = 1e-20;
  coarsest_mass_ = mass;
  for (std::size_t state = 0; state < flows.size(); ++state) {
    for (std::uint64_t k = flows.rates.first[state]; k < flows.rates.first[state + 1]; ++k) {
      flows.rates.value[k] /= mass[state];
    }
  }
  const Vector outflow = flows.outflow();
  const double fastest = flows.fastest_rate() > 0 ? flows.fastest_rate() : 1;
  for (std::size_t state = 0; state < flows.size(); ++state) {
    flows.exit[state] = outflow[state] > 0 ? kLeak * outflow[state] : fastest;
  }
  coarsest_stationary_ = mass;
  Elimination<double>(flows, plan_.value(), control_).solve(coarsest_stationary_);
  scale(coarsest_stationary_, sum(mass) / sum(coarsest_stationary_));
  // An exit at the likeliest state removes the singularity; at an unlikely one it barely would.
  const auto likeliest =
      std::ranges::max_element(coarsest_stationary_) - coarsest_stationary_.begin();
  flows.exit[static_cast<std::size_t>(likeliest)] = fastest;
  coarsest_.emplace(flows, plan_.value(), control_);
}

Vector Multilevel::rescaled_guess() const {
  Vector result = guess_;
  for (std::size_t state = 0; state < result.size(); ++state) {
    std::size_t group = state;
    for (const Level& level : levels_) group = level.group[group];
    result[state] = result[state] / coarsest_mass_[group] * coarsest_stationary_[group];
  }
  return result;
}

void Multilevel::solve(std::span<const double> r, std::span<double> y) {
  std::ranges::fill(y, 0);
  cycle(0, r, y);
  for (std::size_t i = 0; i < y.size(); ++i) y[i] *= guess_[i];
}

void Multilevel::cycle(std::size_t depth, std::span<const double> r, std::span<double> y) {
  if (depth == levels_.size()) {
    std::ranges::copy(r, y.begin());
    coarsest_->solve(y);
    for (std::size_t i = 0; i < y.size(); ++i) y[i] /= coarsest_mass_[i];
    return;
  }
  control_.poll();
  Level& level = levels_[depth];
  const auto balanced = [&](std::size_t state) {
    double inflow = r[state];
    level.inflow.for_row(state, [&](std::uint32_t from, double flow) { inflow += flow * y[from]; });
    return inflow * level.inverse_outflow[state];
  };
  for (std::size_t state = 0; state < y.size(); ++state) y[state] = balanced(state);
  std::ranges::fill(level.coarse_rhs, 0);
  for (std::size_t state = 0; state < y.size(); ++state) {
    if (level.inverse_outflow[state] == 0) continue;
    level.coarse_rhs[level.group[state]] +=
        (balanced(state) - y[state]) / level.inverse_outflow[state];
  }
  std::ranges::fill(level.coarse_solution, 0);
  for (int visit = 0; visit < level.visits; ++visit)
    cycle(depth + 1, level.coarse_rhs, level.coarse_solution);
  for (std::size_t state = 0; state < y.size(); ++state)
    y[state] += level.coarse_solution[level.group[state]];
  for (std::size_t state = y.size(); state-- > 0;) y[state] = balanced(state);
}

}  // namespace sojourn
