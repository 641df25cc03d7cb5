#pragma once

#include <vector>

#include "solver/model/distribution.h"
#include "solver/model/scope.h"

namespace sojourn {

/// A distribution whose parameters may depend on the state.
class DistributionProgram {
 public:
  /// Throws ModelError unless the formula names a family and has its number of parameters.
  DistributionProgram(const Formula& formula, const Scope& scope);

  [[nodiscard]] bool is_constant() const;
  Distribution operator()(StateView state) const;

 private:
  Distribution::Family family_ = Distribution::Family::Uniform;
  std::vector<Program> parameters_;
};

}  // namespace sojourn
