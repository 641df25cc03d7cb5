#pragma once

#include "importers/traces/cells.h"
#include "importers/traces/trace_file.h"

namespace sojourn::traces {

/// How a text trace is written, as its first lines show.
struct Layout {
  char separator = ' ';
  char decimal_mark = '.';
  std::size_t lines_before = 0;  ///< Titles and headings, with blank lines and comments.
  std::string_view heading_line;
  std::vector<std::string> headings;  ///< One for each column, which may be "".
  std::size_t time_column = 0;
  std::optional<std::size_t> length_column;
  // What the headings say.
  std::optional<TimeReading> times;
  std::optional<double> unit;
  bool mentions_time = false;
  double bytes_per_length = 1;
  std::vector<std::string> warnings;
};

/// Whether the line is a comment, or holds nothing but separators.
bool is_void(std::string_view line);

/// Throws ModelError if no line holds a time, and UsageError if a column is asked for in vain.
Layout find_layout(std::string_view text, const std::string& file, const TraceOptions& options);

}  // namespace sojourn::traces
