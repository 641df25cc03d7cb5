#pragma once

#include <compare>
#include <cstddef>
#include <set>
#include <string>
#include <vector>

#include "solver/model/model.h"

namespace sojourn {

/// Something that has a name, by its index in the model's list of its kind.
struct Symbol {
  enum class Kind { Parameter, Balance, Function, Variable, Place, Event, Measure };
  Kind kind = Kind::Parameter;
  std::size_t index = 0;
  auto operator<=>(const Symbol&) const = default;
};

const std::string& name_of(const Model& model, Symbol symbol);
std::vector<Symbol> symbols_of(const Model& model);

/// Renames a symbol in its definition, its arcs and every formula, unfinished ones too. Gives ""
/// if it did. Otherwise it leaves the model alone and says why: the name is empty or taken, it
/// would change what some formula means, or the diagram's own file uses the old one.
[[nodiscard]] std::string rename_symbol(Model& model, Symbol symbol, const std::string& name);

/// Gives several symbols names that the model does not mention anywhere, in one pass.
void rename_to_fresh(Model& model, const std::vector<std::pair<Symbol, std::string>>& names);

/// The formulas of everything else that use one of the symbols, such as "the measure `Length`".
std::vector<std::string> references_to(const Model& model, const std::set<Symbol>& symbols);

/// A use of one symbol in a formula of another.
struct Dependency {
  Symbol user;
  Symbol used;
};
/// Those of arcs' multiplicities have the arc's `to` and `from` for users.
std::vector<Dependency> dependencies_of(const Model& model);

/// Every name that the model defines or mentions, whether or not it is defined.
std::set<std::string> names_in(const Model& model);

}  // namespace sojourn
