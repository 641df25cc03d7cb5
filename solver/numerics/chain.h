#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace sojourn {

using Vector = std::vector<double>;

/// A sparse matrix that is written row by row.
struct SparseRows {
  std::vector<std::uint64_t> first{0};
  std::vector<std::uint32_t> column;
  Vector value;

  [[nodiscard]] std::size_t rows() const { return first.size() - 1; }
  [[nodiscard]] std::size_t entries() const { return column.size(); }

  /// Adds an entry to the row being written. A column may occur in a row more than once.
  void add(std::uint32_t to, double amount) {
    column.push_back(to);
    value.push_back(amount);
  }
  void end_row() { first.push_back(column.size()); }

  /// Calls `visit(column, value)` for each entry of the row.
  template <typename Visit>
  void for_row(std::size_t row, const Visit& visit) const {
    for (std::uint64_t k = first[row], end = first[row + 1]; k < end; ++k)
      visit(column[k], value[k]);
  }

  [[nodiscard]] SparseRows transposed(std::size_t columns) const;
};

/// A continuous-time Markov chain. Its generator Q is never formed: the diagonal is minus the sum
/// of a state's rates and its exit, and keeping these apart is what avoids cancellation.
struct Chain {
  SparseRows rates;  ///< Between different states.
  Vector exit;       ///< The rate at which each state leaves the chain.

  [[nodiscard]] std::size_t size() const { return rates.rows(); }
  /// Adds an arc from the state being written; a self-loop changes nothing and is dropped.
  void add(std::uint32_t to, double rate) {
    if (to != size()) rates.add(to, rate);
  }
  void end_state(double exit_rate = 0) {
    rates.end_row();
    exit.push_back(exit_rate);
  }

  /// Minus the diagonal of Q.
  [[nodiscard]] Vector outflow() const;
  /// The largest outflow; 0 if nothing ever happens.
  [[nodiscard]] double fastest_rate() const;
};

/// The chain in discrete time, P = I + Q / rate, stored by columns so that a step gathers.
struct UniformizedChain {
  /// `rate` is positive and at least the chain's fastest.
  UniformizedChain(const Chain& chain, double uniform_rate);

  double rate;
  Vector stay;
  SparseRows arrive;
};

/// Summed in extended precision.
double sum(std::span<const double> x);
/// Several times faster, and good to a few roundings.
double quick_sum(std::span<const double> x);
double dot(std::span<const double> x, std::span<const double> y);
/// The sum of each run of `width` entries.
Vector row_sums(std::span<const double> x, std::size_t width);
void scale(std::span<double> x, double factor);
/// y += factor * x.
void add_scaled(std::span<double> y, double factor, std::span<const double> x);

}  // namespace sojourn
