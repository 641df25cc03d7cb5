#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "solver/statespace/system.h"

namespace sojourn {

/// The part of a state that a timed event's arcs have to do with.
struct Footprint {
  EventId event = 0;
  /// A slot without which, at 0, the event cannot occur.
  std::optional<std::uint32_t> needs;
  /// The slots that decide its arcs and their labels, and the only ones that these change,
  /// ascending. None if that may be any slot.
  std::optional<std::vector<std::uint32_t>> slots;
};

/// One for each timed event, ascending; none at all if the system does not tell its shape.
///
/// A step starts in a tangible state, so an immediate event can follow only if it reads a slot that
/// has been written since; and a clock can start or stop only if its event does. A footprint holds
/// what the event and all those read and write.
std::vector<Footprint> find_footprints(const System& system);

}  // namespace sojourn
