#pragma once

#include <map>
#include <string>
#include <vector>

#include "solver/statespace/chart/layout.h"
#include "solver/statespace/chart/remarks.h"
#include "solver/statespace/system.h"

namespace sojourn::chart {

/// The events of a timed statechart, and which of them triggers each transition.
struct Triggers {
  /// The timing's events, in its order; then the internal ones; then one for each transition that
  /// has a delay or no trigger, and each trigger whose timing is assumed.
  std::vector<TimedEvent> events;
  std::map<std::string, EventId> internal;
  /// For each transition its events: several for `a, b`, and none for one that is only ever
  /// taken as part of another.
  std::vector<std::vector<EventId>> of_transition;

  [[nodiscard]] bool is_internal(EventId event) const {
    return event >= first_internal && event < first_internal + internal.size();
  }
  /// Whether the event occurs by itself as soon as it can.
  [[nodiscard]] bool is_immediate(EventId event) const {
    return events[event].timing == Timing::Immediate && !is_internal(event);
  }

  EventId first_internal = 0;
};

Triggers bind_triggers(const Hierarchy& tree, const Layout& layout, const Scope& scope,
                       MissingTiming missing, Remarks& remarks);

}  // namespace sojourn::chart
