#include "solver/study/phases.h"

namespace sojourn {

std::unique_ptr<System> expand_phases(std::unique_ptr<System> system,
                                      const SolveOptions& /*options*/,
                                      const ExploreOptions& /*explore*/,
                                      const Control& /*control*/) {
  return system;
}

void forget_phases(const System& /*system*/, const ExploreOptions& /*explore*/,
                   const Control& /*control*/, Analysis& /*analysis*/) {}

}  // namespace sojourn
