#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "solver/model/renaming.h"

namespace sojourn {

/// A name in a formula.
struct Mention {
  std::string name;
  std::size_t begin = 0;  ///< Byte offsets in the formula.
  std::size_t end = 0;
  std::optional<Symbol> meaning;  ///< Nothing for an unknown name or a function's argument.
  /// A measure of the same name, where the caller of a function decides which one is meant.
  std::optional<Symbol> rival;
};

/// A formula, what it belongs to, and the names in it.
struct FormulaSite {
  const Formula* formula = nullptr;
  std::string_view role;  ///< Such as "the guard of".
  std::optional<Symbol> owner;
  const Arc* arc = nullptr;  ///< With no owner, arc or `saved`, it is the diagram's.
  std::vector<Mention> mentions;
  std::string saved{};  ///< Such as "the study `Loss`", for a formula of a slider or a study.
};

/// Every formula that is not empty, in a fixed order. Names are resolved as Scope resolves them,
/// but from tokens alone, so that formulas which do not parse are covered too.
std::vector<FormulaSite> formula_sites(const Model& model);

/// What each name at the end of an arc stands for: the first place, else the first transition.
std::map<std::string, Symbol, std::less<>> nodes_by_name(const Model& model);

}  // namespace sojourn
