#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "solver/engines/estimate.h"
#include "solver/engines/options.h"
#include "solver/statespace/control.h"
#include "solver/statespace/explore_options.h"

namespace sojourn {

// This header is installed, and theirs are not.
class GraphCache;
struct TangibleGraph;

struct Request {
  Settings set;               ///< Overrides of parameters.
  std::vector<double> times;  ///< In any order; empty for steady state.
  ExploreOptions explore;
  SolveOptions solve;
  bool keep_states = false;  ///< Asks for Analysis::graph and Result::state_probabilities.
};

struct MeasureResult {
  std::string name;
  Estimate estimate;
};

/// The measures for one setting of the parameters, at one time or in steady state.
struct Result {
  Settings set;
  std::optional<double> time;
  std::string engine;
  std::string reason;                 ///< Why this engine, in a sentence.
  std::string method;                 ///< What really ran.
  std::optional<std::size_t> states;  ///< None for simulation.
  std::vector<MeasureResult> measures;
  /// If asked for and not simulated. They are solved to an absolute error of the tolerance, so a
  /// small one may be NotConverged although the analysis succeeds.
  std::vector<Estimate> state_probabilities = {};
  std::vector<MeasureResult> balances = {};  ///< What was found for each BALANCE that is not set.
};

struct Analysis {
  std::vector<Result> results;  ///< One for each time asked, in the order asked.
  std::vector<std::string> warnings;
  std::shared_ptr<const TangibleGraph> graph = nullptr;  ///< If asked for and not simulated.
};

/// Some measure missed the tolerance. The message says which, why, and what to try.
class NotConverged : public LimitError {
 public:
  NotConverged(const std::string& message, Analysis best)
      : LimitError(message), best_(std::make_shared<Analysis>(std::move(best))) {}

  /// All results, each estimate with its own status.
  [[nodiscard]] const Analysis& best() const { return *best_; }

 private:
  std::shared_ptr<const Analysis> best_;
};

/// Solves a model: the one function behind the command and the window. What it returns has met
/// the tolerance; else it throws NotConverged, LimitError, ModelError, UsageError or Cancelled.
[[nodiscard]] Analysis analyse(const Model& model, const Request& request,
                               const Control& control = {}, GraphCache* cache = nullptr);

/// All that is wrong or doubtful in a model and its measures, short of exploring it. Throws only
/// UsageError, for a setting that names no parameter.
[[nodiscard]] std::vector<Diagnostic> check_model(const Model& model, const Settings& set = {});

}  // namespace sojourn
