#pragma once

#include <optional>
#include <span>
#include <vector>

#include "solver/numerics/stationary.h"

namespace sojourn {

/// The long-run time average of any chain without exits: each closed class's stationary
/// distribution, weighed by the probability of ending in it.
///
/// Those probabilities come from a stationary problem too. Send the chain back to its start
/// whenever it enters a closed class; the flows into the classes are then in the right proportions.
class LongRun {
 public:
  LongRun(Chain chain, std::span<const double> initial, double direct_budget,
          const Control& control);

  [[nodiscard]] Vector distribution() const;
  // As in Stationary; a gain is that of the slowest part.
  [[nodiscard]] bool is_exact() const;
  [[nodiscard]] std::string method() const;
  std::optional<double> improve() { return advance(&Stationary::improve); }
  std::optional<double> audit() { return advance(&Stationary::audit); }

  /// The states of each closed class that the start can reach.
  [[nodiscard]] const std::vector<std::vector<std::uint32_t>>& classes() const { return classes_; }

 private:
  std::optional<double> advance(std::optional<double> (Stationary::*round)());
  [[nodiscard]] Vector class_weights() const;

  std::size_t size_;
  std::vector<std::vector<std::uint32_t>> classes_;
  /// One for each class of more than one state, then one for the restarted chain if it is needed.
  std::vector<Stationary> parts_;
  Vector initial_in_class_;
  double initial_outside_ = 0;
  SparseRows absorption_;  ///< The rates from the restarted chain's states into the classes.
};

/// Adds to the probabilities of starting in each class the probability `outside` of starting in
/// none, shared out by the flows. Throws LimitError if all flows have underflowed.
void share_by_flows(Vector& weights, double outside, const Vector& flows);

}  // namespace sojourn
