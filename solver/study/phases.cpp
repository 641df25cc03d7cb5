#include "solver/study/phases.h"

namespace sojourn {

std::unique_ptr<System> expand_phases(std::unique_ptr<System> system,
                                      const SolveOptions& /*options*/) {
  return system;
}

}  // namespace sojourn
