#include "solver/engines/extrapolation.h"

#include <algorithm>
#include <cmath>

#include "solver/numerics/dense.h"

namespace sojourn {

Extrapolation::Orders powers(double step, int first, std::size_t count) {
  Extrapolation::Orders values;
  for (int power = first; values.size() < count; ++power) values.push_back({std::pow(step, power)});
  return values;
}

void Extrapolation::add(double step, Orders orders, std::vector<Evidence> results) {
  levels_.push_back({step, std::move(orders), std::move(results)});
}

std::size_t Extrapolation::orders_within(std::size_t levels) const {
  std::size_t unknowns = 1;
  std::size_t orders = 0;
  for (const Vector& functions : levels_.back().orders) {
    unknowns += functions.size();
    if (unknowns <= std::min(levels, window_)) ++orders;
  }
  return orders;
}

std::vector<Evidence> Extrapolation::extrapolate(Choice choice) const {
  const std::size_t count = std::min(window_, choice.end);
  const std::span<const Level> used = std::span(levels_).subspan(choice.end - count, count);
  const std::size_t cancelled = orders_within(count) - choice.fewer;
  // Where there are more levels than needed, the weights go to the finest.
  Vector trust;
  for (const Level& level : used) trust.push_back(std::pow(used.back().step / level.step, 5));
  std::vector<Vector> rows{trust};
  const auto cancel = [&](const auto& function) {
    Vector& row = rows.emplace_back(trust);
    for (std::size_t i = 0; i < count; ++i) row[i] *= function(used[i]);
  };
  if (choice.first_order) cancel([](const Level& level) { return level.step; });
  for (std::size_t order = 0; order < cancelled; ++order) {
    for (std::size_t j = 0; j < used.back().orders[order].size(); ++j) {
      cancel([&](const Level& level) { return level.orders[order][j]; });
    }
  }
  Vector rhs(rows.size());
  rhs[0] = 1;
  Vector weights = shortest_solution(rows, rhs);
  for (std::size_t i = 0; i < count; ++i) weights[i] *= trust[i];

  std::vector<Evidence> limits;
  for (std::size_t time = 0; time < used.back().results.size(); ++time) {
    std::vector<Evidence> parts;
    for (const Level& level : used) parts.push_back(level.results[time]);
    limits.push_back(combine(parts, weights));
  }
  return limits;
}

std::vector<Evidence> Extrapolation::limit() const {
  std::vector<Evidence> best = extrapolate({levels()});
  if (orders_within(levels() - 1) == 0) {
    for (Evidence& evidence : best) evidence.distrust();
    return best;
  }
  // Two limits can agree by chance; the one before them then shows that they have not settled.
  constexpr double kEarlierShare = 0.2;
  for (const auto& [choice, factor] :
       {std::pair{Choice{levels() - 1}, 1.0}, std::pair{Choice{levels(), 1}, 1.0},
        std::pair{Choice{levels() - 2}, kEarlierShare}}) {
    const std::vector<Evidence> rivals = extrapolate(choice);
    for (std::size_t time = 0; time < best.size(); ++time)
      best[time].add_rival(rivals[time].value, factor);
  }
  return best;
}

void Extrapolation::doubt_first_order(std::vector<Evidence>& limit, double factor) const {
  if (orders_within(levels()) == 0) return;
  const std::vector<Evidence> rivals = extrapolate({levels(), 1, true});
  for (std::size_t time = 0; time < limit.size(); ++time)
    limit[time].add_rival(rivals[time].value, factor);
}

}  // namespace sojourn
