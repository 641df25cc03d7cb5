#include <fmt/core.h>
#include <pcap/pcap.h>

#include <algorithm>
#include <array>
#include <cstdio>
#include <memory>

#include "importers/traces/records.h"
#include "solver/expression/diagnostic.h"

namespace sojourn::traces {
namespace {

/// libpcap refuses a pcapng file whose interfaces differ in link type or snapshot length. Neither
/// matters for times and lengths, so this stream passes such a file on with both set to 0.
class AlikeInterfaces {
 public:
  /// Takes the stream over. Null if it cannot.
  static std::FILE* open(std::FILE* source) {
    const cookie_io_functions_t functions{
        [](void* self, char* into, std::size_t most) {
          return static_cast<ssize_t>(static_cast<AlikeInterfaces*>(self)->read(into, most));
        },
        nullptr, nullptr,
        [](void* self) {
          const std::unique_ptr<AlikeInterfaces> owned(static_cast<AlikeInterfaces*>(self));
          return std::fclose(owned->source_);
        }};
    auto* self = new AlikeInterfaces;
    self->source_ = source;
    std::FILE* stream = fopencookie(self, "rb", functions);
    if (stream == nullptr) functions.close(self);
    return stream;
  }

 private:
  std::size_t read(char* into, std::size_t most) {
    if (pending_.empty() && rest_ == 0) start_block();
    if (!pending_.empty()) {
      const std::size_t count = pending_.copy(into, most);
      pending_.remove_prefix(count);
      return count;
    }
    const std::size_t count = std::fread(into, 1, std::min(most, rest_), source_);
    rest_ -= count;
    return count;
  }

  /// A block starts with its type and length. The next word of a section gives its byte order, and
  /// the next two of an interface the fields to be cleared.
  void start_block() {
    constexpr std::uint32_t kSection = 0x0A0D0D0A;
    constexpr std::uint32_t kOwnOrder = 0x1A2B3C4D;
    constexpr std::uint32_t kInterface = 1;
    std::size_t size = std::fread(head_.data(), 1, 12, source_);
    if (head_[0] == kSection) is_swapped_ = head_[2] != kOwnOrder;
    const auto word = [&](std::size_t i) {
      return is_swapped_ ? __builtin_bswap32(head_[i]) : head_[i];
    };
    if (size == 12 && word(0) == kInterface && word(1) >= 16) {
      size += std::fread(&head_[3], 1, 4, source_);
      head_[2] = head_[3] = 0;
    }
    pending_ = {reinterpret_cast<const char*>(head_.data()), size};
    rest_ = word(1) - std::min<std::size_t>(word(1), size);
  }

  std::FILE* source_ = nullptr;
  std::array<std::uint32_t, 4> head_{};
  std::string_view pending_;  ///< Of the head.
  std::size_t rest_ = 0;      ///< Of the block, after its head.
  bool is_swapped_ = false;
};

}  // namespace

bool is_capture(std::string_view head) {
  // Classic pcap with microseconds, nanoseconds or Kuznetzov's extension, then pcapng.
  constexpr std::array<std::string_view, 7> kMarks = {
      "\xD4\xC3\xB2\xA1", "\xA1\xB2\xC3\xD4", "\x4D\x3C\xB2\xA1", "\xA1\xB2\x3C\x4D",
      "\x34\xCD\xB2\xA1", "\xA1\xB2\xCD\x34", "\n\r\r\n"};
  return std::ranges::count(kMarks, head.substr(0, 4)) > 0;
}

Records read_capture(std::string_view bytes, const std::string& file, const TraceOptions& options) {
  if (options.times == TimeReading::Gaps || options.unit || !options.time_column.empty() ||
      (!options.length_column.empty() && options.length_column != "none")) {
    throw UsageError(fmt::format(
        "`{}` is a capture, whose timestamps and lengths need no choice of reading, unit or column",
        file));
  }
  std::FILE* stream = bytes.empty() ? std::fopen(file.c_str(), "rbe")
                                    : fmemopen(const_cast<char*>(bytes.data()), bytes.size(), "rb");
  if (stream != nullptr && std::ungetc(std::fgetc(stream), stream) == '\n')
    stream = AlikeInterfaces::open(stream);
  if (stream == nullptr) throw ModelError({file}, "the capture cannot be opened");
  std::array<char, PCAP_ERRBUF_SIZE> cause{};
  const std::unique_ptr<pcap_t, void (*)(pcap_t*)> capture(
      pcap_fopen_offline_with_tstamp_precision(stream, PCAP_TSTAMP_PRECISION_NANO, cause.data()),
      pcap_close);
  if (!capture) {
    std::fclose(stream);
    throw ModelError({file}, fmt::format("the capture is damaged: {}", cause.data()));
  }

  Records records;
  Trace& trace = records.trace;
  const bool keeps_lengths = options.length_column.empty();
  pcap_pkthdr* header = nullptr;
  const unsigned char* content = nullptr;
  timeval first{};
  int status = 0;
  while ((status = pcap_next_ex(capture.get(), &header, &content)) == 1) {
    if (trace.gaps.empty()) first = header->ts;
    // With this precision, the field for microseconds holds nanoseconds.
    trace.gaps.push_back(static_cast<double>(header->ts.tv_sec) -
                         static_cast<double>(first.tv_sec) +
                         static_cast<double>(header->ts.tv_usec - first.tv_usec) * 1e-9);
    if (keeps_lengths) trace.lengths.push_back(header->len);
    watch_count(trace.gaps.size(), file, options);
  }
  if (status != PCAP_ERROR_BREAK) {
    const std::string_view message = pcap_geterr(capture.get());
    if (!message.starts_with("truncated") || trace.gaps.size() < 2) {
      throw ModelError({file},
                       fmt::format("packet {} cannot be read: {}", trace.gaps.size() + 1, message));
    }
    records.warnings.push_back(fmt::format(
        "the capture is cut off after packet {}; those up to it were read", trace.gaps.size()));
  }
  records.format = "pcap";
  records.reading = keeps_lengths ? "a capture's timestamps, with the lengths on the wire"
                                  : "a capture's timestamps, without lengths";
  return records;
}

}  // namespace sojourn::traces
