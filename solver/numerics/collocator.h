#pragma once

#include <span>

#include "solver/numerics/polynomials.h"
#include "solver/statespace/control.h"

namespace sojourn {

/// Solves y' = yQ + s(t) over an interval by collocation at Gauss nodes, which conserves the total.
///
/// Let A integrate over the nodes, Q = q (P - I) and K = (I + qA)^-1 qA. The values Y at the nodes
/// then satisfy Y = (I - K) 1 y(0) + K (Y P + S / q). K shrinks every vector, so the series in its
/// powers converges. Its length is fixed beforehand, which keeps the solution linear in the data.
/// For a small, stiff chain, whose series is long, the equations are inverted instead.
class Collocator {
 public:
  /// Functions of time are interleaved as in LanePropagator, and multiplied by the nodes' weights.
  struct Solution {
    Vector time;  ///< The integral of y, node by node.
    Vector end;   ///< y at the end.
  };

  Collocator(const Chain& chain, const GaussRule& rule, double length, double cutoff,
             const Control& control);

  [[nodiscard]] Solution solve(std::span<const double> start, std::span<const double> source,
                               const Control& control) const;

  /// About how long solve() takes.
  static double seconds(const Chain& chain, std::size_t nodes, double length);

 private:
  void invert();

  UniformizedChain chain_;
  Vector weights_;
  Vector kernel_;  ///< K transposed.
  std::size_t terms_ = 0;
  Vector inverse_;  ///< Transposed; empty unless it replaces the series.
};

}  // namespace sojourn
