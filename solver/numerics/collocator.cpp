#include "solver/numerics/collocator.h"

#include <algorithm>
#include <cmath>
#include <cstring>

#include "solver/numerics/dense.h"
#include "solver/numerics/lanes.h"
#include "solver/numerics/poisson.h"

namespace sojourn {
namespace {

constexpr std::size_t kLongSeries = 300;
constexpr std::size_t kMostInverted = 1200;

/// Each row of `rows` times the square matrix.
SOJOURN_VECTORISED void multiply_rows(const Vector& rows, const Vector& matrix, std::size_t size,
                                      Vector& result) {
  for (std::size_t start = 0; start < rows.size(); start += size) {
    std::size_t j = 0;
    for (; j + kLanes <= size; j += kLanes) {
      Lanes total;
      Lanes entries;
      for (std::size_t i = 0; i < size; ++i) {
        std::memcpy(&entries.v, &matrix[i * size + j], sizeof entries.v);
        total.v += rows[start + i] * entries.v;
      }
      std::memcpy(&result[start + j], &total.v, sizeof total.v);
    }
    for (; j < size; ++j) {
      double total = 0;
      for (std::size_t i = 0; i < size; ++i) total += rows[start + i] * matrix[i * size + j];
      result[start + j] = total;
    }
  }
}

SOJOURN_VECTORISED void step_rows(const UniformizedChain& chain, const Vector& rows,
                                  std::size_t size, Vector& result) {
  for (std::size_t state = 0; state < chain.stay.size(); ++state) {
    double* __restrict out = &result[state * size];
    for (std::size_t i = 0; i < size; ++i) out[i] = chain.stay[state] * rows[state * size + i];
    for (std::uint64_t k = chain.arrive.first[state]; k < chain.arrive.first[state + 1]; ++k) {
      const double* from = &rows[chain.arrive.column[k] * size];
      for (std::size_t i = 0; i < size; ++i) out[i] += chain.arrive.value[k] * from[i];
    }
  }
}

}  // namespace

Collocator::Collocator(const Chain& chain, const GaussRule& rule, double length, double cutoff,
                       const Control& control)
    : chain_(chain, std::max(chain.fastest_rate(), 1e-3 / length)), weights_(rule.weights) {
  const std::size_t nodes = weights_.size();
  scale(weights_, length);
  Vector right(nodes * nodes);
  for (std::size_t j = 0; j < nodes; ++j) {
    for (std::size_t i = 0; i < nodes; ++i)
      right[i * nodes + j] = chain_.rate * length * rule.integration[j * nodes + i];
  }
  Vector left = right;
  for (std::size_t i = 0; i < nodes; ++i) left[i * nodes + i] += 1;
  kernel_ = dense_solve(left, right, nodes);
  Vector term(nodes);
  Vector next(nodes);
  for (std::size_t i = 0; i < nodes; ++i) term[i] = 1 / std::sqrt(static_cast<double>(i + 1));
  for (; std::ranges::any_of(term, [&](double entry) { return std::abs(entry) > cutoff; });
       ++terms_) {
    control.poll();
    multiply_rows(term, kernel_, nodes, next);
    term.swap(next);
  }
  if (terms_ > kLongSeries + 4 * chain.size() && chain.size() * nodes <= kMostInverted) invert();
}

void Collocator::invert() {
  const std::size_t nodes = weights_.size();
  const std::size_t size = chain_.stay.size() * nodes;
  Vector identity(size * size);
  for (std::size_t i = 0; i < size; ++i) identity[i * size + i] = 1;
  Vector equations = identity;
  for (std::size_t state = 0; state < chain_.stay.size(); ++state) {
    const auto subtract = [&](std::size_t from, double share) {
      for (std::size_t i = 0; i < nodes; ++i) {
        add_scaled(std::span(equations).subspan((from * nodes + i) * size + state * nodes, nodes),
                   -share, std::span(kernel_).subspan(i * nodes, nodes));
      }
    };
    subtract(state, chain_.stay[state]);
    chain_.arrive.for_row(state, subtract);
  }
  inverse_ = dense_solve(equations, identity, size);
  terms_ = 0;
}

double Collocator::seconds(const Chain& chain, std::size_t nodes, double length) {
  const double terms = poisson_steps(chain.fastest_rate() * length);
  const bool is_inverted = terms > kLongSeries && chain.size() * nodes <= kMostInverted;
  return 3e-10 * (is_inverted ? static_cast<double>(chain.size()) : terms) *
         static_cast<double>(nodes * (nodes * chain.size() + chain.rates.entries()));
}

Collocator::Solution Collocator::solve(std::span<const double> start,
                                       std::span<const double> source,
                                       const Control& control) const {
  const std::size_t nodes = weights_.size();
  Vector work(source.size());
  Vector term(source.size());
  for (std::size_t i = 0; i < work.size(); ++i)
    work[i] = source[i] / (weights_[i % nodes] * chain_.rate) - start[i / nodes];
  multiply_rows(work, kernel_, nodes, term);
  for (std::size_t i = 0; i < term.size(); ++i) term[i] += start[i / nodes];
  Solution solution{term, Vector(start.size())};
  if (!inverse_.empty()) {
    std::ranges::fill(solution.time, 0);
    for (std::size_t i = 0; i < term.size(); ++i)
      add_scaled(solution.time, term[i], std::span(inverse_).subspan(i * term.size(), term.size()));
  }
  for (std::size_t k = 0; k < terms_; ++k) {
    control.poll();
    step_rows(chain_, term, nodes, work);
    multiply_rows(work, kernel_, nodes, term);
    add_scaled(solution.time, 1, term);
  }
  for (std::size_t i = 0; i < term.size(); ++i) solution.time[i] *= weights_[i % nodes];

  // What is there at the end is what came in, less what went out.
  const Vector time = row_sums(solution.time, nodes);
  const Vector added = row_sums(source, nodes);
  for (std::size_t state = 0; state < start.size(); ++state) {
    double net = (chain_.stay[state] - 1) * time[state];
    chain_.arrive.for_row(state,
                          [&](std::uint32_t from, double share) { net += share * time[from]; });
    solution.end[state] = start[state] + added[state] + chain_.rate * net;
  }
  return solution;
}

}  // namespace sojourn
