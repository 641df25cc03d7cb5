#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "solver/model/distribution.h"
#include "solver/statespace/control.h"

// Mixtures of Erlang distributions by maximum likelihood.
//
// For fixed shapes k_j, EM shares each value x among the branches in proportion to their densities,
// and sets a branch's weight to its share of the values and its rate to k_j over their mean. Every
// step therefore keeps the sample's mean. The shapes are searched: all ways to split a few phases,
// else from guesses, by moving phases between branches while that helps.
//
// A branch's density depends on the values only through x and log x, so close values are pooled
// with the means of both. The search sees a few hundred pools, and the last steps pools 0.1% wide.

namespace sojourn {

inline constexpr std::size_t kMaxFittedPhases = 1000;

struct HyperErlangOptions {
  std::size_t phases = 5;  ///< The most, in all branches together.
  bool is_hyperexponential = false;
  std::size_t most_iterations = 100'000;  ///< After the search.
};

struct HyperErlangFit {
  Distribution distribution;  ///< Its branches have ascending means.
  double log_likelihood = 0;  ///< Of the values themselves, not of the pools.
  double remaining_gain = 0;  ///< What further iterations would add, by extrapolation.
  std::size_t iterations = 0;
  std::size_t shapes_tried = 0;
  bool converged = false;
  std::vector<double> history;  ///< The pools' log-likelihood after each iteration.
};

/// The values are not negative, and not all 0. `weights` is empty, or has one for each value.
/// Values of 0 would let one rate, and the likelihood, grow for ever; with them, rates stop at 2
/// over the smallest positive value.
HyperErlangFit fit_hyper_erlang(std::span<const double> values, std::span<const double> weights,
                                const HyperErlangOptions& options, const Control& control = {});

}  // namespace sojourn
