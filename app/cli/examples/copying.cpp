#include "app/cli/examples/copying.h"

#include <cerrno>
#include <cstdio>
#include <system_error>

namespace sojourn::cli {
namespace {

namespace fs = std::filesystem;

bool has_content(const fs::path& file, const std::string& bytes) {
  std::error_code ignored;
  return fs::file_size(file, ignored) == bytes.size() && read_file(file) == bytes;
}

/// Makes an empty file, in one step with finding that the name is free.
void claim(const fs::path& file) {
  std::error_code error;
  fs::create_directories(file.parent_path(), error);
  if (error) throw ModelError({file.parent_path()}, "cannot be made a folder: " + error.message());
  std::FILE* stream = std::fopen(file.c_str(), "wbxe");
  if (stream == nullptr) {
    const int cause = errno;
    throw ModelError({file}, cause == EEXIST
                                 ? "exists and differs from the example, so nothing was copied; "
                                   "choose another folder"
                                 : "cannot be written: " + std::generic_category().message(cause));
  }
  static_cast<void>(std::fclose(stream));
}

}  // namespace

void copy_files(const Call& call, const std::vector<fs::path>& names, const fs::path& from,
                const fs::path& to) {
  std::vector<fs::path> made;
  try {
    for (const fs::path& name : names) {
      const std::string bytes = read_file(from / name);
      if (has_content(to / name, bytes)) continue;
      claim(to / name);
      made.push_back(to / name);
      write_output(call, made.back(), bytes);
    }
  } catch (...) {
    std::error_code ignored;
    for (const fs::path& file : made) fs::remove(file, ignored);
    throw;
  }
}

}  // namespace sojourn::cli
