#pragma once

#include <cstdint>
#include <span>

#include "solver/numerics/chain.h"
#include "solver/statespace/arc_list.h"
#include "solver/statespace/control.h"

namespace sojourn {

struct TangibleGraph;

/// A chain without exits, stored by the arcs into each state, so that a product with a
/// distribution only gathers and threads can share it. Self-loops are left out.
struct Inflows {
  /// The exponential arcs of a graph.
  static Inflows of(const TangibleGraph& graph, const Control& control);
  static Inflows of(const Chain& chain, const Control& control);

  /// An arc into a state.
  struct Arc {
    StateId source;
    double rate;
  };
  template <typename Words>
  struct Coded {
    Words words;
    const double* rates;
    Arc operator[](std::size_t k) const {
      const GraphArc arc = words[k];
      return {arc.target, rates[arc.label]};
    }
    void prefetch(std::size_t k) const { __builtin_prefetch(words.words + k); }
  };
  struct Plain {
    const StateId* sources;
    const double* rates;
    Arc operator[](std::size_t k) const { return {sources[k], rates[k]}; }
    void prefetch(std::size_t k) const {
      __builtin_prefetch(sources + k);
      __builtin_prefetch(rates + k);
    }
  };

  /// Calls `use` with something that gives the arcs by number.
  template <typename Use>
  [[gnu::always_inline]] void with_arcs(const Use& use) const {
    if (coded.size() == 0) return use(Plain{sources.data(), rates.data()});
    coded.with_words([&](auto words) { use(Coded<decltype(words)>{words, rates.data()}); });
  }

  [[nodiscard]] std::size_t size() const { return first.size() - 1; }
  [[nodiscard]] std::size_t arcs() const { return first[size()]; }
  [[nodiscard]] Chain chain() const;
  /// Whether every state leads to this one.
  [[nodiscard]] bool all_lead_to(StateId state, const Control& control) const;

  /// The arcs into state s are those from first[s] up to first[s + 1].
  BigArray<std::uint32_t> first = BigArray<std::uint32_t>(1);
  /// Each arc's source and index into `rates`, where those are few. Else it is empty, and
  /// `sources` and `rates` have an entry for each arc.
  ArcList coded;
  BigArray<StateId> sources;
  BigArray<double> rates;
  BigArray<double> outflow;  ///< Minus the diagonal of Q.
};

}  // namespace sojourn
