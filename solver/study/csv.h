#pragma once

#include <string>
#include <string_view>

namespace sojourn {

/// A text as a cell of a CSV file: quoted where it must be, with `?` for control characters, and
/// starting with `'` if a spreadsheet would take it for a formula.
std::string csv_text(std::string_view text);

}  // namespace sojourn
