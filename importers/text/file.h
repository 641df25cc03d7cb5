#pragma once

#include <cstddef>
#include <cstdio>
#include <filesystem>
#include <string>
#include <string_view>

namespace sojourn {

inline constexpr std::size_t kMaxModelBytes = std::size_t{64} << 20U;

/// The bytes of a file. Throws ModelError if it is missing, unreadable, a folder or too large.
std::string read_file(const std::filesystem::path& file, std::size_t most_bytes = kMaxModelBytes);

/// Writes a file so that it is either whole or as it was: the bytes go to a temporary file beside
/// it, which commit() renames. A link is followed and permissions are kept. A device or a pipe is
/// written directly. Every failure throws a ModelError that names the file and the cause.
class AtomicFile {
 public:
  explicit AtomicFile(const std::filesystem::path& file);
  AtomicFile(const AtomicFile&) = delete;
  AtomicFile& operator=(const AtomicFile&) = delete;
  /// Removes the temporary file unless it was committed.
  ~AtomicFile();

  void write(std::string_view bytes);
  /// Ends the writing; call it once.
  void commit();

 private:
  void open_temporary();
  void abandon() noexcept;
  [[noreturn]] void fail(int error);

  std::string name_;
  std::filesystem::path target_;
  std::filesystem::path temporary_;
  std::FILE* stream_ = nullptr;
};

/// Writes the whole of a file through an AtomicFile.
void write_file(const std::filesystem::path& file, std::string_view bytes);

}  // namespace sojourn
