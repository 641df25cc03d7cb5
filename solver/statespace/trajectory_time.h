#pragma once

namespace sojourn {

/// A point in time, as the unevaluated sum of two doubles. Adding a delay loses nothing, so that
/// short delays keep their digits late in a long run.
class Instant {
 public:
  Instant() = default;
  explicit Instant(double time) : high_(time) {}

  [[nodiscard]] double value() const { return high_; }

  /// Knuth's error-free sum. The delay must be finite.
  Instant operator+(double delay) const {
    const double sum = high_ + delay;
    const double taken = sum - high_;
    const double rest = (high_ - (sum - taken)) + (delay - taken) + low_;
    Instant result(sum + rest);
    result.low_ = rest - (result.high_ - sum);
    return result;
  }
  double operator-(const Instant& other) const {
    return (high_ - other.high_) + (low_ - other.low_);
  }
  bool operator==(const Instant&) const = default;

 private:
  double high_ = 0;
  double low_ = 0;
};

}  // namespace sojourn
