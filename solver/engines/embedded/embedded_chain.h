#pragma once

#include <span>
#include <vector>

#include "solver/engines/task.h"

namespace sojourn {

/// A model with clocks, seen only at certain moments, such as when a clock starts. Its points are
/// the situations at those moments. The matrix P from one moment to the next is dense, so it is
/// applied to vectors and never stored. The steady state is the occupation between moments, under
/// the fixed point x = xP.
class EmbeddedChain {
 public:
  struct Layout {
    std::vector<StateId> state;  ///< Of each point.
    /// Each point's closed class, Components::kTransient or kUnreached. It comes from which steps
    /// are possible, never from how likely they are.
    std::vector<std::uint32_t> part;
    std::size_t classes = 0;
    Vector initial;
    Occupation possible;  ///< Positive where a closed class spends time or fires.

    double seconds = 0;       ///< That advance() takes, about.
    double rounding = 0;      ///< The relative error of what it gives.
    double lost = 0;          ///< The probability that truncation may misplace.
    bool is_positive = true;  ///< Else P has small negative entries, from interpolation.
  };

  /// Where probability spends its time and how it flows, between sites that are coarser than the
  /// model's full situations: a sparse picture of P.
  struct Sketch {
    std::vector<std::uint32_t> site;  ///< Of each point.
    Vector time;
    SparseRows flows;
  };

  EmbeddedChain() = default;
  EmbeddedChain(const EmbeddedChain&) = delete;
  EmbeddedChain& operator=(const EmbeddedChain&) = delete;
  virtual ~EmbeddedChain() = default;

  [[nodiscard]] virtual const Layout& layout() const = 0;

  /// Writes xP to `next`, and adds what happens on the way to `occupation` if there is one.
  virtual void advance(std::span<const double> x, std::span<double> next,
                       Occupation* occupation) = 0;

  /// The picture of one advance from x, with a site for each tangible state.
  Sketch plain_sketch(const TangibleGraph& graph, std::span<const double> x);

  /// A dearer picture, which also tells the offsets between clocks apart. Through a long busy
  /// period they never change, so the plain one may hide the slowest modes.
  virtual Sketch detailed_sketch(const TangibleGraph& graph, std::span<const double> x) {
    return plain_sketch(graph, x);
  }
};

/// What solving one embedded chain has shown about a model; it serves the finer chains too.
struct Lessons {
  bool needs_detail = false;       ///< The plain sketch is too poor.
  bool needs_elimination = false;  ///< Iteration cannot reach the goal.
};

/// Marks a state as one in which time passes and clocks run out.
void mark_possible(const TangibleGraph& graph, StateId state, Occupation& possible);

/// Adds the firings of one deterministic event in a state, shared among its arcs.
void add_firings(const TangibleGraph& graph, StateId state, EventId event, double count,
                 Occupation& occupation);

}  // namespace sojourn
