#include "solver/engines/ctmc/round_history.h"

#include <algorithm>
#include <cmath>

#include "solver/numerics/stationary.h"

namespace sojourn {

void RoundHistory::add(TermValues values, double gain) {
  constexpr std::size_t kMostEarlier = 2;
  if (gain == 0) rounds_.clear();
  rounds_.push_back({std::move(values), gain});
  while (window() > kMostEarlier) rounds_.pop_front();
}

std::size_t RoundHistory::window() const {
  double gain = 1;
  std::size_t gains = 0;
  for (std::size_t first = rounds_.size(); first-- > 0;) {
    if (gain >= Stationary::kConvincingGain && gains >= 2) return first;
    gain *= rounds_[first].gain;
    gains += rounds_[first].gain > 1 ? 1 : 0;
  }
  return 0;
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
  const std::size_t first = window();
  for (std::size_t i = first; i + 1 < rounds_.size(); ++i) evidence.add_rival(rounds_[i].values);
  // A term may stand still in the window by chance, so earlier rounds count too, less their gains.
  double factor = 0.5;
  for (std::size_t i = first; i-- > 0;)
    evidence.add_rival(rounds_[i].values, factor /= rounds_[i + 1].gain);
  // A rare term can creep while the residual falls. Its steps are then summed as a geometric
  // series.
  TermValues& creep = evidence.deviations.emplace_back(evidence.value.size());
  for (std::size_t term = 0; term < creep.size(); ++term) {
    const auto step = [&](std::size_t to) {
      return rounds_[to].values[term] - rounds_[to - 1].values[term];
    };
    const Wide last = step(first + 2);
    if (step(first) * last <= 0 || step(first + 1) * last <= 0) continue;
    const Wide ratio =
        std::min(std::sqrt(last / step(first)), kMostRoundsLeft / (kMostRoundsLeft + 1));
    creep[term] = last * ratio / (1 - ratio);
  }
}

}  // namespace sojourn
