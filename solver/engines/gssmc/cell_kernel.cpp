#include "solver/engines/gssmc/cell_kernel.h"

#include <algorithm>
#include <numeric>

#include "solver/numerics/poisson.h"

namespace sojourn {

CellKernel::CellKernel(const Cell& cell, double length)
    : stage_(cell.stage),
      chain_(cell.chain, std::max(cell.chain.fastest_rate(), 1e-30 / length)),
      passed_(cell.passing.transposed(cell.state.size())),
      mean_steps_(chain_.rate * length) {
  const std::size_t markers = cell.markers();
  const PoissonWeights poisson(mean_steps_, kCutoff);
  Vector time;
  for (std::size_t k = 0; k < poisson.end(); ++k) {
    double weight = poisson.at(k);
    for (std::size_t j = 1; j <= markers; ++j)
      weight *= static_cast<double>(j) / static_cast<double>(k + j);
    end_weight_.push_back(weight);
    time.push_back(weight * length / static_cast<double>(k + markers + 1));
  }
  Vector passing = end_weight_;
  time_weight_.resize(markers + 1);
  passing_weight_.resize(markers + 1);
  for (std::size_t passed = markers + 1; passed-- > 0;) {
    std::partial_sum(time.rbegin(), time.rend(), time.rbegin());
    time_weight_[passed] = time;
    passing_weight_[passed] = passing;
    std::partial_sum(passing.rbegin(), passing.rend(), passing.rbegin());
  }
}

double CellKernel::seconds(const Cell& cell, double mean_steps) {
  const auto entries = static_cast<double>(cell.chain.rates.entries() + cell.passing.entries() +
                                           3 * cell.state.size());
  return 8e-10 * (entries + 20) * (mean_steps > 0 ? poisson_steps(mean_steps) : 2);
}

template <typename Entry>
[[gnu::always_inline]] inline void CellKernel::run_any(CellVectors<Entry>& vectors,
                                                       bool observe) const {
  const std::size_t size = stage_.back();
  vectors.work.resize(std::max(vectors.work.size(), size));
  vectors.end.assign(size, {});
  if (observe) {
    vectors.time.assign(size, {});
    vectors.passing.assign(size, {});
  }
  Entry* now = vectors.start.data();
  Entry* before = vectors.work.data();
  Entry* end = vectors.end.data();
  const SparseRows& arrive = chain_.arrive;
  for (std::size_t k = 0; k < end_weight_.size(); ++k, std::swap(now, before)) {
    for (std::size_t passed = 0; passed + 1 < stage_.size(); ++passed) {
      const bool is_last = passed + 2 == stage_.size();
      const double end_weight = end_weight_[k];
      const double time_weight = time_weight_[passed][k];
      const double passing_weight = passing_weight_[passed][k];
      for (std::size_t node = stage_[passed], last = stage_[passed + 1]; node < last; ++node) {
        auto mass = k == 0 ? now[node].v : chain_.stay[node] * before[node].v;
        if (k > 0) {
          for (std::uint64_t e = arrive.first[node]; e < arrive.first[node + 1]; ++e) {
            mass += arrive.value[e] * before[arrive.column[e]].v;
          }
        }
        if (passed > 0) {
          for (std::uint64_t e = passed_.first[node]; e < passed_.first[node + 1]; ++e) {
            mass += passed_.value[e] * now[passed_.column[e]].v;
          }
        }
        now[node].v = mass;
        if (is_last) end[node].v += end_weight * mass;
        if (observe) {
          vectors.time[node].v += time_weight * mass;
          if (!is_last) vectors.passing[node].v += passing_weight * mass;
        }
      }
    }
  }
}

SOJOURN_VECTORISED void CellKernel::run(CellVectors<Lanes>& vectors, bool observe) const {
  run_any(vectors, observe);
}

void CellKernel::run(CellVectors<OneLane>& vectors, bool observe) const {
  run_any(vectors, observe);
}

}  // namespace sojourn
