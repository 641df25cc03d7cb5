#include "solver/numerics/chain.h"

#include <algorithm>
#include <numeric>

#include "solver/numerics/lanes.h"

namespace sojourn {

SparseRows SparseRows::transposed(std::size_t columns) const {
  SparseRows result;
  result.first.assign(columns + 2, 0);
  for (const std::uint32_t to : column) ++result.first[to + 2];
  std::partial_sum(result.first.begin(), result.first.end(), result.first.begin());
  result.column.resize(entries());
  result.value.resize(entries());
  for (std::uint32_t row = 0; row < rows(); ++row) {
    for_row(row, [&](std::uint32_t to, double amount) {
      const std::uint64_t k = result.first[to + 1]++;
      result.column[k] = row;
      result.value[k] = amount;
    });
  }
  result.first.pop_back();
  return result;
}

Vector Chain::outflow() const {
  Vector total = exit;
  for (std::size_t state = 0; state < size(); ++state) {
    rates.for_row(state, [&](std::uint32_t, double rate) { total[state] += rate; });
  }
  return total;
}

double Chain::fastest_rate() const {
  return size() == 0 ? 0 : std::ranges::max(outflow());
}

UniformizedChain::UniformizedChain(const Chain& chain, double uniform_rate)
    : rate(uniform_rate), stay(chain.outflow()), arrive(chain.rates.transposed(chain.size())) {
  for (double& entry : stay) entry = (rate - entry) / rate;
  for (double& entry : arrive.value) entry /= rate;
}

double sum(std::span<const double> x) {
  return static_cast<double>(std::accumulate(x.begin(), x.end(), 0.0L));
}

Vector row_sums(std::span<const double> x, std::size_t width) {
  Vector sums(x.size() / width);
  for (std::size_t row = 0; row < sums.size(); ++row) {
    for (const double entry : x.subspan(row * width, width)) sums[row] += entry;
  }
  return sums;
}

void scale(std::span<double> x, double factor) {
  for (double& entry : x) entry *= factor;
}

SOJOURN_VECTORISED void add_scaled(std::span<double> y, double factor, std::span<const double> x) {
  for (std::size_t i = 0; i < x.size(); ++i) y[i] += factor * x[i];
}

}  // namespace sojourn
