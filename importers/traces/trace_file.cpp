#include "importers/traces/trace_file.h"

#include <fmt/core.h>

#include <algorithm>
#include <fstream>
#include <numeric>

#include "importers/text/file.h"
#include "importers/text/zip.h"
#include "importers/traces/records.h"
#include "solver/expression/diagnostic.h"
#include "solver/expression/names.h"

namespace sojourn {
namespace {

constexpr std::size_t kTraceHeadBytes = 16384;

/// Empty unless it is a regular file, since a pipe can be read only once.
std::string trace_head(const std::filesystem::path& file) {
  std::error_code ignored;
  if (!std::filesystem::is_regular_file(file, ignored)) return {};
  std::string head(kTraceHeadBytes, '\0');
  std::ifstream stream(file, std::ios::binary);
  stream.read(head.data(), kTraceHeadBytes);
  head.resize(static_cast<std::size_t>(stream.gcount()));
  return head;
}

bool starts_like_trace(std::string_view head) {
  try {
    return traces::is_capture(head) || traces::looks_like_table(head);
  } catch (const ModelError&) {
    return false;
  }
}

std::vector<std::string> traces_in(const ZipArchive& archive) {
  std::vector<std::string> names;
  for (const ZipArchive::Member& member : archive.members()) {
    if (starts_like_trace(archive.head(member, kTraceHeadBytes))) names.push_back(member.name);
  }
  return names;
}

void sort_by_time(Trace& trace) {
  if (trace.lengths.empty()) return std::sort(trace.gaps.begin(), trace.gaps.end());
  std::vector<std::pair<double, double>> packets(trace.gaps.size());
  for (std::size_t i = 0; i < packets.size(); ++i) packets[i] = {trace.gaps[i], trace.lengths[i]};
  std::ranges::stable_sort(packets, {}, &std::pair<double, double>::first);
  for (std::size_t i = 0; i < packets.size(); ++i)
    std::tie(trace.gaps[i], trace.lengths[i]) = packets[i];
}

LoadedTrace finished_trace(traces::Records records, const std::string& file) {
  Trace& trace = records.trace;
  std::vector<double>& times = trace.gaps;
  if (records.times == TimeReading::Timestamps) {
    if (times.size() < 2)
      throw ModelError({file}, "a trace of timestamps needs at least two packets");
    for (std::size_t i = 1; i < times.size(); ++i)
      records.out_of_order += times[i] < times[i - 1] ? 1 : 0;
    if (records.out_of_order > 0) {
      sort_by_time(trace);
      records.warnings.push_back(
          fmt::format("{} of the timestamps {} out of order; the packets were sorted by time",
                      records.out_of_order, records.out_of_order == 1 ? "is" : "are"));
    }
    trace.opening = trace.length(0);
    std::adjacent_difference(times.begin(), times.end(), times.begin());
    times.erase(times.begin());
    if (!trace.lengths.empty()) trace.lengths.erase(trace.lengths.begin());
  }
  if (!(std::reduce(times.begin(), times.end()) > 1e-30))
    throw ModelError({file}, "no time passes in the trace: all its gaps are 0");
  if (!trace.lengths.empty() && std::ranges::max(trace.lengths) == 0)
    throw ModelError({file}, "all packet lengths are 0; leave them out (--length-column none)");
  records.zero_gaps = static_cast<std::size_t>(std::ranges::count(times, 0));
  if (records.zero_gaps > 0) {
    records.warnings.push_back(
        fmt::format("{} of the {} gaps {} 0; such packets were kept, and arrive together",
                    records.zero_gaps, times.size(), records.zero_gaps == 1 ? "is" : "are"));
  }
  return records;
}

LoadedTrace read_unpacked_trace(std::string_view bytes, const std::string& file,
                                const TraceOptions& options) {
  return finished_trace(traces::is_capture(bytes) ? traces::read_capture(bytes, file, options)
                                                  : traces::read_table(bytes, file, options),
                        file);
}

LoadedTrace read_zipped_trace(const ZipArchive& archive, const std::string& file,
                              const TraceOptions& options) {
  std::vector<std::string> names = traces_in(archive);
  if (archive.find("[Content_Types].xml") != nullptr || archive.find("mimetype") != nullptr)
    throw ModelError({file}, "this is a spreadsheet or a document; save the trace as CSV");
  if (names.empty() && archive.members().size() == 1) names = {archive.members().front().name};
  if (names.empty() && options.member.empty())
    throw ModelError({file}, "the archive holds no trace");
  const std::string& name = options.member.empty() ? names.front() : options.member;
  const ZipArchive::Member* member = archive.find(name);
  if (member == nullptr) {
    throw UsageError(
        fmt::format("the archive has no `{}`; its traces are {}", name, list_names(names)));
  }
  LoadedTrace loaded =
      read_unpacked_trace(archive.read(*member, kMaxTraceBytes), archive.title(*member), options);
  loaded.reading = fmt::format("`{}` of the archive: {}", name, loaded.reading);
  if (names.size() > 1 && options.member.empty()) {
    loaded.warnings.push_back(fmt::format(
        "the archive holds the traces {}; the first was read, and --member chooses another",
        list_names(names)));
  }
  loaded.members = std::move(names);
  return loaded;
}

}  // namespace

void traces::watch_count(std::size_t packets, const std::string& file,
                         const TraceOptions& options) {
  if (packets % 65536 == 0 && options.poll) options.poll();
  if (packets > kMaxTracePackets) {
    throw ModelError(
        {file}, fmt::format("the trace has more than {} packets, the limit", kMaxTracePackets));
  }
}

LoadedTrace read_trace(std::string_view bytes, const std::string& file,
                       const TraceOptions& options) {
  if (is_zip(bytes)) return read_zipped_trace(ZipArchive(bytes, file), file, options);
  if (!options.member.empty()) throw UsageError(fmt::format("`{}` is not a zip archive", file));
  return read_unpacked_trace(bytes, file, options);
}

LoadedTrace load_trace(const std::filesystem::path& file, const TraceOptions& options) {
  const std::string head = trace_head(file);
  const std::string name = file.string();
  if (is_zip(head)) return read_zipped_trace(ZipArchive(file), name, options);
  if (traces::is_capture(head) && options.member.empty())
    return finished_trace(traces::read_capture({}, name, options), name);
  return read_trace(read_file(file, kMaxTraceBytes), name, options);
}

bool looks_like_trace(const std::filesystem::path& file) {
  try {
    const std::string head = trace_head(file);
    return is_zip(head) ? !traces_in(ZipArchive(file)).empty() : starts_like_trace(head);
  } catch (const std::exception&) {
    return false;
  }
}

}  // namespace sojourn
