#pragma once

#include <vector>

#include "solver/engines/gssmc/cell.h"
#include "solver/numerics/lanes.h"

namespace sojourn {

/// One vector where Lanes holds several.
struct OneLane {
  double v = 0;
  [[nodiscard]] double total() const { return v; }
};

/// The vectors over a cell's nodes that a run reads and writes.
template <typename Entry>
struct CellVectors {
  std::vector<Entry> start;  ///< Used up by the run.
  std::vector<Entry> work;
  std::vector<Entry> end;
  std::vector<Entry> time;     ///< Only if the run is observed.
  std::vector<Entry> passing;  ///< How often the next marker is passed at each node; likewise.
};

/// Carries probability through a cell of a given length, averaged over the markers' times.
///
/// Under uniformization, K steps and r markers are K + r independent uniform points, so each of
/// their interleavings has the probability a(K) = Poisson(K) / C(K + r, r). One pass over k sums
/// all paths with k steps. A path with k steps and m markers still to come is the beginning of
/// C(K - k + m, m) interleavings; sums of a(K) over those are repeated tail sums.
class CellKernel {
 public:
  static constexpr double kCutoff = 1e-22;

  CellKernel(const Cell& cell, double length);

  void run(CellVectors<Lanes>& vectors, bool observe) const;
  void run(CellVectors<OneLane>& vectors, bool observe) const;

  /// The fastest rate times the length.
  [[nodiscard]] double mean_steps() const { return mean_steps_; }
  /// About how long a run takes.
  static double seconds(const Cell& cell, double mean_steps);

 private:
  template <typename Entry>
  void run_any(CellVectors<Entry>& vectors, bool observe) const;

  std::vector<std::uint32_t> stage_;
  UniformizedChain chain_;
  SparseRows passed_;  ///< By columns.
  double mean_steps_;
  Vector end_weight_;
  std::vector<Vector> time_weight_;  ///< By markers passed, then by step.
  std::vector<Vector> passing_weight_;
};

}  // namespace sojourn
