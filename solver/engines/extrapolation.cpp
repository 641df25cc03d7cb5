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
    if (unknowns <= levels) ++orders;
  }
  return orders;
}

std::vector<Evidence> Extrapolation::extrapolate(Choice choice) const {
  const std::size_t end = levels_.size() - choice.left_out;
  const std::size_t count = std::min(choice.window, end);
  const std::span<const Level> used = std::span(levels_).subspan(end - count, count);
  const std::size_t cancelled = orders_within(count) - choice.fewer_orders;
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

std::vector<Evidence> Extrapolation::limit_within(std::size_t window,
                                                  double first_order_doubt) const {
  std::vector<Evidence> best = extrapolate({window});
  if (orders_within(std::min(window, levels_.size() - 1)) == 0) {
    for (Evidence& evidence : best) evidence.distrust();
    return best;
  }
  const auto compare = [&](Choice choice, double factor) {
    const std::vector<Evidence> rivals = extrapolate(choice);
    for (std::size_t time = 0; time < best.size(); ++time)
      best[time].add_rival(rivals[time].value, factor);
  };
  compare({window, 1}, 1);
  compare({window, 0, 1}, 1);
  // Two limits can agree by chance; the one before them then shows that they have not settled.
  compare({window, 2}, 0.2);
  if (first_order_doubt > 0) compare({window, 0, 1, true}, first_order_doubt);
  return best;
}

std::vector<Evidence> Extrapolation::limit(const Score& score, double first_order_doubt) const {
  std::vector<Evidence> best = limit_within(window_, first_order_doubt);
  for (const std::size_t window : {window_ - 2, window_ - 4}) {
    if (window >= levels_.size() ||
        std::ranges::all_of(best, [&](const Evidence& found) { return score(found) <= 1; }))
      continue;
    std::vector<Evidence> other = limit_within(window, first_order_doubt);
    for (std::size_t time = 0; time < best.size(); ++time) {
      // Only a clear gain, since the least of several noisy estimates is too low.
      if (3 * score(other[time]) < score(best[time])) best[time] = std::move(other[time]);
    }
  }
  return best;
}

}  // namespace sojourn
