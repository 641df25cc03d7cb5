#include "solver/numerics/aggregation/level.h"

#include <algorithm>

#include "solver/numerics/elimination.h"

namespace sojourn {
namespace {

constexpr std::size_t kMostEliminated = 80;

}  // namespace

Level::Level(const Inflows& chain, const Control& control)
    : chain_(chain), control_(control), smoother_(chain, control) {}

void Level::cycle(std::span<double> x) {
  if (x.size() <= kMostEliminated) return eliminate(x);
  sweep(x, Smoother::Direction::Forward);
  sweep(x, Smoother::Direction::Backward);
  correct(x, 2);
  sweep(x, Smoother::Direction::Forward);
  sweep(x, Smoother::Direction::Backward);
}

void Level::correct(std::span<double> x, int cycles) {
  // Larger factors take several cycles, and nothing overflows on the way.
  constexpr double kLargestFactor = 1e30;
  if (!coarsening_) {
    const Inflows& coarse = coarsening_.emplace(chain_, x, group_size_, control_).coarse();
    coarser_ = std::make_unique<Level>(coarse, control_);
    factors_ = BigArray<double>(coarse.size());
  }
  coarsening_->add_up(x);
  // A second visit is worth its cost only if the levels' costs still shrink.
  if (factors_.size() <= kMostEliminated || 2 * coarsening_->coarse().arcs() > chain_.arcs())
    cycles = (cycles + 1) / 2;
  std::ranges::fill(factors_, 1);
  for (int cycle = 0; cycle < cycles; ++cycle) coarser_->cycle(factors_);
  for (double& factor : factors_) factor = std::clamp(factor, 1 / kLargestFactor, kLargestFactor);
  coarsening_->rescale(x, factors_);
}

void Level::regroup(std::size_t group_size) {
  coarser_.reset();
  coarsening_.reset();
  group_size_ = group_size;
}

void Level::eliminate(std::span<double> x) {
  if (x.size() == 1) return;
  const Chain chain = chain_.chain();
  if (!plan_)
    plan_ = plan_elimination(chain.rates, kMostEliminated * kMostEliminated * kMostEliminated);
  const Vector exact = stationary_by_elimination(chain, plan_.value(), control_);
  // The total flow stays as it was.
  const double factor = dot(x, chain_.outflow) / dot(exact, chain_.outflow);
  for (std::size_t state = 0; state < x.size(); ++state) x[state] = factor * exact[state];
}

}  // namespace sojourn
