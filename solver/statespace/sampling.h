#pragma once

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <random>
#include <span>

#include "solver/model/distribution.h"

namespace sojourn {

/// Streams with different numbers are independent, also under one seed.
struct Seed {
  std::uint64_t seed = 1;
  std::uint64_t stream = 0;
};

/// Random numbers that do not depend on the standard library: the standard fixes the output of
/// its engines, but not that of its distributions.
class Random {
 public:
  explicit Random(Seed seed);

  /// Strictly between 0 and 1.
  double uniform() { return (static_cast<double>(engine_() >> 12U) + 0.5) * 0x1p-52; }
  double uniform(double from, double to) { return from + (to - from) * uniform(); }
  /// With mean 1.
  double exponential() { return -std::log(uniform()); }
  double normal();
  /// With rate 1 in each phase.
  double erlang(double phases);
  /// A finite delay from a sound distribution.
  double delay(const Distribution& distribution);

  /// An index below `count`, drawn in proportion to `weight(index)`, whose sum is `total`. It is
  /// never one of weight 0.
  template <typename Weight>
  std::size_t pick(std::size_t count, double total, const Weight& weight) {
    if (count == 1) return 0;
    double left = uniform() * total;
    std::size_t chosen = 0;
    for (std::size_t i = 0; i < count && left >= 0; ++i) {
      const double share = weight(i);
      if (share > 0) chosen = i;
      left -= share;
    }
    return chosen;
  }

 private:
  double mixture(std::span<const double> parameters, std::size_t stride);
  /// With rate 1.
  double gamma(double shape);
  double triangular(double from, double mode, double to);

  std::mt19937_64 engine_;
};

}  // namespace sojourn
