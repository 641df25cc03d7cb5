#include "solver/traffic/expectation.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <limits>
#include <memory>
#include <numbers>
#include <type_traits>

#include "solver/numerics/lanes.h"

namespace sojourn::traffic {
namespace {

constexpr double kStep = 0x1p-7;
constexpr std::size_t kMostLevels = 11;
/// Only so many forward vectors are kept at once; earlier ones are computed again.
constexpr std::size_t kBlockBytes = std::size_t{8} << 20U;
constexpr std::size_t kPollEvery = 16384;

using Packed4 = double __attribute__((vector_size(32)));
using Packed16 = double __attribute__((vector_size(128)));
using Packed32 = double __attribute__((vector_size(256)));

/// A vector of at most N entries, in one register where the processor has one so wide.
template <std::size_t N>
struct alignas(sizeof(double) * std::bit_ceil(std::max<std::size_t>(N, 4))) Row {
  using Packed = std::conditional_t<
      N <= 4, Packed4,
      std::conditional_t<N <= 8, Lanes::Packed, std::conditional_t<N <= 16, Packed16, Packed32>>>;
  Packed v;
};

template <std::size_t N>
struct Square {
  std::array<Row<N>, N> rows{};

  [[gnu::always_inline]] void apply(const Row<N>& x, Row<N>& product) const {
    auto sum = rows[0].v * x.v[0];
    for (std::size_t i = 1; i < N; ++i) sum += rows[i].v * x.v[i];
    product.v = sum;
  }
  [[gnu::always_inline]] void add_outer(const Row<N>& column, const Row<N>& row) {
    for (std::size_t i = 0; i < N; ++i) rows[i].v += row.v * column.v[i];
  }
  [[gnu::always_inline]] void add(const Square& other, double factor) {
    for (std::size_t i = 0; i < N; ++i) rows[i].v += other.rows[i].v * factor;
  }
  [[gnu::noinline]] void add_product(const Square& a, const Square& b, double factor) {
    for (std::size_t i = 0; i < N; ++i) {
      Row<N> product;
      b.apply(a.rows[i], product);
      rows[i].v += product.v * factor;
    }
  }
  [[nodiscard, gnu::noinline]] Square transposed() const {
    Square result;
    for (std::size_t k = 0; k < N * N; ++k) result.rows[k / N].v[k % N] = rows[k % N].v[k / N];
    return result;
  }
};

/// A matrix of the computation, with the log-likelihood's derivative by it.
template <std::size_t N>
struct Factor {
  Square<N> value;
  Square<N> transposed;
  Square<N> derivative;
};

template <std::size_t N>
[[gnu::always_inline]] inline double total(const Row<N>& x) {
  double sum = x.v[0];
  for (std::size_t i = 1; i < N; ++i) sum += x.v[i];
  return sum;
}

/// Keeps a vector far from overflow and underflow. Returns the power of two that it took out.
template <std::size_t N>
[[gnu::always_inline]] inline int rescale(Row<N>& x) {
  const double sum = total(x);
  if ((sum > 0x1p-100 && sum < 0x1p100) || !std::isnormal(sum)) return 0;
  const int exponent = std::ilogb(sum);
  x.v *= std::ldexp(1.0, -exponent);
  return exponent;
}

template <std::size_t N>
class Pass {
 public:
  Pass(const Bmap& bmap, const Sample& sample, double rate)
      : bmap_(bmap),
        sample_(sample),
        rate_(rate),
        unit_(sample.duration > 0 ? sample.duration / static_cast<double>(sample.gaps.size()) : 1),
        bits_(N <= 8 && sample.gaps.size() > 10'000 ? 8 : 6) {
    make_series();
    make_table();
  }

