#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "solver/engines/engine.h"
#include "solver/engines/sim/crew.h"
#include "solver/engines/sim/statistics.h"

namespace sojourn::sim {

/// What a round of runs found for one term, at one time or in steady state.
struct Sample {
  GroupValues values{};
  /// Known without chance, as at time 0. Such values may be infinite, or NaN for undefined.
  bool is_exact = false;
  double runs = 1;
  /// What the term would be if a run showed all the time what none has shown.
  double unit = 1;
  /// An allowance for error that the spread of the values cannot show.
  double bias = 0;
  /// Runs differ for good, so that only more of them help, and not longer ones.
  bool needs_more_runs = false;
  /// Not empty if the values cannot be trusted at all: why, and what the user can do.
  std::string doubt;
  /// What else to tell the user if the tolerance is missed.
  std::string hint;
};

/// By what factors the next round should outdo the last.
struct Demand {
  double work = 1;
  double runs = 1;
};

/// A way to estimate some kinds of term, in rounds of growing size that share no runs.
class Experiment {
 public:
  Experiment() = default;
  Experiment(const Experiment&) = delete;
  Experiment& operator=(const Experiment&) = delete;
  virtual ~Experiment() = default;

  /// Runs a round. If it throws, the results of the round before it stay.
  virtual void run(const Crew& crew, std::uint64_t round) = 0;
  /// After a round with doubts that another round may remove, prepares that round. Returns
  /// the least that removing them will cost, in multiples of the last round.
  virtual std::optional<double> mend() = 0;
  /// Prepares a larger round, and returns its cost in multiples of the last round's.
  virtual double grow(Demand demand) = 0;

  [[nodiscard]] virtual const Sample& sample(std::size_t row, std::size_t term) const = 0;
  /// The runs and events of the last round, added up.
  [[nodiscard]] virtual double work() const = 0;
  /// The last round, in words.
  [[nodiscard]] virtual std::string method() const = 0;
  [[nodiscard]] virtual std::vector<std::string> warnings() const { return {}; }
};

/// E{}, P{} and X{} as long-run averages.
std::unique_ptr<Experiment> steady_experiment(const Problem& problem);
/// E{}, P{}, X{} and A{} at the problem's times.
std::unique_ptr<Experiment> transient_experiment(const Problem& problem);
/// T{}.
std::unique_ptr<Experiment> passage_experiment(const Problem& problem);

inline double tolerance_of(const Problem& problem) {
  return problem.options.tolerance.value_or(SolveOptions::kSimulationTolerance);
}

/// The work of a round after which a doubt that is not fading is taken to be there for good: a
/// few percent of what the time limit allows.
inline double patience_of(const Problem& problem) {
  constexpr double kEventsPerSecond = 5e4;
  return kEventsPerSecond * problem.options.time_limit;
}

/// A count of runs times a factor, rounded up and kept from overflowing.
inline std::uint64_t scaled(std::uint64_t runs, double factor) {
  constexpr double kMost = 1e15;
  return static_cast<std::uint64_t>(std::min(kMost, std::ceil(static_cast<double>(runs) * factor)));
}

}  // namespace sojourn::sim
