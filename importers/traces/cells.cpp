#include "importers/traces/cells.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <chrono>
#include <cmath>

#include "importers/traces/trace_file.h"
#include "solver/expression/names.h"

namespace sojourn {
namespace traces {
namespace {

constexpr std::array<std::string_view, 2> kWideSpaces = {"\xC2\xA0", "\xE2\x80\xAF"};

bool is_blank(char c) {
  return c == ' ' || c == '\t';
}

bool is_digit(char c) {
  return c >= '0' && c <= '9';
}

bool is_byte_unit(std::string_view word) {
  return word == "B" || same_keyword(word, "byte") || same_keyword(word, "bytes");
}

bool take(std::string_view& text, std::string_view prefix) {
  const bool is_there = text.starts_with(prefix);
  if (is_there) text.remove_prefix(prefix.size());
  return is_there;
}

/// Takes the digits at the start; -1 if there are none.
int take_whole(std::string_view& text) {
  int value = -1;
  if (text.empty() || !is_digit(text[0])) return value;
  text.remove_prefix(std::from_chars(text.begin(), text.end(), value).ptr - text.begin());
  return value;
}

/// Takes a mark between groups of thousands, if three digits follow it.
bool take_group_mark(std::string_view& text, char decimal_mark) {
  std::string_view rest = text;
  const bool has_mark = take(rest, decimal_mark == '.' ? "," : ".") || take(rest, "'") ||
                        take(rest, " ") || take(rest, kWideSpaces[0]) ||
                        take(rest, kWideSpaces[1]) || take(rest, "\xE2\x80\x99");
  if (!has_mark || std::ranges::find_if_not(rest, is_digit) - rest.begin() != 3) return false;
  text = rest;
  return true;
}

/// Takes the number at the start.
std::optional<long double> take_number(std::string_view& text, char decimal_mark) {
  constexpr double kLarge = 1e6;
  double plain = 0;
  const auto [stop, error] = std::from_chars(text.begin(), text.end(), plain);
  if (decimal_mark == '.' && stop == text.end() && error == std::errc() &&
      std::abs(plain) < kLarge) {
    text = {};
    return plain;
  }
  const bool is_negative = take(text, "-") || take(text, "\xE2\x88\x92");
  if (!is_negative) take(text, "+");
  std::string digits;
  long double whole = 0;
  for (bool may_group = true; !text.empty(); text.remove_prefix(1)) {
    if (!is_digit(text[0])) {
      if (!may_group || whole == 0 || !take_group_mark(text, decimal_mark)) break;
    } else if (digits.size() == 3 && whole < 1000) {
      may_group = false;
    }
    digits += text[0];
    whole = 10 * whole + (text[0] - '0');
  }
  const std::size_t point = digits.size();
  if (take(text, {&decimal_mark, 1})) {
    for (digits += '.'; !text.empty() && is_digit(text[0]); text.remove_prefix(1))
      digits += text[0];
  }
  const std::size_t mantissa = digits.size();
  digits += text.starts_with('e') || text.starts_with('E') ? text : "";
  const auto read = std::from_chars(digits.data(), digits.data() + digits.size(), plain);
  if (read.ec != std::errc()) return std::nullopt;
  const auto used = static_cast<std::size_t>(read.ptr - digits.data());
  text.remove_prefix(used - mantissa);
  long double value = plain;
  if (used == mantissa && plain >= kLarge) {
    double fraction = 0;
    std::from_chars(digits.data() + point, digits.data() + mantissa, fraction);
    value = whole + fraction;
  }
  return is_negative ? -value : value;
}

/// Takes `2024-12-31`, `2024/12/31` or `31.12.2024`, and gives its days since 1970.
std::optional<int> take_date(std::string_view& text) {
  std::string_view rest = text;
  int year = take_whole(rest);
  const std::string_view mark = rest.substr(0, 1);
  if (mark != "-" && mark != "/" && mark != ".") return std::nullopt;
  take(rest, mark);
  const int month = take_whole(rest);
  int day = take(rest, mark) ? take_whole(rest) : -1;
  if (mark == ".") std::swap(year, day);
  if (year < 1000 || year > 9999 || month < 1 || month > 12 || day < 1 || day > 31)
    return std::nullopt;
  const std::chrono::year_month_day date = std::chrono::year(year) / month / day;
  if (!date.ok()) return std::nullopt;
  text = rest;
  return static_cast<int>(std::chrono::sys_days(date).time_since_epoch().count());
}

std::optional<TimeCell> parse_clock(std::string_view text) {
  const std::optional<int> days = take_date(text);
  if (days && !take(text, "T")) text = trimmed(text);
  const int hours = take_whole(text);
  const int minutes = take(text, ":") ? take_whole(text) : -1;
  if (hours < 0 || minutes < 0 || minutes > 59) return std::nullopt;
  std::optional<long double> seconds = 0;
  if (take(text, ":")) {
    seconds = take_number(text, text.find(',') == std::string_view::npos ? '.' : ',');
  } else if (!days) {
    return std::nullopt;
  }
  if (!seconds || *seconds < 0 || *seconds >= 61) return std::nullopt;
  long double value = ((days.value_or(0) * 24.0L + hours) * 60 + minutes) * 60 + *seconds;
  text = trimmed(text);
  if (const int sign = take(text, "+") ? -1 : (take(text, "-") ? 1 : 0); sign != 0) {
    int zone = take_whole(text);
    if (zone < 0 || zone > 2400) return std::nullopt;
    if (zone < 24) zone = zone * 100 + (take(text, ":") ? std::clamp(take_whole(text), 0, 59) : 0);
    const int offset = zone / 100 * 3600 + zone % 100 * 60;
    value += sign * offset;
  }
  if (!text.empty() && text != "Z" && text != "UTC") return std::nullopt;
  return TimeCell{value, 1, true};
}

bool continues(std::string_view cell, std::string_view next) {
  if (next.starts_with('(') || next.starts_with('[')) return true;
  if (!is_digit(next[0])) return is_digit(cell.back()) && (time_unit(next) || is_byte_unit(next));
  return next.find(':') != std::string_view::npos && take_date(cell) && cell.empty();
}

}  // namespace

std::string_view trimmed(std::string_view text) {
  for (std::size_t before = 0; text.size() != before;) {
    while (!text.empty() && is_blank(text.front())) text.remove_prefix(1);
    while (!text.empty() && is_blank(text.back())) text.remove_suffix(1);
    before = text.size();
    if (text.empty() || (is_digit(text.front()) && is_digit(text.back()))) break;
    for (const std::string_view space : kWideSpaces) {
      take(text, space);
      if (text.ends_with(space)) text.remove_suffix(space.size());
    }
  }
  return text;
}

std::string_view take_line(std::string_view& text) {
  const auto* end = std::ranges::find_if(text, [](char c) { return c == '\n' || c == '\r'; });
  const std::string_view line(text.begin(), end);
  text.remove_prefix(line.size());
  take(text, "\r");
  take(text, "\n");
  return line;
}

void split(std::string_view line, char separator, Cells& cells) {
  cells.clear();
  const bool by_space = separator == ' ';
  for (std::size_t at = 0; at <= line.size(); ++at) {
    const std::size_t start = at;
    for (bool is_quoted = false; at < line.size(); ++at) {
      is_quoted = is_quoted != (line[at] == '"');
      if (!is_quoted && (by_space ? is_blank(line[at]) : line[at] == separator)) break;
    }
    std::string_view cell = trimmed(line.substr(start, at - start));
    if (cell.size() > 1 && cell.front() == '"' && cell.back() == '"')
      cell = trimmed(cell.substr(1, cell.size() - 2));
    if (by_space && cell.empty()) continue;
    if (by_space && !cells.empty() && continues(cells.back(), cell)) {
      cells.back() = {cells.back().begin(), cell.end()};
    } else {
      cells.push_back(cell);
    }
  }
}

std::vector<std::string> words_of(std::string_view text) {
  std::vector<std::string> words(1);
  char previous = ' ';
  for (const char c : text) {
    const bool is_upper = c >= 'A' && c <= 'Z';
    const bool is_letter = is_upper || (c >= 'a' && c <= 'z') || (c & 0x80) != 0;
    const bool starts_word = !is_letter || (is_upper && previous >= 'a' && previous <= 'z');
    if (starts_word && !words.back().empty()) words.emplace_back();
    if (is_letter) words.back() += is_upper ? static_cast<char>(c - 'A' + 'a') : c;
    previous = c;
  }
  return words;
}

std::optional<TimeCell> parse_time(std::string_view cell, char decimal_mark) {
  std::string_view rest = cell;
  if (const std::optional<long double> value = take_number(rest, decimal_mark)) {
    if (rest.empty()) return TimeCell{*value, std::nullopt};
    if (const std::optional<double> unit = time_unit(trimmed(rest))) return TimeCell{*value, unit};
  }
  return parse_clock(cell);
}

std::optional<double> parse_length(std::string_view cell, char decimal_mark) {
  const std::optional<long double> value = take_number(cell, decimal_mark);
  if (!value || !(cell.empty() || is_byte_unit(trimmed(cell)))) return std::nullopt;
  return static_cast<double>(*value);
}

}  // namespace traces

std::optional<double> time_unit(std::string_view name) {
  struct Unit {
    double seconds;
    std::array<std::string_view, 7> names;
  };
  static constexpr std::array<Unit, 6> kUnits = {{
      {1, {"s", "sec", "secs", "second", "seconds", "sekunden"}},
      {1e-3, {"ms", "msec", "msecs", "millis", "millisecond", "milliseconds", "millisekunden"}},
      {1e-6, {"us", "\xC2\xB5s", "\xCE\xBCs", "usec", "micros", "microsecond", "microseconds"}},
      {1e-9, {"ns", "nsec", "nanos", "nanosecond", "nanoseconds"}},
      {60, {"min", "mins", "minute", "minutes"}},
      {3600, {"h", "hour", "hours"}},
  }};
  for (const Unit& unit : kUnits) {
    for (const std::string_view known : unit.names) {
      if (!name.empty() && same_keyword(known, name)) return unit.seconds;
    }
  }
  return std::nullopt;
}

}  // namespace sojourn
