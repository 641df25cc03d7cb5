#pragma once

#include <functional>
#include <map>
#include <string>
#include <vector>

#include "solver/model/model.h"

/// Where other tools enable or fire transitions by other rules, these say the same in our terms.
/// The model's formulas must parse.
namespace sojourn::nets {

/// The arcs of a transition, by place. Parallel inputs and outputs are summed.
struct Surroundings {
  std::map<std::string, Syntax> inputs;
  std::map<std::string, Syntax> outputs;
  std::multimap<std::string, Syntax> inhibitors;

  /// The conditions under which the arcs and the guard, which may be empty, enable it.
  [[nodiscard]] std::vector<Syntax> conditions(const Formula& guard) const;
};
/// One for each event.
std::vector<Surroundings> surroundings_of(const Model& net);

/// Adds an item to a SET or RESET clause.
void append(Formula& list, const std::string& item);

/// A transition that takes no tokens has one server, however many it is said to have.
void limit_endless_servers(Model& net, const std::function<bool(const Syntax&)>& varies);

/// Guards each transition against leaving more tokens in a place than its capacity.
void guard_capacities(Model& net, const std::map<std::string, Formula, std::less<>>& capacities);

/// In ORIS a firing is not atomic: a clock also restarts if its transition is disabled between the
/// taking of the tokens and the putting. This adds a RESET wherever that can make a difference.
void restart_on_taking(Model& net);

}  // namespace sojourn::nets
