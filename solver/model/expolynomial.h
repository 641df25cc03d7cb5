#pragma once

#include <cstddef>
#include <span>

namespace sojourn {

/// A distribution whose density is proportional to a sum of terms c x^k exp(-rate x), each on its
/// own interval [from, to]. A term with from = to is an impulse of mass c at that point.
class Expolynomial {
 public:
  struct Term {
    double c = 0;
    double k = 0;
    double rate = 0;
    double from = 0;
    double to = 0;  ///< May be infinite.

    [[nodiscard]] bool is_impulse() const { return from == to; }
    /// The integral of x^moment times the term, up to `end`.
    [[nodiscard]] double integral(int moment, double end) const;
  };
  static constexpr std::size_t kNumbersPerTerm = 5;
  static constexpr double kHighestPower = 100;

  /// The numbers of each term in turn, which must outlive this.
  explicit Expolynomial(std::span<const double> numbers) : numbers_(numbers) {}

  [[nodiscard]] std::size_t size() const { return numbers_.size() / kNumbersPerTerm; }
  [[nodiscard]] Term operator[](std::size_t index) const;

  /// Whether the terms are in range, the mass is positive and finite, and the density is nowhere
  /// negative on a grid over each term.
  [[nodiscard]] bool is_sound() const;
  /// The delay below which lies this share, strictly between 0 and 1, of the mass. The impulses
  /// are counted before the rest, so it is no monotone function, but has the right distribution.
  [[nodiscard]] double draw(double share) const;

 private:
  /// Both leave out the impulses.
  [[nodiscard]] double density(double x) const;
  [[nodiscard]] double mass_below(double x) const;

  std::span<const double> numbers_;
};

}  // namespace sojourn
