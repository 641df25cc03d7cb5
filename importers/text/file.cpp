#include "importers/text/file.h"

#include <fmt/core.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <memory>
#include <system_error>
#include <utility>
#include <vector>

#include "solver/expression/diagnostic.h"
#include "solver/expression/names.h"

namespace sojourn {
namespace {

namespace fs = std::filesystem;

std::string cause(int error) {
  return std::generic_category().message(error);
}

std::string similar_file(const fs::path& file) {
  constexpr std::size_t kMostCompared = 2000;
  std::vector<std::string> names;
  std::error_code error;
  for (fs::directory_iterator entry(file.has_parent_path() ? file.parent_path() : ".", error);
       !error && entry != fs::directory_iterator() && names.size() < kMostCompared;
       entry.increment(error)) {
    names.push_back(entry->path().filename().string());
  }
  return did_you_mean(file.filename().string(), names);
}

/// Where a chain of links ends, whether or not a file is there yet.
fs::path link_target(fs::path file) {
  constexpr int kMostLinks = 40;
  std::error_code error;
  for (int i = 0; i < kMostLinks && fs::is_symlink(file, error); ++i) {
    file = file.parent_path() / fs::read_symlink(file, error);
  }
  return file;
}

}  // namespace

std::string read_file(const fs::path& file, std::size_t most_bytes) {
  const SourceLocation where{file.string()};
  const auto too_large = [&] {
    return ModelError(
        where, fmt::format("the file is larger than the limit of {} MiB", most_bytes >> 20U));
  };
  std::error_code ignored;
  if (fs::is_directory(file, ignored)) throw ModelError(where, "this is a folder, not a file");
  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> stream(std::fopen(file.c_str(), "rbe"),
                                                               std::fclose);
  if (!stream) {
    const int error = errno;
    throw ModelError(where, error == ENOENT ? "there is no such file" + similar_file(file)
                                            : "cannot be read: " + cause(error));
  }
  if (fs::is_regular_file(file, ignored) && fs::file_size(file, ignored) > most_bytes) {
    throw too_large();
  }
  std::string bytes;
  std::array<char, 65536> block{};
  while (const std::size_t count = std::fread(block.data(), 1, block.size(), stream.get())) {
    bytes.append(block.data(), count);
    if (bytes.size() > most_bytes) throw too_large();
  }
  if (std::ferror(stream.get()) != 0) throw ModelError(where, "cannot be read: " + cause(errno));
  return bytes;
}

AtomicFile::AtomicFile(const fs::path& file) : name_(file.string()), target_(link_target(file)) {
  std::error_code error;
  const fs::file_status status = fs::status(file, error);
  if (fs::exists(status) && !fs::is_regular_file(status)) {
    stream_ = std::fopen(file.c_str(), "wbe");
    if (stream_ == nullptr) fail(errno);
    return;
  }
  // Renaming would replace a file that its owner has protected.
  if (fs::exists(status) && access(file.c_str(), W_OK) != 0) fail(errno);
  open_temporary();
  if (fs::exists(status)) fs::permissions(temporary_, status.permissions(), error);
}

AtomicFile::~AtomicFile() {
  abandon();
}

void AtomicFile::open_temporary() {
  for (int attempt = 0; stream_ == nullptr; ++attempt) {
    fs::path name = target_.parent_path() / fmt::format(".sojourn-{}-{}.tmp", getpid(), attempt);
    stream_ = std::fopen(name.c_str(), "wbxe");
    if (stream_ != nullptr) {
      temporary_ = std::move(name);
    } else if (errno != EEXIST) {
      fail(errno);
    }
  }
}

void AtomicFile::write(std::string_view bytes) {
  if (stream_ == nullptr) fail(EBADF);
  if (bytes.empty()) return;
  if (std::fwrite(bytes.data(), 1, bytes.size(), stream_) != bytes.size()) fail(errno);
}

void AtomicFile::commit() {
  if (stream_ == nullptr) fail(EBADF);
  if (std::fflush(stream_) != 0) fail(errno);
  if (!temporary_.empty() && fsync(fileno(stream_)) != 0) fail(errno);
  if (std::fclose(std::exchange(stream_, nullptr)) != 0) fail(errno);
  if (!temporary_.empty() && std::rename(temporary_.c_str(), target_.c_str()) != 0) fail(errno);
  temporary_.clear();
}

void AtomicFile::abandon() noexcept {
  if (stream_ != nullptr) static_cast<void>(std::fclose(std::exchange(stream_, nullptr)));
  std::error_code ignored;
  if (!temporary_.empty()) fs::remove(temporary_, ignored);
  temporary_.clear();
}

void AtomicFile::fail(int error) {
  abandon();
  throw ModelError({name_}, "cannot be written: " + cause(error));
}

void write_file(const fs::path& file, std::string_view bytes) {
  AtomicFile output(file);
  output.write(bytes);
  output.commit();
}

}  // namespace sojourn
