#include "importers/traces/layout.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "solver/expression/diagnostic.h"
#include "solver/expression/names.h"

namespace sojourn::traces {
namespace {

constexpr std::size_t kSampleRows = 1000;
constexpr std::size_t kLongestLine = 1 << 16;

using Lines = std::vector<std::string_view>;
using Words = std::initializer_list<std::string_view>;

template <typename Test>
bool mostly(const Lines& lines, const Test& test) {
  return 2 * static_cast<std::size_t>(std::ranges::count_if(lines, test)) > lines.size();
}

Cells cells_of(std::string_view line, char separator) {
  Cells cells;
  split(line, separator, cells);
  return cells;
}

/// Whether a word of the heading starts with one of these.
bool mentions(std::string_view heading, Words stems) {
  return std::ranges::any_of(words_of(heading), [&](const std::string& word) {
    return std::ranges::any_of(stems, [&](auto stem) { return word.starts_with(stem); });
  });
}

bool names_gap(std::string_view heading) {
  const std::vector<std::string> words = words_of(heading);
  return std::ranges::count(words, "inter") > 0 || std::ranges::count(words, "dt") > 0 ||
         mentions(heading, {"gap", "interarrival", "interval", "interpacket", "iat", "delta",
                            "abstand", "zwischen"});
}

bool names_time(std::string_view heading) {
  return mentions(heading, {"time", "arrival", "epoch", "date", "zeit"}) || heading == "t" ||
         heading == "ts";
}

bool names_length(std::string_view heading) {
  return mentions(heading, {"len", "size", "byte", "octet", "bits", "gr\xC3\xB6", "l\xC3\xA4ng"});
}

/// Lines such as `0,25` are one number or two. `heading` is the line before them, if it is text.
bool has_decimal_commas(const Lines& rows, std::string_view heading, Layout& layout) {
  std::size_t pairs = 0;
  bool is_certain = false;
  bool all_start_with_zero = true;
  std::string_view example;
  for (const std::string_view row : rows) {
    const Cells cells = cells_of(row, ' ');
    const std::size_t comma = row.find(',');
    const auto is_number = [](std::string_view cell) { return parse_time(cell, ',').has_value(); };
    if (std::ranges::any_of(cells,
                            [&](auto cell) { return cell.ends_with(',') || !is_number(cell); }))
      continue;
    if (row.find('.') < comma && cells.size() == 1) continue;
    ++pairs;
    if (comma == std::string_view::npos || cells.size() > 1 || parse_time(cells[0], ',')->unit) {
      is_certain = true;
      continue;
    }
    example = trimmed(row);
    const std::string_view after = trimmed(row.substr(comma + 1));
    is_certain |= (after.size() > 1 && after[0] == '0') || after.find_first_of("eE") < after.size();
    all_start_with_zero &= example.starts_with("0,");
  }
  if (10 * pairs < 9 * rows.size() || heading.find(',') < heading.size()) return false;
  if (is_certain || all_start_with_zero) return true;
  layout.warnings.push_back(fmt::format(
      "`{}` was read as {}; if that is wrong, choose the decimal mark (--decimal)", example,
      heading.empty() ? "a time and a length" : "one number with a decimal comma"));
  return !heading.empty();
}

void find_marks(const Lines& lines, const TraceOptions& options, Layout& layout) {
  Lines rows;
  std::string_view heading;
  for (const std::string_view line : lines) {
    if (is_void(line)) continue;
    const auto letters =
        std::ranges::count_if(line, [](char c) { return (c | 32) >= 'a' && (c | 32) <= 'z'; });
    const auto digits = std::ranges::count_if(line, [](char c) { return c >= '0' && c <= '9'; });
    if (rows.empty() && (digits == 0 || (letters > 3 * digits && line != lines.back()))) {
      heading = line;
    } else {
      rows.push_back(line);
    }
  }
  const auto separates = [&](char mark) {
    return mostly(rows, [&](auto row) {
      return cells_of(mark == '\t' ? trimmed(row) : row, mark).size() > 1;
    });
  };
  for (const char mark : {',', '|', '\t', ';'}) {
    if (separates(mark)) layout.separator = mark;
  }
  if (layout.separator == ',' &&
      (options.decimal_mark ? options.decimal_mark == ','
                            : has_decimal_commas(rows, heading, layout))) {
    if (std::ranges::all_of(rows, [](auto row) { return row.find('"') == std::string_view::npos; }))
      layout.separator = ' ';
  }
  // A mark that can only be decimal outvotes one that might group thousands.
  std::size_t commas = 0;
  std::size_t points = 0;
  std::size_t either = 0;
  for (const std::string_view row : rows) {
    bool is_first = true;
    for (const std::string_view cell : cells_of(row, layout.separator)) {
      const auto with_comma = parse_time(cell, ',');
      const auto with_point = parse_time(cell, '.');
      commas += with_comma && !with_point ? 1 : 0;
      points += with_point && !with_comma ? 1 : 0;
      const bool is_open = with_comma && with_point && with_comma->value != with_point->value;
      either += is_open && is_first == (cell.find(',') < cell.size()) ? 1 : 0;
      is_first &= !with_comma && !with_point;
    }
  }
  const bool is_comma =
      commas + points > 0 ? commas > points : either > 0 && layout.separator != ',';
  layout.decimal_mark = options.decimal_mark.value_or(is_comma ? ',' : '.');
}

/// Which cells of the line hold a time or a length.
std::vector<bool> shape_of(std::string_view line, const Layout& layout) {
  std::vector<bool> shape;
  for (const std::string_view cell : cells_of(line, layout.separator)) {
    shape.push_back(parse_time(cell, layout.decimal_mark) ||
                    parse_length(cell, layout.decimal_mark));
  }
  return shape;
}

/// A cell in which a spreadsheet or a program says that it has no number.
bool is_missing_value(std::string_view cell) {
  const auto starts = [&](std::string_view word) { return cell.starts_with(word); };
  const auto is = [&](std::string_view word) { return same_keyword(cell, word); };
  return std::ranges::any_of(Words{"#N/A", "#NV", "#DIV/0!", "#VALUE!", "#WERT!", "#REF!", "#NUM!",
                                   "#NAME?", "#NULL!"},
                             starts) ||
         std::ranges::any_of(Words{"nan", "inf", "-inf", "infinity", "na", "n/a", "null", "none"},
                             is);
}

/// The first line of the usual shape, or a damaged row just before it, which must not pass for a
/// heading.
std::size_t find_first_row(const Lines& lines, const std::vector<bool>& shape,
                           const Layout& layout) {
  const auto lead = static_cast<std::size_t>(std::ranges::find(shape, true) - shape.begin());
  const auto is_damaged = [&](std::string_view line) {
    const Cells cells = cells_of(line, layout.separator);
    const std::vector<bool> own = shape_of(line, layout);
    if (cells.size() == shape.size() && std::ranges::count(own, true) > 0) return true;
    if (cells.size() <= lead || cells.size() > shape.size() + 1 || cells[lead].empty())
      return false;
    const bool ends_in_fraction =
        own.back() && cells.back().find(layout.decimal_mark) < cells.back().size();
    const bool starts_with_digit = cells[lead].find_first_of("0123456789") == 0;
    return is_missing_value(cells[lead]) || ends_in_fraction ||
           (starts_with_digit && cells.size() <= shape.size());
  };
  std::size_t first = 0;
  while (is_void(lines[first]) || shape_of(lines[first], layout) != shape) ++first;
  for (std::size_t i = first; i-- > 0 && (is_void(lines[i]) || is_damaged(lines[i]));) {
    if (!is_void(lines[i])) first = i;
  }
  // Rows further up, beyond a line that is none, must not be lost either.
  const auto has_only_numbers = [&](std::string_view line) {
    return !is_void(line) && std::ranges::count(shape_of(line, layout), false) == 0;
  };
  return std::min<std::size_t>(first,
                               std::ranges::find_if(lines, has_only_numbers) - lines.begin());
}

/// Joins the heading and a row of units below it. A comment may be the heading.
void find_headings(const Lines& lines, Layout& layout) {
  const std::size_t columns = layout.headings.size();
  int found = 0;
  for (std::size_t i = layout.lines_before; i-- > 0 && found < 2;) {
    std::string_view line = lines[i];
    if (line.find_first_not_of(" \t,;|\"#%/-=") == std::string_view::npos) continue;
    if (is_void(line)) line.remove_prefix(line.find_first_not_of("#%/ \t"));
    Cells cells{trimmed(line)};
    for (const char mark : {layout.separator, '\t', ',', ' '}) {
      if (cells.size() != columns) split(line, mark, cells);
    }
    if (cells.size() != columns) {
      if (found == 0 && layout.heading_line.empty()) layout.heading_line = lines[i];
      return;
    }
    for (std::size_t k = 0; k < columns; ++k)
      layout.headings[k] = trimmed(fmt::format("{} {}", cells[k], layout.headings[k]));
    layout.heading_line = lines[i];
    found +=
        std::ranges::any_of(cells, [](auto cell) { return time_unit(cell).has_value(); }) ? 1 : 2;
  }
}

std::size_t column_named(const std::string& name, const Layout& layout) {
  for (std::size_t k = 0; k < layout.headings.size(); ++k) {
    if (name == std::to_string(k + 1) || same_keyword(name, layout.headings[k])) return k;
  }
  throw UsageError(fmt::format("the trace has no column `{}`: it has {}{}", name,
                               layout.headings.size(), did_you_mean(name, layout.headings)));
}

bool counts_rows(const Lines& rows, std::size_t column, const Layout& layout) {
  long double expected = -1;
  for (const std::string_view row : rows) {
    const Cells cells = cells_of(row, layout.separator);
    const auto cell =
        column < cells.size() ? parse_time(cells[column], layout.decimal_mark) : std::nullopt;
    if (!cell || cell->unit || (expected >= 0 && cell->value != expected)) return false;
    expected = cell->value + 1;
  }
  return rows.size() > 1;
}

void choose_columns(const Lines& rows, const std::vector<bool>& shape, const TraceOptions& options,
                    Layout& layout) {
  std::vector<std::size_t> numbers;
  for (std::size_t k = 0; k < shape.size(); ++k) {
    if (shape[k]) numbers.push_back(k);
  }
  const auto first_that = [&](const auto& test) -> std::optional<std::size_t> {
    const auto found =
        std::ranges::find_if(numbers, [&](std::size_t k) { return test(layout.headings[k]); });
    return found == numbers.end() ? std::nullopt : std::optional(*found);
  };
  std::optional<std::size_t> time = first_that(names_gap);
  if (!time) time = first_that(names_time);
  if (!options.time_column.empty()) time = column_named(options.time_column, layout);
  if (numbers.size() > (time ? 1 : 2) && numbers[0] != time &&
      counts_rows(rows, numbers[0], layout))
    numbers.erase(numbers.begin());
  if (!time) time = first_that([](const std::string& heading) { return !names_length(heading); });
  layout.time_column = time.value_or(numbers.front());
  std::erase(numbers, layout.time_column);

  layout.length_column = first_that([](const std::string& heading) {
    return names_length(heading) && !mentions(heading, {"cap"});
  });
  if (!layout.length_column) layout.length_column = first_that(names_length);
  if (!layout.length_column && numbers.size() == 1) {
    layout.length_column = first_that(
        [](const std::string& heading) { return !names_time(heading) && !names_gap(heading); });
  }
  if (!options.length_column.empty()) {
    layout.length_column = std::nullopt;
    if (options.length_column != "none")
      layout.length_column = column_named(options.length_column, layout);
  } else if (!layout.length_column && numbers.size() > 1 && layout.headings[numbers[0]].empty()) {
    layout.warnings.emplace_back(
        "several columns could hold the lengths, so none was read; choose one (--length-column)");
  }
  if (layout.length_column == layout.time_column)
    throw UsageError("the times and the lengths must be in different columns");
}

void read_headings(Layout& layout) {
  const std::string& own = layout.headings[layout.time_column];
  const std::string_view heading = own.empty() ? layout.heading_line : own;
  layout.mentions_time = names_time(heading);
  if (mentions(heading, {"timestamp", "stamp", "epoch", "zeitstempel"}))
    layout.times = TimeReading::Timestamps;
  if (names_gap(heading)) layout.times = TimeReading::Gaps;
  for (const std::string& word : words_of(heading)) {
    // The last wins, as in "first 5 minutes, gaps in ms".
    if (time_unit(word)) layout.unit = time_unit(word);
  }
  if (!layout.length_column) return;
  for (const std::string& word : words_of(layout.headings[*layout.length_column])) {
    if (word == "bit" || word == "bits") layout.bytes_per_length = 0.125;
    if (word == "kb" || word == "k") layout.bytes_per_length = 1000;
    if (word == "kib" || word == "ki") layout.bytes_per_length = 1024;
  }
}

}  // namespace

bool is_void(std::string_view line) {
  const std::size_t at = line.find_first_not_of(" \t,;|\"");
  return at == std::string_view::npos || (line[at] == '#' && !is_missing_value(line.substr(at))) ||
         line[at] == '%' || line.substr(at).starts_with("//") ||
         (line[at] == '\xC2' && trimmed(line).empty());
}

Layout find_layout(std::string_view text, const std::string& file, const TraceOptions& options) {
  Lines lines;
  for (std::size_t rows = 0;
       !text.empty() && rows < kSampleRows && lines.size() < 100 * kSampleRows;) {
    lines.push_back(take_line(text));
    rows += is_void(lines.back()) ? 0 : 1;
    if (lines.back().size() > kLongestLine) {
      throw ModelError({file, static_cast<int>(lines.size())},
                       "the line is too long for a trace, which has one packet on each line");
    }
  }
  Layout layout;
  find_marks(lines, options, layout);
  std::map<std::vector<bool>, std::size_t> votes;
  std::vector<bool> shape;
  for (const std::string_view line : lines) {
    const std::vector<bool> own = is_void(line) ? std::vector<bool>() : shape_of(line, layout);
    if (std::ranges::count(own, true) > 0 && ++votes[own] >= votes[shape]) shape = own;
  }
  if (shape.empty()) {
    throw ModelError({file},
                     "no line holds a number; a trace has a gap or a timestamp, and perhaps a "
                     "length, on each line");
  }

  layout.lines_before = find_first_row(lines, shape, layout);
  layout.headings.resize(shape.size());
  find_headings(lines, layout);
  Lines rows(lines.begin() + static_cast<std::ptrdiff_t>(layout.lines_before), lines.end());
  std::erase_if(rows, is_void);
  choose_columns(rows, shape, options, layout);
  read_headings(layout);
  return layout;
}

}  // namespace sojourn::traces
