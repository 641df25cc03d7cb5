#pragma once

#include "importers/traces/trace_file.h"

// Between the formats and load_trace().

namespace sojourn::traces {

/// A file's packets in its own order. The trace's `gaps` still hold the times as they were read,
/// less a constant if they are timestamps, and in seconds.
using Records = LoadedTrace;

Records read_table(std::string_view bytes, const std::string& file, const TraceOptions& options);
/// Whether most lines at the start of a text hold a time.
bool looks_like_table(std::string_view head);

bool is_capture(std::string_view head);
/// From the bytes if there are any, else from the disk.
Records read_capture(std::string_view bytes, const std::string& file, const TraceOptions& options);

/// Throws ModelError past kMaxTracePackets, and polls.
void watch_count(std::size_t packets, const std::string& file, const TraceOptions& options);

}  // namespace sojourn::traces
