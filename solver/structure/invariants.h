#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "solver/statespace/control.h"
#include "solver/statespace/deadline.h"
#include "solver/statespace/explorer.h"
#include "solver/statespace/system.h"

namespace sojourn {

/// Places whose weighted tokens always have one sum; or transitions that, fired so many times
/// each, leave the marking as it was.
struct Invariant {
  struct Member {
    std::size_t index = 0;  ///< Into the model's places or events.
    std::int64_t weight = 1;
    bool operator==(const Member&) const = default;
  };
  std::vector<Member> members;  ///< Ascending.
  std::int64_t tokens = 0;      ///< The sum, for places.
  bool operator==(const Invariant&) const = default;
};

/// A net's minimal invariants with positive weights. They follow from its arcs alone, so they hold
/// whatever the guards, inhibitors and timing. A node with an arc whose multiplicity depends on the
/// marking is in none; nor is a transition with a SET clause, or a place that it sets.
struct Invariants {
  std::vector<Invariant> of_places;
  std::vector<Invariant> of_transitions;
  /// For each place, the most tokens that the invariants allow; none if no invariant covers it.
  std::vector<std::optional<std::int64_t>> bounds;
  /// False if there were too many to find them all in time. Those listed hold all the same.
  bool is_complete = true;
};

/// For a compiled net; a diagram has none. Places whose sum differs between the starts are left
/// out.
Invariants find_invariants(const System& net, const Control& control = {},
                           const Deadline& deadline = Deadline(),
                           const std::vector<Start>& starts = {});

/// Such as "Free + 2 Busy = 10", or for transitions "Arrive + Serve".
std::string describe(const Invariant& invariant, const Model& net, bool of_places);

}  // namespace sojourn
