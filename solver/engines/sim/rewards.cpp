#include "solver/engines/sim/rewards.h"

#include <algorithm>
#include <cmath>

namespace sojourn::sim {

Rewards::Rewards(const Problem& problem) : system_(problem.system), measures_(problem.measures) {
  for (std::size_t term = 0; term < measures_.terms().size(); ++term) {
    const Term::Kind kind = measures_.terms()[term].kind;
    if (kind == Term::Kind::Passage) continue;
    if (kind == Term::Kind::Accumulated && problem.times.empty()) continue;
    const bool is_counted =
        kind == Term::Kind::Throughput &&
        system_.events()[measures_.event_of(term)].timing != Timing::Exponential;
    (is_counted ? counted_ : of_states_).push_back(term);
  }
}

double Rewards::read(std::size_t term, const Trajectory& run) const {
  const Term& wanted = measures_.terms()[term];
  if (wanted.kind == Term::Kind::Throughput) {
    const auto found = std::ranges::find(run.enabled(), measures_.event_of(term), &Enabling::event);
    return found == run.enabled().end() ? 0 : found->value;
  }
  const double value = wanted.reward(run.state());
  if (!std::isfinite(value)) {
    throw ModelError(wanted.where,
                     "the expression in braces is not a finite number (a division by zero?), in "
                     "the state " +
                         system_.describe(run.state()));
  }
  return value;
}

}  // namespace sojourn::sim
