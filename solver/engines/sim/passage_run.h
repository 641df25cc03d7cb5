#pragma once

#include <cstdint>
#include <vector>

#include "solver/engines/sim/crew.h"
#include "solver/engines/sim/tails.h"

namespace sojourn::sim {

/// What runs have shown of a condition, from best to worst.
enum class Fate : std::uint8_t { Reached, CutOff, Never };

/// What runs have shown of an event. Only one without a clock is noted as merely enabled.
enum class Record : std::uint8_t { Absent, Enabled, Fired };

struct PassageTally {
  std::vector<Wide> sums;   ///< Of the passage times, by term.
  std::vector<Fate> fates;  ///< By term.
  std::vector<DelayUse> delays;
  std::vector<Record> records;
  bool is_certain = true;
  std::uint64_t most_steps = 0;  ///< Of a run that reached a condition.
  double work = 0;
};

/// Makes the group's runs, each until the conditions of all the given T{} terms have held, or for
/// `step_limit` events. A term that one run does not reach is not awaited by the later ones.
PassageTally run_passage(const Problem& problem, const Group& group,
                         const std::vector<std::size_t>& terms, std::uint64_t runs,
                         std::uint64_t step_limit);

}  // namespace sojourn::sim
