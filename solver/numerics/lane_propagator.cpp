#include "solver/numerics/lane_propagator.h"

#include <algorithm>

#include "solver/numerics/poisson.h"
#include "solver/statespace/parallel.h"

namespace sojourn {
namespace {

/// One step for the states from `begin` up to `stop`. `integral` may be null.
SOJOURN_VECTORISED void step_lanes(const UniformizedChain& chain, std::size_t begin,
                                   std::size_t stop, const Lanes& at, const Lanes& beyond,
                                   const Lanes* now, Lanes* next, Lanes* end, Lanes* integral) {
  const std::uint64_t* first = chain.arrive.first.data();
  const std::uint32_t* from = chain.arrive.column.data();
  const double* share = chain.arrive.value.data();
  const double* stay = chain.stay.data();
  const Lanes::Packed end_weight = at.v;
  const Lanes::Packed integral_weight = beyond.v;
  for (std::size_t state = begin; state < stop; ++state) {
    end[state].v += end_weight * now[state].v;
    if (integral != nullptr) integral[state].v += integral_weight * now[state].v;
    Lanes::Packed mass = stay[state] * now[state].v;
    for (std::uint64_t k = first[state]; k < first[state + 1]; ++k)
      mass += share[k] * now[from[k]].v;
    next[state].v = mass;
  }
}

}  // namespace

LanePropagator::LanePropagator(const Chain& chain, const Vector& times, double cutoff)
    : chain_(chain, std::max(chain.fastest_rate(), 1e-3 / std::ranges::max(times))),
      count_(times.size()),
      steps_((count_ + kLanes - 1) / kLanes) {
  for (std::size_t i = 0; i < count_; ++i) {
    const PoissonWeights poisson(chain_.rate * times[i], cutoff);
    std::vector<Step>& steps = steps_[i / kLanes];
    steps.resize(std::max(steps.size(), poisson.end()));
    for (std::size_t k = 0; k < poisson.end(); ++k) {
      steps[k].at.v[i % kLanes] = poisson.at(k);
      steps[k].beyond.v[i % kLanes] = poisson.beyond(k) / chain_.rate;
    }
  }
  for (std::size_t state = 0; state < chain.size(); ++state) {
    chain.rates.for_row(state, [&](std::size_t to, double /*rate*/) {
      bandwidth_ = std::max(bandwidth_, to > state ? to - state : state - to);
    });
  }
}

double LanePropagator::seconds(const Chain& chain, std::size_t count, double mean_time) {
  const auto entries = static_cast<double>(chain.rates.entries() + 3 * chain.size());
  return static_cast<double>(count) * entries *
         (1.5e-10 * poisson_steps(chain.fastest_rate() * mean_time) + 1e-9);
}

void LanePropagator::apply(std::span<const double> x, std::span<double> end,
                           std::span<double> integral, const Control& control) {
  const std::size_t size = chain_.stay.size();
  const auto carry = [&](std::size_t first, Work& work) {
    work.iterate[1].resize(size);
    const std::size_t lanes = std::min(kLanes, count_ - first);
    work.iterate[0].assign(size, {});
    work.end.assign(size, {});
    work.integral.assign(integral.empty() ? 0 : size, {});
    for (std::size_t state = 0; state < size; ++state) {
      for (std::size_t lane = 0; lane < lanes; ++lane)
        work.iterate[0][state].v[lane] = x[state * count_ + first + lane];
    }
    run(steps_[first / kLanes], work, control);
    for (std::size_t state = 0; state < size; ++state) {
      for (std::size_t lane = 0; lane < lanes; ++lane) {
        end[state * count_ + first + lane] = work.end[state].v[lane];
        if (!integral.empty())
          integral[state * count_ + first + lane] = work.integral[state].v[lane];
      }
    }
  };
  // Neighbouring groups have about as many steps, so the threads take them in turn.
  constexpr std::size_t kWorthSharing = 50'000;
  const bool is_shared = steps_.back().size() * (size + chain_.arrive.entries()) > kWorthSharing;
  const std::size_t parts = is_shared ? std::min(thread_count(), steps_.size()) : 1;
  work_.resize(std::max(work_.size(), parts));
  in_parallel(parts, [&](std::size_t part) {
    for (std::size_t group = part; group < steps_.size(); group += parts)
      carry(group * kLanes, work_[part]);
  });
}

// A banded chain takes all its steps on one block of states while that is in the cache. Each step
// lags one bandwidth behind the one before, so what it reads is done and what it overwrites is
// spent.
void LanePropagator::run(const std::vector<Step>& steps, Work& work, const Control& control) const {
  constexpr std::size_t kBlock = 1024;
  const std::size_t size = chain_.stay.size();
  const std::size_t lag = bandwidth_ < kBlock ? bandwidth_ : 0;
  const std::size_t block = bandwidth_ < kBlock ? kBlock : size;
  for (std::size_t start = 0; start < size + lag * (steps.size() - 1); start += block) {
    for (std::size_t k = 0; k < steps.size(); ++k) {
      if (k % 16 == 0) control.poll();
      const auto lagged = [&](std::size_t state) {
        return std::min(size, state - std::min(state, k * lag));
      };
      step_lanes(chain_, lagged(start), lagged(start + block), steps[k].at, steps[k].beyond,
                 work.iterate[k % 2].data(), work.iterate[1 - k % 2].data(), work.end.data(),
                 work.integral.empty() ? nullptr : work.integral.data());
    }
  }
}

}  // namespace sojourn
