#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "solver/model/trace.h"

namespace sojourn {

inline constexpr std::size_t kMaxTraceBytes = std::size_t{2} << 30U;
inline constexpr std::size_t kMaxTracePackets = 100'000'000;

enum class TimeReading : std::uint8_t { Gaps, Timestamps };

/// What overrules the reader's own choices. All but `member` and `poll` are for text.
struct TraceOptions {
  std::optional<TimeReading> times;
  std::optional<double> unit;  ///< In seconds.
  /// A column's number from 1, or its heading. The length may also be "none".
  std::string time_column;
  std::string length_column;
  std::optional<char> decimal_mark;
  std::string member;  ///< Of a zip archive.
  /// Called now and then; it may throw to stop the reading.
  std::function<void()> poll;
};

struct LoadedTrace {
  Trace trace;          ///< Time passes in it.
  std::string format;   ///< "text" or "pcap".
  std::string reading;  ///< What was taken for what, in a sentence.
  TimeReading times = TimeReading::Timestamps;
  double unit = 1;
  std::size_t zero_gaps = 0;
  std::size_t out_of_order = 0;      ///< Timestamps earlier than the one before; they were sorted.
  std::vector<std::string> columns;  ///< A heading or "" for each column of a text.
  std::vector<std::string> members;  ///< The traces that an archive holds.
  std::vector<std::string> warnings;
};

/// Reads text, CSV, pcap or pcapng, also from a zip archive, going by the content. Throws
/// ModelError for a fault in the file, and UsageError if the options do not suit it.
LoadedTrace load_trace(const std::filesystem::path& file, const TraceOptions& options = {});

/// As load_trace(), for the bytes of a file that `file` names in messages.
LoadedTrace read_trace(std::string_view bytes, const std::string& file,
                       const TraceOptions& options = {});

/// Whether the file starts as a trace does. It reads little, and never throws.
bool looks_like_trace(const std::filesystem::path& file);

/// The seconds in a unit such as "ms" or "minutes".
std::optional<double> time_unit(std::string_view name);

}  // namespace sojourn
