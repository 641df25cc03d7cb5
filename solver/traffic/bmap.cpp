#include "solver/traffic/bmap.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "solver/numerics/fitting/phase_type.h"

namespace sojourn::traffic {
namespace {

/// Gaussian elimination in place, without exchanges. All pivots are positive exactly if a matrix
/// with no positive entry off its diagonal has a non-negative inverse.
bool factorise(Vector& a, std::size_t n) {
  for (std::size_t k = 0; k < n; ++k) {
    if (!(a[k * n + k] > 0)) return false;
    for (std::size_t i = k + 1; i < n; ++i) {
      const double factor = a[i * n + k] /= a[k * n + k];
      for (std::size_t j = k + 1; j < n && factor != 0; ++j) a[i * n + j] -= factor * a[k * n + j];
    }
  }
  return true;
}

Vector solve_factorised(const Vector& a, Vector x) {
  const std::size_t n = x.size();
  for (std::size_t i = 0; i < n; ++i) {
    for (std::size_t j = 0; j < i; ++j) x[i] -= a[i * n + j] * x[j];
  }
  for (std::size_t i = n; i-- > 0;) {
    for (std::size_t j = i + 1; j < n; ++j) x[i] -= a[i * n + j] * x[j];
    x[i] /= a[i * n + i];
  }
  return x;
}

/// By GTH elimination. A negligible return to the initial states makes the chain irreducible, and
/// weighs its closed classes as the start does.
Vector time_shares(const Bmap& bmap) {
  const std::size_t n = bmap.states();
  Vector q(n * n);
  for (std::size_t k = 0; k < q.size(); ++k) {
    q[k] = 1e-40 * -bmap.d[0][0] * (bmap.initial[k % n] + 1e-40);
    for (const Vector& matrix : bmap.d) q[k] += matrix[k];
  }
  for (std::size_t k = n; k-- > 1;) {
    const double out = std::reduce(&q[k * n], &q[k * n + k]);
    for (std::size_t i = 0; i < k; ++i) {
      q[i * n + k] /= out;
      for (std::size_t j = 0; j < k; ++j) q[i * n + j] += q[i * n + k] * q[k * n + j];
    }
  }
  Vector shares(n);
  shares[0] = 1;
  for (std::size_t k = 1; k < n; ++k) {
    for (std::size_t i = 0; i < k; ++i) shares[k] += shares[i] * q[i * n + k];
    const double total = 1 + shares[k];
    for (std::size_t i = 0; i <= k; ++i) shares[i] /= total;
  }
  return shares;
}

bool always_brings_packets(const Bmap& bmap) {
  const std::size_t n = bmap.states();
  std::vector<bool> brings(n);
  for (bool has_grown = true; has_grown;) {
    has_grown = false;
    for (std::size_t i = n; i-- > 0;) {
      for (std::size_t k = 0; k < bmap.d.size() * n && !brings[i]; ++k) {
        if (bmap.at(k / n, i, k % n) > 0 && (k >= n || brings[k])) brings[i] = has_grown = true;
      }
    }
  }
  return std::ranges::count(brings, false) == 0;
}

}  // namespace

Bmap Bmap::blank(std::size_t states, Vector sizes) {
  std::vector<Vector> d(sizes.size() + 1, Vector(states * states));
  return {Vector(states, 1 / static_cast<double>(states)), std::move(sizes), std::move(d)};
}

void Bmap::close_rows() {
  for (std::size_t i = 0; i < states(); ++i) {
    at(0, i, i) = 0;
    double out = 0;
    for (const Vector& matrix : d)
      out = std::accumulate(&matrix[i * states()], &matrix[i * states()] + states(), out);
    at(0, i, i) = -out;
  }
}

std::string Bmap::fault() const {
  constexpr double kSlack = 1e-6;
  const std::size_t n = states();
  const auto is_amount = [](double value) { return value >= 0 && std::isfinite(value); };
  if (!std::ranges::all_of(initial, is_amount) ||
      std::abs(std::reduce(initial.begin(), initial.end()) - 1) > kSlack)
    return "the initial probabilities must sum to 1";
  if (sizes.empty() || !std::ranges::all_of(sizes, is_amount) || !std::ranges::is_sorted(sizes) ||
      sizes.back() == 0)
    return "the sizes must be positive and ascending";
  if (d.size() != sizes.size() + 1) return "there must be one matrix more than sizes";
  if (std::ranges::any_of(d, [&](const Vector& matrix) { return matrix.size() != n * n; }))
    return fmt::format("each matrix must have {0} rows and {0} columns", n);
  for (std::size_t i = 0; i < n; ++i) {
    double out = 0;
    for (std::size_t k = 0; k < d.size() * n; ++k) {
      if (k == i) continue;
      if (!is_amount(at(k / n, i, k % n)))
        return fmt::format("D{} has a negative rate in row {}", k / n, i + 1);
      out += at(k / n, i, k % n);
    }
    if (!(std::abs(out + at(0, i, i)) <= kSlack * out))
      return fmt::format("row {} of the matrices sums to {:g}, not 0", i + 1, out + at(0, i, i));
  }
  return always_brings_packets(*this) ? "" : "from some state no packet ever arrives";
}

Source renewal_source(const Distribution& gap, std::optional<double> length) {
  const PhaseType type = phases_of(gap);
  Bmap bmap = Bmap::blank(type.phases.size(), {length.value_or(1)});
  std::ranges::fill(bmap.initial, 0);
  for (const auto& [to, probability] : type.first) bmap.initial[to] = probability;
  for (std::size_t i = 0; i < type.phases.size(); ++i) {
    const PhaseType::Phase& phase = type.phases[i];
    for (const auto& [to, probability] : phase.next.empty() ? type.first : phase.next)
      bmap.at(phase.next.empty() ? 1 : 0, i, to) = phase.rate * probability;
  }
  bmap.close_rows();
  return {std::move(bmap), gap, length.has_value()};
}

// With shares p, rate r, U = (-D0)^-1 and A the sum of the other matrices, a gap has the second
// moment 2 p U 1 / r, and the product of two neighbours the mean p U A U 1 / r.
LongRun long_run_of(const Bmap& bmap) {
  const std::size_t n = bmap.states();
  LongRun run{time_shares(bmap), Vector(bmap.sizes.size())};
  Vector factors = bmap.d[0];
  for (double& entry : factors) entry = -entry;
  factorise(factors, n);
  const Vector wait = solve_factorised(factors, Vector(n, 1));
  Vector next_wait(n);
  for (std::size_t m = 1; m < bmap.d.size(); ++m) {
    for (std::size_t k = 0; k < n * n; ++k) {
      run.class_rates[m - 1] += run.shares[k / n] * bmap.d[m][k];
      next_wait[k / n] += bmap.d[m][k] * wait[k % n];
    }
    run.packet_rate += run.class_rates[m - 1];
    run.data_rate += run.class_rates[m - 1] * bmap.sizes[m - 1];
  }
  const auto scaled_mean = [&](const Vector& x) {
    return run.packet_rate * std::inner_product(x.begin(), x.end(), run.shares.begin(), 0.0);
  };
  run.scv = 2 * scaled_mean(wait) - 1;
  run.correlation = (scaled_mean(solve_factorised(factors, next_wait)) - 1) / run.scv;
  return run;
}

double effective_bandwidth(const Bmap& bmap, double buffer, double overflow) {
  const std::size_t n = bmap.states();
  const double slope = -std::log(overflow) / buffer;
  Vector negated(n * n);
  Vector row_sums(n);
  for (std::size_t m = 0; m < bmap.d.size(); ++m) {
    const double excess = m == 0 ? 0 : std::expm1(slope * bmap.sizes[m - 1]);
    for (std::size_t k = 0; k < n * n; ++k) {
      if (bmap.d[m][k] == 0) continue;
      negated[k] -= bmap.d[m][k] * (1 + excess);
      row_sums[k / n] += bmap.d[m][k] * excess;
    }
  }
  // The eigenvalue lies between the row sums, and below x exactly if x I minus the matrix
  // factorises.
  auto [low, high] = std::ranges::minmax(row_sums);
  if (!std::isfinite(high)) return INFINITY;
  for (int round = 0; round < 2200 && high - low > kBandwidthPrecision * high; ++round) {
    const double middle = (low + high) / 2;
    Vector shifted = negated;
    for (std::size_t i = 0; i < n; ++i) shifted[i * n + i] += middle;
    (factorise(shifted, n) ? high : low) = middle;
  }
  return (low + high) / 2 / slope;
}

}  // namespace sojourn::traffic
