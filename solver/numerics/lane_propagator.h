#pragma once

#include <array>
#include <span>
#include <vector>

#include "solver/numerics/chain.h"
#include "solver/numerics/lanes.h"
#include "solver/statespace/control.h"

namespace sojourn {

/// Uniformization of several vectors through one chain, each for its own time. The vectors are
/// interleaved: entry `state * times.size() + i` belongs to vector i.
class LanePropagator {
 public:
  /// `cutoff` is the probability that the truncated Poisson sums may lose.
  LanePropagator(const Chain& chain, const Vector& times, double cutoff);

  /// Overwrites `end` and, unless it is empty, `integral`. `end` may be `x`.
  void apply(std::span<const double> x, std::span<double> end, std::span<double> integral,
             const Control& control);

  /// About how long apply() takes, for `count` times with the given mean.
  static double seconds(const Chain& chain, std::size_t count, double mean_time);

 private:
  /// The Poisson weights of kLanes vectors in one step.
  struct Step {
    Lanes at;
    Lanes beyond;
  };

  /// A thread's vectors.
  struct Work {
    std::array<std::vector<Lanes>, 2> iterate;
    std::vector<Lanes> end;
    std::vector<Lanes> integral;  ///< Empty if it is not wanted.
  };

  void run(const std::vector<Step>& steps, Work& work, const Control& control) const;

  UniformizedChain chain_;
  std::size_t count_;
  std::size_t bandwidth_ = 0;
  std::vector<std::vector<Step>> steps_;
  std::vector<Work> work_;
};

}  // namespace sojourn
