#include "solver/engines/state_values.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>

namespace sojourn {
namespace {

constexpr std::size_t kMostCodes = 255;
/// Neighbouring states go to different sums, so that each addition need not wait for the last.
constexpr std::size_t kWays = 4;

/// A sum and what rounding has cut from it (Knuth's TwoSum).
struct Bin {
  double high = 0;
  double low = 0;

  void add(double amount) {
    const double next = high + amount;
    const double taken = next - high;
    low += (high - (next - taken)) + (amount - taken);
    high = next;
  }
  void pour(double factor, ExactSum& into) const {
    if (high == 0 || factor == 0) return;
    into.add(Wide{factor} * high);
    into.add(Wide{factor} * low);
  }
};

}  // namespace

StateValues::StateValues(std::span<const double> values) {
  constexpr std::size_t kWorthCoding = 4096;
  constexpr unsigned kTableBits = 12;
  if (values.size() >= kWorthCoding) {
    std::array<std::uint8_t, 1U << kTableBits> table{};  // 1 + a code; 0 if free.
    codes_.resize(values.size());
    for (std::size_t state = 0; state < values.size() && !codes_.empty(); ++state) {
      const auto bits = std::bit_cast<std::uint64_t>(values[state]);
      std::size_t at = (bits ^ bits >> 32U) * 0x9E3779B97F4A7C15ULL >> (64 - kTableBits);
      while (table[at] != 0 && values_[table[at] - 1] != values[state])
        at = (at + 1) % table.size();
      if (table[at] == 0 && values_.size() == kMostCodes) {
        codes_ = std::vector<std::uint8_t>();
        break;
      }
      if (table[at] == 0) {
        values_.push_back(values[state]);
        table[at] = static_cast<std::uint8_t>(values_.size());
      }
      codes_[state] = static_cast<std::uint8_t>(table[at] - 1);
    }
  }
  if (codes_.empty()) values_.assign(values.begin(), values.end());
}

double StateValues::largest_magnitude() const {
  double most = 0;
  for (const double value : values_) most = std::max(most, std::abs(value));
  return most;
}

void StateValues::weigh(std::span<const double> weights, ExactSum& into) const {
  if (codes_.empty()) {
    ExactSum total = into;
    for (std::size_t state = 0; state < values_.size(); ++state) {
      if (values_[state] != 0) total.add(Wide{values_[state]} * weights[state]);
    }
    into = total;
    return;
  }
  std::vector<Bin> bins(values_.size() * kWays);
  for (std::size_t state = 0; state < codes_.size(); ++state)
    bins[codes_[state] * kWays + state % kWays].add(weights[state]);
  for (std::size_t bin = 0; bin < bins.size(); ++bin) bins[bin].pour(values_[bin / kWays], into);
}

void add_exactly(std::span<const double> weights, ExactSum& into) {
  std::array<Bin, kWays> bins{};
  std::size_t state = 0;
  for (; state + kWays <= weights.size(); state += kWays) {
    for (std::size_t way = 0; way < kWays; ++way) bins[way].add(weights[state + way]);
  }
  for (; state < weights.size(); ++state) bins[0].add(weights[state]);
  for (const Bin& bin : bins) bin.pour(1, into);
}

}  // namespace sojourn