  Expectation run(const Control& control) {
    const std::size_t packets = sample_.gaps.size();
    const std::size_t block = std::min(kBlockBytes / sizeof(Row<N>), packets);
    const std::unique_ptr<Row<N>[]> kept = std::make_unique_for_overwrite<Row<N>[]>(block);
    Row<N> ahead{};
    for (std::size_t i = 0; i < bmap_.states(); ++i) ahead.v[i] = bmap_.initial[i];
    const auto go_forward = [&](std::size_t from, long double& logarithm) {
      for (std::size_t at = from, to = std::min(from + block, packets); at < to; at += kPollEvery) {
        control.poll();
        logarithm += forward(at, std::min(at + kPollEvery, to), ahead, &kept[at - from]);
      }
    };
    std::vector<Row<N>> checkpoints;
    long double logarithm = -std::log(static_cast<long double>(unit_)) * packets;
    for (std::size_t from = 0; from < packets; from += block) {
      checkpoints.push_back(ahead);
      go_forward(from, logarithm);
    }
    Expectation result;
    result.log_likelihood = static_cast<double>(logarithm + std::log(total(ahead)));
    if (!std::isfinite(result.log_likelihood)) return {-INFINITY, 0, {}, {}};
    result.error = std::numeric_limits<double>::epsilon() *
                   (4 * rate_ * sample_.duration / kStep + 8.0 * N * static_cast<double>(packets) +
                    std::abs(result.log_likelihood));

    Row<N> behind{};
    behind.v += 1;
    for (std::size_t index = checkpoints.size(); index-- > 0;) {
      const std::size_t from = index * block;
      if (index + 1 < checkpoints.size()) {
        ahead = checkpoints[index];
        go_forward(from, logarithm);
      }
      for (std::size_t to = std::min(from + block, packets); to > from;) {
        control.poll();
        const std::size_t at = to - std::min(kPollEvery, to - from);
        backward(at, to, behind, &kept[at - from]);
        to = at;
      }
    }
    const Row<N> both{checkpoints.front().v * behind.v};
    for (std::size_t i = 0; i < bmap_.states(); ++i)
      result.by_initial.push_back(behind.v[i] / total(both));
    result.by_rate = derivatives();
    return result;
  }

 private:
  /// Enough for all digits, and for a packet that has to pass several states in a tiny gap.
  static constexpr std::size_t kTerms = std::clamp<std::size_t>(N + 2, 6, 12);

  /// A power of B: `value` times 2 to the `exponent`. It is `scale` times the product of two
  /// others.
  struct Power : Factor<N> {
    double exponent = 0;
    double scale = 1;
    std::size_t left = 0;
    std::size_t right = 0;
  };

  [[nodiscard]] Square<N> square_of(const Vector& matrix, double factor) const {
    Square<N> square;
    const std::size_t n = bmap_.states();
    for (std::size_t k = 0; k < n * n; ++k) square.rows[k / n].v[k % n] = matrix[k] * factor;
    return square;
  }

  void make_series() {
    series_.resize(kTerms);
    series_[1].value = square_of(bmap_.d[0], 1 / rate_);
    for (std::size_t i = 0; i < bmap_.states(); ++i) {
      series_[0].value.rows[i].v[i] = 1;
      series_[1].value.rows[i].v[i] = (rate_ + bmap_.at(0, i, i)) / rate_;
    }
    for (std::size_t k = 0; k < kTerms; ++k) {
      if (k > 1) series_[k].value.add_product(series_[k - 1].value, series_[1].value, 1.0 / k);
      series_[k].transposed = series_[k].value.transposed();
    }
    endings_.resize(bmap_.sizes.size() * kTerms);
    for (std::size_t k = 0; k < endings_.size(); ++k) {
      endings_[k].value.add_product(series_[k % kTerms].value,
                                    square_of(bmap_.d[k / kTerms + 1], unit_), 1);
      endings_[k].transposed = endings_[k].value.transposed();
    }
  }

