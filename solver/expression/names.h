#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace sojourn {

/// Equality that ignores the case of ASCII letters.
bool same_keyword(std::string_view a, std::string_view b);

/// The name as it is written in a model: bare where that reads back, else in double quotes.
std::string spell_name(std::string_view name);

/// "; did you mean `Queue`?" for the candidate nearest to a misspelt name, or "" if none is near.
std::string did_you_mean(std::string_view name, const std::vector<std::string>& candidates);

/// "`A`, `B` and `C`"; a long list is cut short.
std::string list_names(const std::vector<std::string>& names);

}  // namespace sojourn
