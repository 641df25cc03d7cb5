#pragma once

#include <array>
#include <vector>

#include "solver/engines/embedded/embedded_chain.h"
#include "solver/engines/gssmc/clock_pairs.h"
#include "solver/numerics/collocator.h"
#include "solver/numerics/lane_propagator.h"

namespace sojourn {

/// Two clocks with one delay D, as an embedded chain whose points include a clock's age.
///
/// Let y(u) be the density of class 1 at age u, and b(u) the rate at which a second clock starts
/// while the first has age u. With Q for rates and F for the older clock's firing between classes:
///
///     g(u)  = b(D - u) exp(Q22 u)     the older clock runs out, and the younger is u old
///     y'(u) = y(u) Q11 + g(u) F21     y(0) is the rate at which a clock starts alone
///     b(u)  = y(u) Q12 + g(u) F22
///
/// These functions are analytic, so they are kept at the Gauss-Legendre nodes of [0, D], and the
/// error falls exponentially with their number. The nodes are symmetric, so D - u is a node too,
/// and Gauss collocation of the differential equation conserves probability exactly.
///
/// The points are the nodes of class 0, y(0), and b at each age times its weight.
class CollocationChain final : public EmbeddedChain {
 public:
  CollocationChain(const ClockPairs& pairs, std::size_t ages, const Task& task);

  [[nodiscard]] const Layout& layout() const override { return layout_; }
  void advance(std::span<const double> x, std::span<double> next, Occupation* occupation) override;
  /// Each point is a site of its own.
  Sketch detailed_sketch(const TangibleGraph& graph, std::span<const double> x) override;

  /// About how long advance() would take.
  static double seconds(const ClockPairs& pairs, std::size_t ages);

 private:
  /// What happens during an advance, laid out like the points.
  struct Trace {
    Vector time;
    Vector fired;
    Vector single_time;  ///< By node of class 1, and within it by age.
  };

  void lay_out();
  void run(std::span<const double> x, std::span<double> next, Trace* trace);
  Trace trace(std::span<const double> x, std::span<double> next);
  [[nodiscard]] std::size_t first_point(std::size_t clocks, std::size_t node) const;

  void advance_idle(std::span<const double> x, std::span<double> next, Trace* trace) const;
  void advance_pairs(std::span<const double> x, std::span<double> next, Trace* trace);
  void advance_single(std::span<const double> x, std::span<double> next, Trace* trace);
  /// Sends an amount to the points that have no age.
  void send(const std::array<SparseRows, ClockPairs::kGoalCount>& rows, std::size_t node,
            double amount, std::span<double> next) const;

  const ClockPairs& pairs_;
  const Task& task_;
  std::size_t ages_;
  GaussRule rule_;
  Layout layout_;
  std::size_t first_fresh_;
  std::size_t first_second_;  ///< Then by node of class 2, and within it by age.
  Vector idle_outflow_;

  LanePropagator pair_carrier_;
  Collocator single_carrier_;
  Vector pair_end_;
  Vector pair_time_;
  Vector source_;  ///< g F21 times the weights, by node of class 1 and within it by age.
};

}  // namespace sojourn
