#pragma once

#include <functional>
#include <string>

#include "solver/study/analysis.h"

namespace sojourn {

/// An analysis in which each estimate has its own status.
struct RoughAnalysis {
  Analysis analysis;
  std::string shortfall;  ///< Where one is NotConverged, why.
};

/// Solves once, with every BALANCE at the value that the request gives it.
using SolveOnce = std::function<RoughAnalysis(const Model&, const Request&, const Control&)>;

/// Finds the balances that the request does not set, in steady state, and gives the measures there
/// with the balances' errors included. Throws LimitError if the iteration does not converge.
RoughAnalysis solve_balanced(const Model& model, const Request& request, const Control& control,
                             const SolveOnce& solve_once);

}  // namespace sojourn
