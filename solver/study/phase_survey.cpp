#include "solver/study/phase_survey.h"

#include <fmt/core.h>

#include <algorithm>

#include "solver/statespace/growth.h"
#include "solver/statespace/memory.h"
#include "solver/statespace/state_table.h"

namespace sojourn {
namespace {

/// Notes a step into the state, through which `running` clocks could go on.
void note_step(const System& system, StateView state, int running, PhaseSurvey::Use& use) {
  const int wanted = system.clocks(state, use.event);
  const TimedEvent& event = system.events()[use.event];
  use.most_clocks = std::max(use.most_clocks, wanted);
  use.needs_order |= wanted < running && (wanted > 0 || event.resumes);
  if (wanted <= running || (!use.parameters.empty() && event.distribution->is_constant())) return;
  Distribution distribution = system.distribution(state, use.event);
  use.family = distribution.family;
  use.parameters.insert(std::move(distribution.parameters));
}

}  // namespace

PhaseSurvey survey_phases(const System& system, const ExploreOptions& explore,
                          const Control& control) {
  PhaseSurvey survey;
  for (const EventId event : system.clocked_events()) {
    if (system.events()[event].timing == Timing::General) survey.uses.emplace_back().event = event;
  }
  StateTable table(system.slot_names().size());
  Outcomes next = possible_starts(system, explore.start);
  for (std::size_t i = 0; i < next.size(); ++i) {
    table.intern(next.state(i));
    for (PhaseSurvey::Use& use : survey.uses) note_step(system, next.state(i), 0, use);
  }

  std::vector<std::int32_t> state(system.slot_names().size());
  std::vector<Enabling> enabled;
  std::vector<int> clocks(survey.uses.size());
  for (std::size_t id = 0; id < table.size(); ++id) {
    if (id % 256 == 0) control.poll();
    const bool is_due = id % 65536 == 65535;
    if (is_due) control.report({fmt::format("Counting clocks: {} states", table.size()), {}});
    if (table.size() > explore.max_states ||
        (is_due && static_cast<double>(table.bytes()) > available_memory())) {
      throw LimitError(fmt::format("the state space has more than {} states, the limit ({}). {}",
                                   std::min(table.size(), explore.max_states),
                                   table.size() > explore.max_states ? "--max-states" : "memory",
                                   describe_growth(system, table.states())));
    }
    table.states().unpack(id, state);
    for (std::size_t k = 0; k < clocks.size(); ++k)
      clocks[k] = system.clocks(state, survey.uses[k].event);
    if (!system.enabled(state, enabled)) ++survey.states[clocks];
    for (const Enabling& enabling : enabled) {
      system.fire(state, enabling.event, next);
      for (std::size_t i = 0; i < next.size(); ++i) {
        table.intern(next.state(i));
        for (std::size_t k = 0; k < clocks.size(); ++k) {
          PhaseSurvey::Use& use = survey.uses[k];
          const bool is_discarded = std::ranges::count(next.discarded(i), use.event) > 0;
          note_step(system, next.state(i),
                    is_discarded ? 0 : clocks[k] - (enabling.event == use.event ? 1 : 0), use);
        }
      }
    }
  }
  return survey;
}

}  // namespace sojourn
