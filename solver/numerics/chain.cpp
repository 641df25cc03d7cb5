#include "solver/numerics/chain.h"

#include <algorithm>
#include <array>
#include <numeric>

#include "solver/numerics/lanes.h"

namespace sojourn {
namespace {

[[gnu::always_inline]] inline double total_of(std::array<double, 2 * kLanes> part) {
  for (std::size_t half = kLanes; half > 0; half /= 2) {
    for (std::size_t lane = 0; lane < half; ++lane) part[lane] += part[lane + half];
  }
  return part[0];
}

}  // namespace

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

SOJOURN_VECTORISED double dot(std::span<const double> x, std::span<const double> y) {
  std::array<double, 2 * kLanes> part{};
  std::size_t i = 0;
  for (; i + part.size() <= x.size(); i += part.size()) {
    for (std::size_t lane = 0; lane < part.size(); ++lane) part[lane] += x[i + lane] * y[i + lane];
  }
  for (; i < x.size(); ++i) part[0] += x[i] * y[i];
  return total_of(part);
}

SOJOURN_VECTORISED double quick_sum(std::span<const double> x) {
  constexpr std::size_t kStretch = 512;
  long double total = 0;
  while (!x.empty()) {
    std::array<double, 2 * kLanes> part{};
    const std::size_t size = std::min(x.size(), kStretch);
    std::size_t i = 0;
    for (; i + part.size() <= size; i += part.size()) {
      for (std::size_t lane = 0; lane < part.size(); ++lane) part[lane] += x[i + lane];
    }
    for (; i < size; ++i) part[0] += x[i];
    total += total_of(part);
    x = x.subspan(size);
  }
  return static_cast<double>(total);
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
