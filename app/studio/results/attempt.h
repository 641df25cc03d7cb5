#pragma once

#include <string>

#include "solver/study/analysis.h"

namespace sojourn {

/// An analysis that the window may show although it missed the tolerance, if it says so.
struct Attempt {
  Analysis analysis;
  std::string shortfall;  ///< Empty if every measure converged.
};

/// As analyse(), but keeps the best values of a solution that did not converge.
inline Attempt attempt_analysis(const Model& model, const Request& request,
                                const Control& control) {
  try {
    return {analyse(model, request, control), {}};
  } catch (const NotConverged& error) {
    return {error.best(), error.what()};
  }
}

}  // namespace sojourn
