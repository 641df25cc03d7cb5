#pragma once

#include <nlohmann/json.hpp>
#include <string>

namespace sojourn::json {

using Json = nlohmann::ordered_json;

/// One whole document. Text that is not UTF-8 is mended with U+FFFD.
std::string text_of(const Json& document);
/// A value that the user gave: 10 stays 10, and does not become 10.0.
Json given(double value);

}  // namespace sojourn::json
