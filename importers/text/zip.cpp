#include "importers/text/zip.h"

#include <fmt/core.h>
#include <zip.h>

#include <algorithm>
#include <utility>

#include "solver/expression/diagnostic.h"

namespace sojourn {
namespace {

/// Opens the source that `make` gives.
template <typename Make>
zip_t* open_archive(const std::string& file, const Make& make) {
  zip_error_t error;
  zip_error_init(&error);
  const std::unique_ptr<zip_error_t, void (*)(zip_error_t*)> release(&error, zip_error_fini);
  zip_source_t* source = make(&error);
  zip_t* archive = source == nullptr ? nullptr : zip_open_from_source(source, ZIP_RDONLY, &error);
  if (archive != nullptr) return archive;
  zip_source_free(source);
  if (zip_error_code_zip(&error) == ZIP_ER_NOZIP) {
    throw ModelError({file}, "the zip archive has no table of contents; is the file cut short?");
  }
  throw ModelError({file},
                   fmt::format("the zip archive cannot be read: {}", zip_error_strerror(&error)));
}

}  // namespace

bool is_zip(std::string_view bytes) {
  return bytes.starts_with("PK\x03\x04") || bytes.starts_with("PK\x05\x06");
}

ZipArchive::ZipArchive(std::string_view bytes, std::string file)
    : file_(std::move(file)), archive_(nullptr, zip_discard) {
  archive_.reset(open_archive(file_, [&](zip_error_t* error) {
    return zip_source_buffer_create(bytes.data(), bytes.size(), 0, error);
  }));
  list();
}

ZipArchive::ZipArchive(const std::filesystem::path& file)
    : file_(file.string()), archive_(nullptr, zip_discard) {
  archive_.reset(open_archive(file_, [&](zip_error_t* error) {
    return zip_source_file_create(file.c_str(), 0, -1, error);
  }));
  list();
}

void ZipArchive::list() {
  const auto count = static_cast<std::uint64_t>(zip_get_num_entries(archive_.get(), 0));
  if (count > kMaxZipMembers) {
    throw ModelError(
        {file_}, fmt::format("the archive has more than the limit of {} members", kMaxZipMembers));
  }
  for (std::uint64_t index = 0; index < count; ++index) {
    zip_stat_t status;
    if (zip_stat_index(archive_.get(), index, 0, &status) != 0 || status.name == nullptr) continue;
    const std::string_view name = status.name;
    if (name.ends_with('/') || name.starts_with("__MACOSX/") || name.ends_with(".DS_Store"))
      continue;
    members_.push_back({std::string(name), status.size, index});
  }
}

const ZipArchive::Member* ZipArchive::find(std::string_view name) const {
  const auto found = std::ranges::find(members_, name, &Member::name);
  return found == members_.end() ? nullptr : &*found;
}

std::string ZipArchive::title(const Member& member) const {
  return file_ + "!" + member.name;
}

void ZipArchive::stream(const Member& member, std::uint64_t most_bytes, const Sink& sink) const {
  const auto fault = [&](std::string what) { return ModelError({title(member)}, std::move(what)); };
  if (member.size > most_bytes) {
    throw fault(fmt::format("unpacked, it is larger than the limit of {} MiB", most_bytes >> 20U));
  }
  const std::unique_ptr<zip_file_t, int (*)(zip_file_t*)> opened(
      zip_fopen_index(archive_.get(), member.index, 0), zip_fclose);
  if (!opened) throw fault(fmt::format("cannot be unpacked: {}", zip_strerror(archive_.get())));
  constexpr std::size_t kBlock = 65536;
  std::string block(kBlock, '\0');
  for (std::uint64_t total = 0;;) {
    const zip_int64_t count = zip_fread(opened.get(), block.data(), block.size());
    if (count < 0) throw fault(fmt::format("it is damaged: {}", zip_file_strerror(opened.get())));
    total += static_cast<std::uint64_t>(count);
    if (total > member.size) throw fault("it is damaged: it holds more than the archive says");
    if (count == 0 || !sink({block.data(), static_cast<std::size_t>(count)})) return;
  }
}

std::string ZipArchive::read(const Member& member, std::uint64_t most_bytes) const {
  std::string bytes;
  stream(member, most_bytes, [&](std::string_view block) {
    bytes += block;
    return true;
  });
  return bytes;
}

std::string ZipArchive::head(const Member& member, std::size_t bytes) const {
  std::string start;
  stream(member, member.size, [&](std::string_view block) {
    start += block.substr(0, bytes - start.size());
    return start.size() < bytes;
  });
  return start;
}

}  // namespace sojourn
