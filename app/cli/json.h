#pragma once

#include <nlohmann/json.hpp>
#include <string>

#include "solver/engines/estimate.h"

namespace sojourn::cli {

using Json = nlohmann::ordered_json;

/// One whole document. Text that is not UTF-8 is mended with U+FFFD.
std::string text_of(const Json& document);
/// A value that the user gave: 10 stays 10, and does not become 10.0.
Json given(double value);
Json text_or_null(const std::string& text);
Json json_of(const Estimate& estimate);

}  // namespace sojourn::cli