  void make_table() {
    const std::size_t base = std::size_t{1} << bits_;
    const auto most = static_cast<std::uint64_t>(sample_.longest_gap * (rate_ / kStep));
    std::size_t top = 1;
    while (most >> (bits_ * top) >= base) ++top;
    table_.resize(top * base + (most >> (bits_ * top)) + 1);
    for (std::size_t k = 0; k < kTerms; ++k) table_[1].value.add(series_[k].value, step_weight(k));
    for (std::size_t i = 0; i < table_.size(); ++i) {
      Power& power = table_[i];
      const std::size_t digit = i % base;
      if (digit == 0) {
        power.value = series_[0].value;
      } else if (i > 1) {
        power.left = digit == 1 ? i - 2 : i - 1;
        power.right = digit == 1 ? i - base : i - digit + 1;
        power.value.add_product(table_[power.left].value, table_[power.right].value, 1);
        double sum = 0;
        for (const Row<N>& row : power.value.rows) sum += total(row);
        const int exponent = sum > 0x1p-4 && sum < 0x1p6 ? 0 : std::ilogb(std::max(sum, 1e-300));
        if (exponent != 0) power.scale = std::ldexp(1.0, -exponent);
        for (Row<N>& row : power.value.rows) row.v *= power.scale;
        power.exponent = table_[power.left].exponent + table_[power.right].exponent + exponent;
      }
      power.transposed = power.value.transposed();
    }
  }

  static double step_weight(std::size_t term) {
    return std::ldexp(std::exp(-kStep), std::ilogb(kStep) * static_cast<int>(term));
  }

  /// The remainder x of a gap, and the whole steps before it.
  [[gnu::always_inline]] double split(std::size_t packet, std::int64_t& steps) const {
    const double exact = sample_.gaps[packet] * (rate_ / kStep);
    steps = static_cast<std::int64_t>(exact);
    return (exact - static_cast<double>(steps)) * kStep;
  }

  /// x times the series' sum, by Horner's rule, which does not wait for x.
  template <Square<N> Factor<N>::*Which>
  [[gnu::always_inline]] static void finish(const Factor<N>* terms, double remainder, Row<N>& x) {
    typename Row<N>::Packed product{};
    for (std::size_t i = 0; i < N; ++i) {
      auto row = (terms[kTerms - 1].*Which).rows[i].v;
      for (std::size_t k = kTerms - 1; k-- > 0;)
        row = row * remainder + (terms[k].*Which).rows[i].v;
      product += row * x.v[i];
    }
    x.v = product;
  }

  /// Returns the logarithm of what was scaled away.
  SOJOURN_VECTORISED double forward(std::size_t from, std::size_t to, Row<N>& ahead,
                                    Row<N>* kept) const {
    const std::size_t base = std::size_t{1} << bits_;
    Row<N> x = ahead;
    double exponent = 0;
    double remainders = 0;
    for (std::size_t packet = from; packet < to; ++packet) {
      *kept++ = x;
      std::int64_t steps = 0;
      const double remainder = split(packet, steps);
      for (std::size_t level = 0; level < 2 || steps != 0; ++level, steps >>= bits_) {
        const Power& power = table_[level * base + (steps & (base - 1))];
        power.value.apply(x, x);
        exponent += power.exponent;
      }
      finish<&Factor<N>::value>(&endings_[sample_.classes[packet] * kTerms], remainder, x);
      remainders += remainder;
      exponent += rescale(x);
    }
    ahead = x;
    return exponent * std::numbers::ln2 - remainders;
  }

