#pragma once

#include <string_view>

#include "importers/format.h"

namespace sojourn::uml {

bool is_scxml(std::string_view text);
LoadedModel read_scxml(const Input& input);

}  // namespace sojourn::uml
