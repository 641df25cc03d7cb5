#pragma once

#include <chrono>
#include <cmath>

namespace sojourn {

/// When a computation should stop and give what it has found.
class Deadline {
 public:
  /// So many seconds from now; by default, never.
  explicit Deadline(double seconds = INFINITY) : seconds_(seconds) {}

  [[nodiscard]] double elapsed() const {
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
  }
  [[nodiscard]] double left() const { return seconds_ - elapsed(); }
  [[nodiscard]] bool has_passed() const { return elapsed() >= seconds_; }

 private:
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  double seconds_;
};

}  // namespace sojourn
