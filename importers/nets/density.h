#pragma once

#include <string_view>

#include "solver/model/model.h"

namespace sojourn::nets {

/// Whether GreatSPN or TimeNET call a distribution, or a piece of a density, by this name.
bool is_distribution(std::string_view name);

/// Stands for the `x` of a density, whatever names the model has.
Syntax variable_of_density();

struct Delay {
  Timing timing = Timing::General;
  Syntax value;
  std::string_view assumption{};  ///< To warn of; may be empty.
};

/// The delay that has a density in the notation of GreatSPN and TimeNET: a named distribution, or
/// sums and products of powers of x, exponentials, impulses I[d] and rectangles R[a, b]. Throws
/// ModelError for any other.
Delay delay_of(const Syntax& density);

}  // namespace sojourn::nets
