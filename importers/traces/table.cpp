#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "importers/text/encoding.h"
#include "importers/traces/layout.h"
#include "importers/traces/records.h"
#include "solver/expression/diagnostic.h"

namespace sojourn::traces {
namespace {

constexpr double kDay = 86400;
constexpr double kLargest = 1e30;

bool is_plain_ascii(std::string_view bytes) {
  unsigned char odd = 0;
  for (const char c : bytes) odd |= static_cast<unsigned char>(c < '\t' || c == '\x1A' || c >= 127);
  return odd == 0;
}

/// Timestamps rise, or fall, with few exceptions and over the whole file. Gaps do neither.
bool is_ordered(const std::vector<double>& values) {
  const auto ups_and_downs = [&](std::size_t lag) {
    std::pair<double, double> counts;
    for (std::size_t i = lag; i < values.size(); ++i) {
      counts.first += values[i] > values[i - lag] ? 1 : 0;
      counts.second += values[i] < values[i - lag] ? 1 : 0;
    }
    return counts;
  };
  const auto [up, down] = ups_and_downs(1);
  const bool rises = up > down;
  if (std::min(up, down) > 0.35 * (up + down) || up + down < 2) return false;
  return std::ranges::all_of(
      std::array{values.size() / 2, values.size() / 3}, [&](std::size_t lag) {
        const auto [higher, lower] = ups_and_downs(lag);
        const auto pairs = static_cast<double>(values.size() - lag);
        return (rises ? higher : lower) >= 0.75 * pairs && (rises ? lower : higher) <= 0.1 * pairs;
      });
}

std::string unit_name(double unit) {
  for (const char* name :
       {"seconds", "milliseconds", "microseconds", "nanoseconds", "minutes", "hours"}) {
    if (time_unit(name) == unit) return name;
  }
  return fmt::format("units of {} s", unit);
}

class TableReader {
 public:
  TableReader(std::string_view text, const std::string& file, const TraceOptions& options)
      : text_(text), file_(file), options_(options), layout_(find_layout(text, file, options)) {}

  Records read() && {
    for (std::string_view rest = text_; !rest.empty();) {
      line_ = take_line(rest);
      if (++number_ <= layout_.lines_before || is_void(line_) || line_ == layout_.heading_line)
        continue;
      read_row();
      watch_count(records_.trace.gaps.size(), file_, options_);
    }
    interpret();
    return std::move(records_);
  }

 private:
  [[noreturn]] void fail(std::string_view cell, const std::string& message) const {
    const auto column =
        std::count_if(line_.begin(), cell.begin(), [](char c) { return (c & 0xC0) != 0x80; });
    throw ModelError({file_, static_cast<int>(number_), static_cast<int>(column) + 1}, message);
  }

  [[nodiscard]] std::string_view cell(std::size_t column, const char* what) const {
    if (column < cells_.size() && !cells_[column].empty()) return cells_[column];
    fail(column < cells_.size() ? cells_[column] : line_.substr(line_.size()),
         fmt::format("the {} is missing from column {}", what, column + 1));
  }

  void read_row() {
    split(line_, layout_.separator, cells_);
    const std::string_view text = cell(layout_.time_column, "time");
    const std::optional<TimeCell> time = parse_time(text, layout_.decimal_mark);
    if (!time || std::abs(time->value) > kLargest) {
      fail(text, fmt::format("`{:.40}` is not a time, such as 0{}25 or 2024-12-31 23:59:59", text,
                             layout_.decimal_mark));
    }
    const std::size_t last = std::max(layout_.time_column, layout_.length_column.value_or(0));
    if (last + 1 == layout_.headings.size() && cells_.size() > last + 1 &&
        !cells_[last + 1].empty() && !cells_[last + 1].starts_with('#')) {
      fail(cells_[last + 1],
           fmt::format("the line has more than the {} of the others",
                       last == 0 ? "one column" : fmt::format("{} columns", last + 1)));
    }
    add_time(*time, text);
    if (!layout_.length_column) return;
    const std::string_view size = cell(*layout_.length_column, "length");
    const double length = parse_length(size, layout_.decimal_mark).value_or(-1);
    if (!(length >= 0 && length < kLargest))
      fail(size, fmt::format("`{:.40}` is not a packet length", size));
    records_.trace.lengths.push_back(length * layout_.bytes_per_length);
  }

  void add_time(const TimeCell& time, std::string_view text) {
    std::vector<double>& times = records_.trace.gaps;
    if (times.empty()) {
      first_ = time;
      // Large timestamps would lose their fractions in a double.
      if (time.is_clock || time.value >= 1e6) origin_ = time.value;
    }
    if (time.is_clock != first_.is_clock || time.unit.has_value() != first_.unit.has_value())
      fail(text, fmt::format("`{:.40}` is not written like the times before it", text));
    long double value = time.value - origin_;
    if (time.unit != first_.unit) value = time.value * *time.unit / *first_.unit - origin_;
    // A time of day without a date starts again at midnight.
    if (time.is_clock && time.value < kDay && !times.empty())
      value += kDay * std::round((times.back() - value) / kDay);
    if (time.value < 0 && !negative_) {
      negative_ =
          Diagnostic{{file_, static_cast<int>(number_)},
                     fmt::format("the gap {:.40} is negative; if these are timestamps, say so "
                                 "(--times timestamps)",
                                 text)};
    }
    times.push_back(static_cast<double>(value));
  }

