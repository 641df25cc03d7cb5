#include "solver/engines/ctmc/round_history.h"

#include <algorithm>
#include <cmath>

#include "solver/numerics/stationary.h"

namespace sojourn {

void RoundHistory::add(TermValues values, double gain) {
  if (gain == 0) rounds_.clear();
  rounds_.push_back({std::move(values), gain});
  while (rounds_.size() > 3 && gain_since(1) >= Stationary::kConvincingGain &&
         rounds_.back().gain > 1)
    rounds_.pop_front();
}

double RoundHistory::gain_since(std::size_t index) const {
  double gain = 1;
  for (std::size_t i = index + 1; i < rounds_.size(); ++i) gain *= rounds_[i].gain;
  return gain;
}

bool RoundHistory::is_convincing() const {
  return gain_since(0) >= Stationary::kConvincingGain;
}

Evidence RoundHistory::evidence() const {
  Evidence evidence(rounds_.back().values.size());
  evidence.value = rounds_.back().values;
  add_errors(evidence);
  return evidence;
}

void RoundHistory::add_errors(Evidence& evidence) const {
  constexpr Wide kMostRoundsLeft = 30;
  if (!is_convincing()) return evidence.distrust();
  for (std::size_t i = 0; i + 1 < rounds_.size(); ++i) evidence.add_rival(rounds_[i].values);
  if (rounds_.size() < 3) return;
  // A rare term can creep while the residual falls. Its steps are then summed as a geometric
  // series.
  TermValues& creep = evidence.deviations.emplace_back(evidence.value.size());
  for (std::size_t term = 0; term < creep.size(); ++term) {
    const Wide first = rounds_[1].values[term] - rounds_[0].values[term];
    const Wide second = rounds_[2].values[term] - rounds_[1].values[term];
    if (first * second <= 0) continue;
    const Wide ratio = std::min(second / first, kMostRoundsLeft / (kMostRoundsLeft + 1));
    creep[term] = second * ratio / (1 - ratio);
  }
}

}  // namespace sojourn
