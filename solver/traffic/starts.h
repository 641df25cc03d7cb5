#pragma once

#include "solver/statespace/sampling.h"
#include "solver/traffic/sample.h"

namespace sojourn::traffic {

/// Draws processes from which EM may start on a sample.
///
/// The states form chains, each of which gives Erlang gaps with the mean of one stretch of the
/// sorted gaps. Likely models of real traffic often have such chains, and EM seldom finds them from
/// rates that are all random. Every other rate is small but positive, so that it can grow.
class Starts {
 public:
  /// In an MMPP, an arrival does not change the state.
  Starts(const Sample& sample, std::size_t states, bool is_mmpp);

  /// Stream 0 gives the plainest start.
  [[nodiscard]] Bmap draw(Seed seed) const;

  /// The process with a little added to every rate, so that it allows any sample.
  [[nodiscard]] Bmap loosened(Bmap bmap, double share) const;

 private:
  [[nodiscard]] double mean_between(double from, double to) const;

  std::size_t states_;
  bool is_mmpp_;
  Vector sizes_;
  Vector class_shares_;
  Vector sums_;  ///< Of the shortest gaps, by their number.
};

}  // namespace sojourn::traffic
