#pragma once

#include <vector>

#include "solver/engines/evidence.h"
#include "solver/engines/state_values.h"
#include "solver/statespace/control.h"
#include "solver/statespace/parallel.h"
#include "solver/statespace/tangible_graph.h"

namespace sojourn {

/// How a stretch of time is spent.
struct Occupation {
  Vector time;     ///< In each state.
  Vector firings;  ///< Along each arc of a deterministic event; empty in a chain without clocks.

  static Occupation none(const TangibleGraph& graph) {
    return {Vector(graph.size()), Vector(graph.arcs.size())};
  }
};

/// An Occupation that is kept elsewhere.
struct OccupationView {
  OccupationView(const Occupation& whole) : time(whole.time), firings(whole.firings) {}
  explicit OccupationView(std::span<const double> time_alone) : time(time_alone) {}

  std::span<const double> time;
  std::span<const double> firings;
};

/// The terms of the measures, laid out over the graph.
class Rewards {
 public:
  /// One reward for each term. That of a T{} is empty. Throws ModelError if a term is not a number
  /// in some state.
  /// `with_states` adds a term for each state's probability, after the others.
  Rewards(const TangibleGraph& graph, const System& system, const Measures& measures,
          bool with_states, const Control& control);
  /// For each term, what it earns for each unit of time in each state.
  Rewards(const TangibleGraph& graph, const std::vector<Vector>& per_time);

  [[nodiscard]] std::size_t size() const {
    return rewards_.size() + (with_states_ ? graph_->size() : 0);
  }
  [[nodiscard]] bool any_accumulates() const;
  [[nodiscard]] bool any_per_firing() const;

  /// What each term earns for each unit of the time.
  [[nodiscard]] TermValues rates(OccupationView occupation) const;
  /// The same, with the errors of summing, of a `relative` error in each entry, and of `lost`
  /// probability that is in the wrong place. Where `possible` is given, only its positive entries
  /// can have lost any, so a term that earns nothing there is exactly 0.
  [[nodiscard]] Evidence observe(OccupationView occupation, double relative, double lost,
                                 const Occupation* possible = nullptr) const;

  /// Takes the terms that accumulate from `so_far`, and the others from `now`.
  [[nodiscard]] Evidence merge(const Evidence& now, const Evidence& so_far) const;

 private:
  /// What one term earns.
  struct Reward {
    std::vector<StateValues> per_time;  ///< For each of `slices_`; empty if nothing.
    Vector per_firing;  ///< For each arc label of a deterministic event; empty if nothing.
    bool accumulates = false;
  };
  /// Writes the values of the states from the given one on.
  using Fill = std::function<void(std::size_t, std::span<double>)>;

  Reward& add(const Fill& fill, const Control& control);
  void add_throughput(EventId event, const Control& control);
  void find_largest();
  /// `shake` moves each entry up or down by that share, at random but always alike.
  [[nodiscard]] TermValues rates(OccupationView occupation, TermValues* magnitude,
                                 double shake) const;

  const TangibleGraph* graph_;
  Slices slices_;
  std::vector<Reward> rewards_;
  Vector largest_;  ///< Each reward's largest size, which turns a lost probability into an error.
  bool with_states_ = false;
};

/// A term's expression in every state. Throws ModelError where it is not a finite number.
Vector evaluate_in_states(const TangibleGraph& graph, const System& system, const Term& term,
                          const Control& control);

}  // namespace sojourn