  void choose_reading(std::string& why) {
    const std::vector<double>& times = records_.trace.gaps;
    const auto choose = [&](TimeReading reading, const char* reason) {
      records_.times = reading;
      why = reason;
    };
    if (options_.times) return choose(*options_.times, "as asked");
    if (layout_.times) return choose(*layout_.times, "as the heading says");
    if (first_.is_clock) return choose(TimeReading::Timestamps, "as they are times of day");
    const auto [least, most] = std::ranges::minmax(times);
    const bool is_far_from_zero = origin_ >= 1e9 && most > least && most - least < origin_ / 100;
    if (is_far_from_zero || ((times.size() >= 5 || layout_.mentions_time) && is_ordered(times)))
      return choose(TimeReading::Timestamps, "as they are in order");
    if (times.size() < 5 && times.size() > 1 && std::ranges::is_sorted(times) && most > least) {
      records_.warnings.emplace_back(
          "the times are too few to tell gaps from timestamps; say which they are (--times)");
    }
    choose(TimeReading::Gaps, "as the values are in no order");
  }

  /// The unit in which the first timestamp is a time since 1970 that lies in 2001 to 2096.
  [[nodiscard]] double epoch_unit() const {
    for (const double unit : {1e-3, 1e-6, 1e-9}) {
      if (records_.times == TimeReading::Timestamps && origin_ * unit > 1e9 && origin_ * unit < 4e9)
        return unit;
    }
    return 1;
  }

  void interpret() {
    records_.warnings = layout_.warnings;
    std::string why;
    choose_reading(why);
    const bool are_gaps = records_.times == TimeReading::Gaps;
    if (are_gaps && negative_) throw ModelError({*negative_});
    records_.unit =
        options_.unit.value_or(first_.unit.value_or(layout_.unit.value_or(epoch_unit())));
    // Dividing by 1000 rounds correctly, and multiplying by 0.001 does not.
    const double per_second =
        records_.unit < 1 ? std::round(1e6 / records_.unit) / 1e6 : 1 / records_.unit;
    for (double& time : records_.trace.gaps)
      time = static_cast<double>(time + (are_gaps ? origin_ : 0)) / per_second;

    const auto column = [&](std::size_t k) {
      const std::string& heading = layout_.headings[k];
      return fmt::format("column {}{}", k + 1,
                         heading.empty() ? "" : fmt::format(" (`{:.60}`)", heading));
    };
    records_.format = "text";
    records_.columns = layout_.headings;
    records_.reading = fmt::format(
        "{} in {} from {}, {}; {}{}", are_gaps ? "gaps" : "timestamps", unit_name(records_.unit),
        column(layout_.time_column), why,
        layout_.length_column ? "lengths from " + column(*layout_.length_column) : "no lengths",
        layout_.decimal_mark == ',' ? "; decimal commas" : "");
  }

  std::string_view text_;
  const std::string& file_;
  const TraceOptions& options_;
  Layout layout_;
  Records records_;
  std::string_view line_;
  std::size_t number_ = 0;
  Cells cells_;
  TimeCell first_;
  long double origin_ = 0;
  std::optional<Diagnostic> negative_;
};

}  // namespace

Records read_table(std::string_view bytes, const std::string& file, const TraceOptions& options) {
  // Decoding costs several copies, which a large trace of plain digits does without.
  if (is_plain_ascii(bytes)) return TableReader(bytes, file, options).read();
  std::string text;
  try {
    text = decode_text(bytes, file);
  } catch (const ModelError& error) {
    if (error.diagnostics().front().where.line > 0) throw;
    throw ModelError({file}, bytes.starts_with("\x1F\x8B")
                                 ? "the file is compressed with gzip; unpack it, or use zip"
                                 : "this is not a trace: it is neither text, pcap, pcapng nor zip");
  }
  return TableReader(text, file, options).read();
}

bool looks_like_table(std::string_view head) {
  // Enough for the first rows, which may be cut in any encoding: only their ASCII counts.
  std::string text;
  std::ranges::copy_if(head, std::back_inserter(text), [](char c) { return c > 0 && c < 127; });
  const Layout layout = find_layout(text, "", {});
  std::size_t rows = 0;
  std::size_t others = 0;
  Cells cells;
  for (std::string_view rest = text; !rest.empty();) {
    const std::string_view line = take_line(rest);
    if (is_void(line)) continue;
    split(line, layout.separator, cells);
    const bool has_time = layout.time_column < cells.size() &&
                          cells.size() == layout.headings.size() &&
                          parse_time(cells[layout.time_column], layout.decimal_mark);
    // The statements of a timing file have numbers too, but start with a word.
    const bool is_sentence = layout.time_column > 0 && layout.separator == ' ';
    ++(has_time && !is_sentence ? rows : others);
  }
  return rows > 2 * others;
}

}  // namespace sojourn::traces
