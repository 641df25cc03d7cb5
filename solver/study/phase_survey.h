#pragma once

#include <map>
#include <set>
#include <vector>

#include "solver/statespace/explorer.h"

namespace sojourn {

/// What a system's general events do in all the states that it can reach, time aside. It decides
/// how many slots their phases need.
struct PhaseSurvey {
  struct Use {
    EventId event = 0;
    int most_clocks = 0;
    /// Whether some step drops clocks and keeps others, or sets them aside. If none does, the
    /// clocks' ages do not matter, and far fewer states tell their phases apart.
    bool needs_order = false;
    /// The parameters with which a clock may start.
    std::set<std::vector<double>> parameters;
    Distribution::Family family = Distribution::Family::Uniform;
  };

  std::vector<Use> uses;
  /// How many tangible states run so many clocks of each of those events.
  std::map<std::vector<int>, double> states;
};

/// Throws LimitError past `explore.max_states`, vanishing states included, and ModelError for a
/// fault in some state.
PhaseSurvey survey_phases(const System& system, const ExploreOptions& explore,
                          const Control& control);

}  // namespace sojourn
