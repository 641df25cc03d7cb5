#pragma once

#include <exception>
#include <functional>
#include <optional>
#include <string>

namespace sojourn {

/// Thrown out of a computation that its caller asked to stop.
class Cancelled : public std::exception {
 public:
  [[nodiscard]] const char* what() const noexcept override { return "cancelled"; }
};

struct Progress {
  std::string activity;            ///< Such as "Exploring: 120000 states".
  std::optional<double> fraction;  ///< Of this activity, where it is known.
};

/// How a caller watches and stops a long computation. Both callbacks may be empty.
struct Control {
  /// Called often, and from any thread.
  std::function<bool()> cancelled;
  /// Called from one thread at a time, possibly many times a second.
  std::function<void(const Progress&)> progress;

  void poll() const {
    if (cancelled && cancelled()) throw Cancelled();
  }

  void report(const Progress& now) const {
    poll();
    if (progress) progress(now);
  }
};

}  // namespace sojourn
