#include "solver/numerics/propagator.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "solver/numerics/dense.h"

namespace sojourn {
namespace {

constexpr double kEpsilon = std::numeric_limits<double>::epsilon();

int squarings(double mean_steps) {
  return mean_steps <= 1 ? 0 : static_cast<int>(std::ceil(std::log2(mean_steps)));
}

}  // namespace

std::shared_ptr<const UniformizedChain> uniformize(const Chain& chain, double time) {
  return std::make_shared<UniformizedChain>(chain,
                                            std::max(1.02 * chain.fastest_rate(), 1e-3 / time));
}

Propagator::Cost Propagator::cost(const Chain& chain, double fastest_rate, double time,
                                  double uses) {
  constexpr double kSecondsPerEntry = 1e-9;
  constexpr double kSecondsPerDenseProduct = 2.5e-10;
  constexpr double kMostDenseStates = 3000;
  const auto size = static_cast<double>(chain.size());
  const double step =
      (static_cast<double>(chain.rates.entries()) + 2 * size + 10) * kSecondsPerEntry;
  const double dense =
      size * 40 * step + size * size * (2 * size * squarings(fastest_rate * time) + 2 * uses) *
                             kSecondsPerDenseProduct;
  return {uses * poisson_steps(fastest_rate * time) * step,
          size <= kMostDenseStates ? dense : std::numeric_limits<double>::infinity()};
}

Propagator Propagator::by_uniformization(std::shared_ptr<const UniformizedChain> chain, double time,
                                         double cutoff) {
  Propagator propagator;
  propagator.weights_ = std::make_shared<PoissonWeights>(chain->rate * time, cutoff);
  propagator.rounding_ = (chain->rate * time + 4) * kEpsilon;
  propagator.chain_ = std::move(chain);
  return propagator;
}

Propagator Propagator::by_squaring(const Chain& chain, double time, double cutoff,
                                   const Control& control) {
  const std::size_t size = chain.size();
  const int count = squarings(chain.fastest_rate() * time);
  const double short_time = std::ldexp(time, -count);
  const Propagator first = by_uniformization(uniformize(chain, short_time), short_time,
                                             std::max(std::ldexp(cutoff, -count), 1e-300));
  Propagator result;
  Vector& end = result.end_matrix_;
  Vector& integral = result.integral_matrix_;
  end.resize(size * size);
  integral.resize(size * size);
  const auto row = [size](Vector& matrix, std::size_t i) {
    return std::span(matrix).subspan(i * size, size);
  };
  Vector unit(size);
  for (std::size_t i = 0; i < size; ++i) {
    unit[i] = 1;
    first.apply(unit, row(end, i), row(integral, i), control);
    unit[i] = 0;
  }
  for (int i = 0; i < count; ++i) {
    add_scaled(integral, 1, dense_product(end, integral, size, control));
    end = dense_product(end, end, size, control);
    for (std::size_t state = 0; state < size; ++state) {
      double gone = 0;
      for (std::size_t j = 0; j < size; ++j) gone += row(integral, state)[j] * chain.exit[j];
      const double factor = 1 / (sum(row(end, state)) + gone);
      scale(row(end, state), factor);
      scale(row(integral, state), factor);
    }
  }
  // A probability that has decayed to exp(-k) has k times the rounding error of the others.
  constexpr double kDeepestDecay = 100;
  result.rounding_ =
      (kDeepestDecay + std::sqrt(static_cast<double>(size))) * (count + 1) * kEpsilon;
  return result;
}

Propagator Propagator::cheapest(const Chain& chain, double time, double cutoff, double uses,
                                const Control& control) {
  const Cost seconds = cost(chain, chain.fastest_rate(), time, uses);
  return seconds.squaring < seconds.uniformization
             ? by_squaring(chain, time, cutoff, control)
             : by_uniformization(uniformize(chain, time), time, cutoff);
}

void Propagator::apply(std::span<const double> x, std::span<double> end, std::span<double> integral,
                       const Control& control) const {
  const std::size_t size = x.size();
  std::ranges::fill(end, 0);
  std::ranges::fill(integral, 0);
  if (!chain_) {
    for (std::size_t i = 0; i < size; ++i) {
      if (x[i] == 0) continue;
      add_scaled(end, x[i], std::span(end_matrix_).subspan(i * size, size));
      if (!integral.empty())
        add_scaled(integral, x[i], std::span(integral_matrix_).subspan(i * size, size));
    }
    return;
  }
  Vector now(x.begin(), x.end());
  Vector next(size);
  const std::size_t poll_period = 1 + 100'000 / (size + 1);
  for (std::size_t k = 0; k < weights_->end(); ++k) {
    if (k % poll_period == 0) control.poll();
    if (k >= weights_->first()) add_scaled(end, weights_->at(k), now);
    if (!integral.empty()) add_scaled(integral, weights_->beyond(k) / chain_->rate, now);
    for (std::size_t state = 0; state < size; ++state) {
      double mass = chain_->stay[state] * now[state];
      chain_->arrive.for_row(state,
                             [&](std::uint32_t from, double share) { mass += share * now[from]; });
      next[state] = mass;
    }
    now.swap(next);
  }
}

}  // namespace sojourn