  SOJOURN_VECTORISED void backward(std::size_t from, std::size_t to, Row<N>& behind,
                                   const Row<N>* kept) {
    const std::size_t base = std::size_t{1} << bits_;
    const unsigned bits = bits_;
    Row<N> y = behind;
    std::array<Row<N>, kMostLevels> before;
    std::array<Power*, kMostLevels> used{};
    for (std::size_t packet = to; packet-- > from;) {
      std::int64_t steps = 0;
      const double remainder = split(packet, steps);
      Row<N> x = kept[packet - from];
      std::size_t level = 0;
      for (; level < 2 || steps != 0; ++level, steps >>= bits) {
        before[level] = x;
        used[level] = &table_[level * base + (steps & (base - 1))];
        used[level]->value.apply(x, x);
      }
      Factor<N>* terms = &endings_[sample_.classes[packet] * kTerms];
      Row<N> share = y;
      finish<&Factor<N>::transposed>(terms, remainder, y);
      const double weight = 1 / total(Row<N>{x.v * y.v});
      share.v *= weight;
      for (std::size_t k = 0; k < kTerms; ++k, share.v *= remainder)
        terms[k].derivative.add_outer(x, share);
      while (level-- > 0) {
        used[level]->derivative.add_outer(before[level], Row<N>{y.v * weight});
        used[level]->transposed.apply(y, y);
      }
      rescale(y);
    }
    behind = y;
  }

  static void pass_back(const Square<N>& derivative, double scale, Factor<N>& left,
                        Factor<N>& right) {
    left.derivative.add_product(derivative, right.transposed, scale);
    right.derivative.add_product(left.transposed, derivative, scale);
  }

  std::vector<Vector> derivatives() {
    for (std::size_t i = table_.size(); i-- > 2;) {
      const Power& power = table_[i];
      if (power.left != 0)
        pass_back(power.derivative, power.scale, table_[power.left], table_[power.right]);
    }
    const std::size_t n = bmap_.states();
    std::vector<Vector> result(bmap_.d.size(), Vector(n * n));
    const auto give = [&](std::size_t m, const Square<N>& derivative, double factor) {
      for (std::size_t k = 0; k < n * n; ++k)
        result[m][k] = derivative.rows[k / n].v[k % n] * factor;
    };
    for (std::size_t m = 1; m < bmap_.d.size(); ++m) {
      Factor<N> arrival{{}, square_of(bmap_.d[m], unit_).transposed(), {}};
      for (std::size_t k = 0; k < kTerms; ++k)
        pass_back(endings_[(m - 1) * kTerms + k].derivative, 1, series_[k], arrival);
      give(m, arrival.derivative, unit_);
    }
    for (std::size_t k = kTerms; k-- > 1;) {
      series_[k].derivative.add(table_[1].derivative, step_weight(k));
      if (k > 1) pass_back(series_[k].derivative, 1.0 / k, series_[k - 1], series_[1]);
    }
    give(0, series_[1].derivative, 1 / rate_);
    return result;
  }

  const Bmap& bmap_;
  const Sample& sample_;
  double rate_;
  double unit_;                     ///< The mean gap; rates times this are near 1.
  unsigned bits_;                   ///< In a digit.
  std::vector<Factor<N>> series_;   ///< P^k / k!
  std::vector<Factor<N>> endings_;  ///< Those times each Dm.
  std::vector<Power> table_;        ///< By the place of the digit, then its value.
};

template <std::size_t N, std::size_t... Larger>
Expectation expect_within(const Bmap& bmap, const Sample& sample, double rate,
                          const Control& control) {
  if constexpr (sizeof...(Larger) > 0) {
    if (bmap.states() > N) return expect_within<Larger...>(bmap, sample, rate, control);
  }
  return Pass<N>(bmap, sample, rate).run(control);
}

}  // namespace

Expectation expect(const Bmap& bmap, const Sample& sample, const Control& control) {
  double rate = 0;
  for (std::size_t i = 0; i < bmap.states(); ++i) rate = std::max(rate, -bmap.at(0, i, i));
  if (!(rate > 0 && rate / kStep * sample.longest_gap < 0x1p60) || sample.gaps.empty())
    return {-INFINITY, 0, {}, {}};
  const FlushDenormals flush;
  return expect_within<3, 4, 5, 8, 16, kMaxStates>(bmap, sample, rate, control);
}

}  // namespace sojourn::traffic
