#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "solver/engines/measures.h"
#include "solver/numerics/chain.h"

namespace sojourn {

/// Kahan's compensated sum, and the sum of the magnitudes.
class ExactSum {
 public:
  void add(Wide amount) {
    const Wide corrected = amount - excess_;
    const Wide next = total_ + corrected;
    excess_ = (next - total_) - corrected;
    total_ = next;
    gross_ += static_cast<double>(amount < 0 ? -amount : amount);
  }
  void add(const ExactSum& other) {
    const double gross = gross_ + other.gross_;
    add(other.total_);
    add(-other.excess_);
    gross_ = gross;
  }
  [[nodiscard]] Wide total() const { return total_; }
  [[nodiscard]] double gross() const { return gross_; }

 private:
  Wide total_ = 0;
  Wide excess_ = 0;
  double gross_ = 0;
};

/// A number for each state of a run of states. Most rewards take few values, and then cost a byte
/// for each state.
class StateValues {
 public:
  explicit StateValues(std::span<const double> values);

  [[nodiscard]] double largest_magnitude() const;
  /// Adds each value times its state's weight.
  void weigh(std::span<const double> weights, ExactSum& into) const;

 private:
  Vector values_;                    ///< The distinct ones, or one for each state.
  std::vector<std::uint8_t> codes_;  ///< Empty in the second case.
};

/// Adds the weights, as exactly as StateValues::weigh() does.
void add_exactly(std::span<const double> weights, ExactSum& into);

}  // namespace sojourn
