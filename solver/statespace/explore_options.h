#pragma once

#include <cstddef>
#include <vector>

#include "solver/model/model.h"

namespace sojourn {

/// One part of an initial distribution: the model's initial state with some changes
/// (see System::start).
struct Start {
  Settings changes;
  double weight = 1;  ///< Relative to the other parts.
  bool operator==(const Start&) const = default;
};

inline constexpr std::size_t kDefaultMaxStates = 100'000'000;

struct ExploreOptions {
  std::size_t max_states = kDefaultMaxStates;
  std::vector<Start> start;  ///< Empty for the model's own initial state.
  unsigned threads = 0;      ///< 0 for all cores. The graph does not depend on it.
  bool operator==(const ExploreOptions&) const = default;
};

}  // namespace sojourn
