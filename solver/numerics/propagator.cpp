#include "solver/numerics/propagator.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "solver/numerics/dense.h"
#include "solver/numerics/lanes.h"
#include "solver/statespace/parallel.h"

namespace sojourn {
namespace {

constexpr double kEpsilon = std::numeric_limits<double>::epsilon();

int squarings(double mean_steps) {
  return mean_steps <= 1 ? 0 : static_cast<int>(std::ceil(std::log2(mean_steps)));
}

/// One step of uniformization, and what it adds to the two sums.
struct Step {
  const double* now;
  double* next;
  double* end;
  double* integral;  ///< May be null.
  double end_weight;
  double integral_weight;
};

template <typename Arcs>
SOJOURN_VECTORISED void take_step(const SteppedChain& chain, const Arcs arcs, const Step step,
                                  std::size_t begin, std::size_t stop) {
  const std::uint32_t* first = chain.inflows.first.data();
  const double* outflow = chain.inflows.outflow.data();
  const double rate = chain.rate;
  for (std::size_t state = begin; state < stop; ++state) {
    const double own = step.now[state];
    if (step.end_weight != 0) step.end[state] += step.end_weight * own;
    if (step.integral != nullptr) step.integral[state] += step.integral_weight * own;
    double mass = (rate - outflow[state]) * own;
    for (std::size_t k = first[state], last = first[state + 1]; k < last; ++k)
      mass += arcs[k].rate * step.now[arcs[k].source];
    step.next[state] = mass / rate;
  }
}

}  // namespace

SteppedChain::SteppedChain(Inflows chain, double horizon)
    : inflows(std::move(chain)), rate(1e-3 / horizon) {
  for (const double outflow : inflows.outflow) rate = std::max(rate, 1.02 * outflow);
}

std::shared_ptr<const SteppedChain> uniformize(const Chain& chain, double horizon) {
  Inflows inflows = Inflows::of(chain, {});
  add_scaled(inflows.outflow, 1, chain.exit);
  return std::make_shared<SteppedChain>(std::move(inflows), horizon);
}

Propagator::Cost Propagator::cost(std::size_t states, std::size_t arcs, double fastest_rate,
                                  double time, double uses) {
  constexpr double kSecondsPerEntry = 1e-9;
  constexpr double kSecondsPerDenseProduct = 2.5e-10;
  constexpr double kMostDenseStates = 3000;
  const auto size = static_cast<double>(states);
  const double step = (static_cast<double>(arcs) + 2 * size + 10) * kSecondsPerEntry;
  const double dense =
      size * 40 * step + size * size * (2 * size * squarings(fastest_rate * time) + 2 * uses) *
                             kSecondsPerDenseProduct;
  return {uses * poisson_steps(fastest_rate * time) * step,
          size <= kMostDenseStates ? dense : std::numeric_limits<double>::infinity()};
}

Propagator Propagator::by_uniformization(std::shared_ptr<const SteppedChain> chain, double time,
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
  const Cost seconds = cost(chain.size(), chain.rates.entries(), chain.fastest_rate(), time, uses);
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
  constexpr std::size_t kArcsPerSlice = 1U << 16U;
  BigArray<double> now(x);
  BigArray<double> next(size);
  const Inflows& inflows = chain_->inflows;
  const Slices slices =
      Slices::of_length(size, 1 + kArcsPerSlice * size / (inflows.arcs() + size + 1));
  const std::size_t poll_period = 1 + 100'000 / (size + 1);
  for (std::size_t k = 0; k < weights_->end(); ++k) {
    if (k % poll_period == 0) control.poll();
    const Step step{now.data(),      next.data(),
                    end.data(),      integral.empty() ? nullptr : integral.data(),
                    weights_->at(k), integral.empty() ? 0 : weights_->beyond(k) / chain_->rate};
    const auto work = [&](std::size_t /*slice*/, std::size_t begin, std::size_t stop) {
      inflows.with_arcs([&](const auto arcs) { take_step(*chain_, arcs, step, begin, stop); });
    };
    slices.count() == 1 ? work(0, 0, size) : slices.run(work);
    std::swap(now, next);
  }
}

}  // namespace sojourn
