#pragma once

#include <optional>
#include <string>
#include <vector>

#include "solver/study/analysis.h"

namespace sojourn {

/// The standard measures of a net's places and transitions, in the model's order.
struct Flows {
  std::vector<Estimate> tokens;
  std::vector<Estimate> throughputs;
  /// The mean share of a timed transition's servers that are busy; with one server, the
  /// probability that it is enabled. None for one with infinitely many servers, and for one with
  /// no input arc, which serves nothing.
  std::vector<std::optional<Estimate>> utilisations;

  /// The transitions whose utilisation is the highest, as far as the errors can tell. Empty if one
  /// of those has not converged.
  [[nodiscard]] std::vector<std::size_t> bottlenecks() const;
};

/// Solves the net for these in place of its own measures, at the request's first time or in steady
/// state. Each estimate has its own status. Throws as analyse() does, but never NotConverged.
Flows find_flows(Model net, const Request& request, const Control& control = {});

/// About three digits, all of them right; "" if the estimate has not converged.
std::string brief_value(const Estimate& estimate);

}  // namespace sojourn
