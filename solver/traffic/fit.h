#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "solver/numerics/fitting/tail_fit.h"
#include "solver/statespace/control.h"
#include "solver/traffic/sample.h"

namespace sojourn::traffic {

enum class FitKind : std::uint8_t {
  Bmap,
  Map,
  Mmpp,
  Poisson,
  HyperErlang,
  Hyperexp,
  WeibullTail,  ///< A hyperexponential, by recursion, to the likeliest Weibull distribution.
  ParetoTail,
};

/// Of those that stand for a Pareto distribution's minimum.
inline constexpr std::size_t kMaxErlangPhases = 500;

/// The most states or phases that a fit of this kind may have.
std::size_t most_order(FitKind kind);

struct FitRequest {
  static constexpr std::size_t kMostIterations = 100'000;

  FitKind kind = FitKind::Bmap;
  std::size_t order = 3;  ///< States or phases.
  std::size_t batches = 3;
  ClassRule classes = ClassRule::Nearest;
  /// The most on the whole trace. The search among the starts does not depend on it, so more
  /// iterations never give a lower likelihood.
  std::size_t iterations = kMostIterations;
  std::size_t starts = 0;  ///< 0 to go by the trace's length; with 1 nothing is searched.
  bool accelerates = true;
  std::uint64_t seed = 1;
  unsigned threads = 0;  ///< 0 for all cores. The fit does not depend on it.
  double time_limit = 300;
  TailFitOptions tail;  ///< Its phases are the order.
  /// The Weibull or Pareto distribution to fit, if it does not come from a trace.
  std::optional<Distribution> law;
};

struct Likelihood {
  double value = 0;           ///< The logarithm.
  double error = 0;           ///< Of computing it for this model.
  double remaining_gain = 0;  ///< An estimate of what more iterations would add.
  std::size_t parameters = 0;
  double bic = 0;  ///< Lower is better.
};

struct Fit {
  FitKind kind = FitKind::Bmap;
  std::size_t order = 0;
  Source source;
  Vector size_limits;                    ///< The greatest length in each class.
  std::optional<Likelihood> likelihood;  ///< None for a tail.
  std::optional<Distribution> law;       ///< What a tail was fitted to.
  std::optional<TailFit> tail;
  std::size_t iterations = 0;
  std::size_t starts = 0;  ///< Or lists of shapes.
  Vector history;          ///< The log-likelihood of each of those iterations.
  /// Why the iterations ended before the likelihood had settled; empty if it has.
  std::string shortfall;
  std::vector<std::string> warnings;

  /// Such as "BMAP, 3 states, 3 sizes".
  [[nodiscard]] std::string title() const;
};

/// One iteration from one start.
struct FitStep {
  bool is_search = false;  ///< Among the starts, perhaps on an excerpt.
  std::size_t start = 0;
  std::size_t iteration = 0;
  double per_packet = 0;  ///< The log-likelihood.
};
/// Called from any thread, but from one at a time.
using FitWatcher = std::function<void(const FitStep&)>;

/// The one function behind the command and the window. Throws UsageError for a request that makes
/// no sense, LimitError and Cancelled.
[[nodiscard]] Fit fit_trace(const Trace& trace, const FitRequest& request,
                            const Control& control = {}, const FitWatcher& watcher = {});

/// The index of the fit with the lowest BIC; they are of one kind and one trace.
std::size_t best_by_bic(const std::vector<Fit>& fits);

}  // namespace sojourn::traffic
