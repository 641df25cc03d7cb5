#pragma once

#include <string_view>

#include "importers/format.h"

namespace sojourn::uml {

/// A project (.mdj) or fragment (.mfj) of StarUML 2 or later.
bool is_staruml(std::string_view text);
LoadedModel read_staruml(const Input& input);

}  // namespace sojourn::uml
