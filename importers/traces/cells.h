#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

// The lines and cells of a text trace.

namespace sojourn::traces {

using Cells = std::vector<std::string_view>;

/// Without white space at either end, no-break spaces included.
std::string_view trimmed(std::string_view text);

/// Takes the first line off the text. It ends in LF, CR or both.
std::string_view take_line(std::string_view& text);

/// Replaces `cells`, which lose their quotes and the white space around them. The separator ' '
/// stands for any white space; a unit, or the time after a date, then stays with its cell.
void split(std::string_view line, char separator, Cells& cells);

/// The words of a heading, in lower case.
std::vector<std::string> words_of(std::string_view text);

struct TimeCell {
  long double value = 0;       ///< Wide enough for nanoseconds since 1970.
  std::optional<double> unit;  ///< If the cell names one.
  bool is_clock = false;       ///< A time of day, perhaps with a date.
};

/// A finite number with an optional unit, `12:34:56.789`, or that after an ISO 8601 date.
std::optional<TimeCell> parse_time(std::string_view cell, char decimal_mark);

/// A finite number, perhaps followed by "B" or "bytes".
std::optional<double> parse_length(std::string_view cell, char decimal_mark);

}  // namespace sojourn::traces
