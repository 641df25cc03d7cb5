#include "solver/numerics/elimination.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>
#include <utility>

#include "solver/expression/diagnostic.h"

namespace sojourn {
namespace {

/// A number of unlimited range: the probabilities along a long queue span more than long double.
class Unlimited {
 public:
  Unlimited() = default;
  explicit Unlimited(long double value) : value_(value) {}

  void add(const Unlimited& other, long double factor) {
    const long double amount = other.value_ * factor;
    if (amount == 0) return;
    if (value_ == 0 || other.blocks_ > blocks_) {
      value_ = in_blocks(other.blocks_);
      blocks_ = other.blocks_;
    }
    value_ +=
        other.blocks_ == blocks_ ? amount : std::ldexp(amount, shift(other.blocks_ - blocks_));
  }

  void divide(long double divisor) {
    value_ /= divisor;
    for (; value_ > kBlock && std::isfinite(value_); ++blocks_) value_ /= kBlock;
    for (; value_ > 0 && value_ < 1; --blocks_) value_ *= kBlock;
  }

  [[nodiscard]] int blocks() const {
    return value_ == 0 ? std::numeric_limits<int>::min() : blocks_;
  }
  [[nodiscard]] long double in_blocks(int blocks) const {
    return blocks == blocks_ ? value_ : std::ldexp(value_, shift(blocks_ - blocks));
  }

 private:
  static constexpr long double kBlock = 0x1p512L;
  static int shift(int blocks) { return 512 * std::clamp(blocks, -100, 100); }

  long double value_ = 0;
  int blocks_ = 0;
};

}  // namespace

template <typename Real>
Elimination<Real>::Elimination(const Chain& chain, const EliminationPlan& plan,
                               const Control& control)
    : plan_(plan),
      lower_(plan.lower.size()),
      upper_first_(chain.size() + 2),
      upper_column_(plan.lower.size()),
      upper_(plan.lower.size()),
      pivot_(chain.size()) {
  const std::size_t size = chain.size();
  for (const std::uint32_t k : plan.lower) ++upper_first_[k + 2];
  std::partial_sum(upper_first_.begin(), upper_first_.end(), upper_first_.begin());
  std::vector<std::uint32_t> position(size);
  for (std::uint32_t i = 0; i < size; ++i) {
    position[plan.order[i]] = i;
    for (std::uint64_t e = plan.first[i]; e < plan.first[i + 1]; ++e) {
      upper_column_[upper_first_[plan.lower[e] + 1]++] = i;
    }
  }

  const Real least_pivot = std::numeric_limits<Real>::min() * Real(1e60);
  std::vector<Real> row(size);
  std::vector<Real> exit_share(size);
  for (std::size_t i = 0; i < size; ++i) {
    if (i % 32 == 0) control.poll();
    chain.rates.for_row(plan.order[i],
                        [&](std::uint32_t to, double rate) { row[position[to]] += rate; });
    Real exit = chain.exit[plan.order[i]];
    for (std::uint64_t e = plan.first[i]; e < plan.first[i + 1]; ++e) {
      const std::uint32_t k = plan.lower[e];
      const Real rate = lower_[e] = std::exchange(row[k], 0);
      if (rate == 0) continue;
      exit += rate * exit_share[k];
      for (std::uint64_t u = upper_first_[k], end = upper_first_[k + 1]; u < end; ++u) {
        row[upper_column_[u]] += rate * upper_[u];
      }
    }
    row[i] = 0;
    Real pivot = exit;
    for (std::uint64_t u = upper_first_[i]; u < upper_first_[i + 1]; ++u)
      pivot += row[upper_column_[u]];
    if (!(pivot >= least_pivot)) {
      is_safe_ = is_safe_ && i + 1 == size;
      pivot = least_pivot;
    }
    for (std::uint64_t u = upper_first_[i]; u < upper_first_[i + 1]; ++u) {
      upper_[u] = std::exchange(row[upper_column_[u]], 0) / pivot;
    }
    pivot_[i] = pivot;
    exit_share[i] = exit / pivot;
  }
}

template <typename Real>
void Elimination<Real>::solve(std::span<double> x) const {
  std::vector<Real> y(x.size());
  for (std::size_t i = 0; i < y.size(); ++i) {
    const Real amount = y[i] += x[plan_.order[i]];
    for (std::uint64_t u = upper_first_[i]; u < upper_first_[i + 1]; ++u)
      y[upper_column_[u]] += amount * upper_[u];
  }
  for (std::size_t i = y.size(); i-- > 0;) {
    const Real time = y[i] / pivot_[i];
    x[plan_.order[i]] = static_cast<double>(time);
    for (std::uint64_t e = plan_.first[i]; e < plan_.first[i + 1]; ++e)
      y[plan_.lower[e]] += time * lower_[e];
  }
}

template <typename Real>
Vector Elimination<Real>::stationary() const {
  const std::size_t size = pivot_.size();
  std::vector<Unlimited> y(size);
  y.back() = Unlimited(1);
  int top = 0;
  for (std::size_t i = size; i-- > 0;) {
    if (i + 1 < size) y[i].divide(pivot_[i]);
    top = std::max(top, y[i].blocks());
    for (std::uint64_t e = plan_.first[i]; e < plan_.first[i + 1]; ++e)
      y[plan_.lower[e]].add(y[i], lower_[e]);
  }
  long double total = 0;
  for (const Unlimited& entry : y) total += entry.in_blocks(top);
  Vector distribution(size);
  for (std::size_t i = 0; i < size; ++i) {
    distribution[plan_.order[i]] = static_cast<double>(y[i].in_blocks(top) / total);
  }
  return distribution;
}

template class Elimination<double>;
template class Elimination<long double>;

Vector stationary_by_elimination(const Chain& chain, const EliminationPlan& plan,
                                 const Control& control) {
  if (const Elimination<double> factors(chain, plan, control); factors.is_safe())
    return factors.stationary();
  if (const Elimination<long double> factors(chain, plan, control); factors.is_safe())
    return factors.stationary();
  throw LimitError("the long run depends on probabilities too small to represent");
}

double elimination_error(std::size_t states) {
  return (static_cast<double>(states) + 32) * std::numeric_limits<double>::epsilon() / 2;
}

}  // namespace sojourn
