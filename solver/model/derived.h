#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "solver/model/model.h"

/// SUM, PRODUCT, ROUND, BINOMIAL and ERLANGB. They are written out with the operators and the
/// built-in functions, so that engines, error estimates and other tools need not know them.
namespace sojourn::derived {

std::vector<std::string> names();

/// Whether a call of this name means one of them. A FUNCTION of the model hides its namesake.
bool is_meant(std::string_view name, const Model& model);
/// Whether a call of this name is a SUM or PRODUCT, as in `SUM(index, from, to, body)`.
bool has_index(std::string_view name, const Model& model);

/// The arguments of a call that say how long it is when written out. They must be whole numbers
/// that do not depend on the state.
std::vector<const Syntax*> counts_of(const Syntax& call, const Model& model);

struct Context {
  const Model& model;
  /// The value of an argument, or nothing if it depends on the state.
  std::function<std::optional<double>(const Syntax&)> evaluate;
  /// Whether only the counts are evaluated, so that the result still names the other parameters.
  bool keeps_parameters = false;
  std::size_t most_parts = 0;
};

/// What the call stands for; calls within its arguments stay. `parts` grows by the size of the
/// result. Throws ModelError, also before `parts` would pass its limit.
Syntax write_out(const Syntax& call, const Context& context, std::size_t& parts);

}  // namespace sojourn::derived
