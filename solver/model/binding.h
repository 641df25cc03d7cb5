#pragma once

#include <string>
#include <vector>

#include "solver/model/statechart.h"

namespace sojourn {

/// A BIND statement: what an element of an imported diagram means. How long something takes is
/// said by an event of its name instead.
///
/// An element is written as in a label: `[guard]`, `/ action`, `Source -> Target`, or the name of
/// a trigger, a node or a partition.
struct Binding {
  enum class Kind {
    Ignore,       ///< A guard holds, an action does nothing, a trigger never occurs.
    Probability,  ///< PROB: of a transition, or of those with the guard.
    Guard,        ///< GUARD: an expression in place of a guard.
    Effect,       ///< DO: actions in place of an action.
    Servers,      ///< SERVERS: of a partition.
    Population,   ///< POPULATION: the jobs that run an activity again and again.
    Limit,        ///< LIMIT: the runs of an activity at once; further arrivals are lost.
    Initial,      ///< INITIAL: the state that a region without an initial one starts in.
  };

  std::string element;
  Kind kind = Kind::Ignore;
  Formula value;                ///< For Effect, the actions as typed.
  std::vector<Action> actions;  ///< For Effect.
  Origin origin;
  bool operator==(const Binding&) const = default;
};

}  // namespace sojourn
