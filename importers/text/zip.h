#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <functional>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

struct zip;

namespace sojourn {

inline constexpr std::size_t kMaxZipMembers = 20'000;

/// Whether the bytes start as a zip archive does.
bool is_zip(std::string_view bytes);

/// Reads the members of a zip archive; it never writes a file. Every failure is a ModelError.
class ZipArchive {
 public:
  struct Member {
    std::string name;        ///< In UTF-8, with its folders.
    std::uint64_t size = 0;  ///< Unpacked, as the archive claims.
    std::uint64_t index = 0;
  };
  /// Takes the next block of a member, and returns whether it wants more.
  using Sink = std::function<bool(std::string_view block)>;

  /// The bytes must outlive the archive. `file` names it in messages.
  ZipArchive(std::string_view bytes, std::string file);
  /// Reads from the disk as needed, for archives too large to hold.
  explicit ZipArchive(const std::filesystem::path& file);

  /// Without folders, and without the `__MACOSX` and `.DS_Store` entries that macOS adds.
  [[nodiscard]] const std::vector<Member>& members() const { return members_; }
  /// Null if there is none of that name.
  [[nodiscard]] const Member* find(std::string_view name) const;
  /// `archive.zip!member`, for messages.
  [[nodiscard]] std::string title(const Member& member) const;

  /// The whole member. One that claims more than `most_bytes` is refused before it is unpacked,
  /// and one that holds more than it claims as soon as that shows.
  [[nodiscard]] std::string read(const Member& member, std::uint64_t most_bytes) const;
  /// As read(), block by block.
  void stream(const Member& member, std::uint64_t most_bytes, const Sink& sink) const;
  /// The first bytes of a member of any size, to recognise it.
  [[nodiscard]] std::string head(const Member& member, std::size_t bytes) const;

 private:
  void list();

  std::string file_;
  std::unique_ptr<zip, void (*)(zip*)> archive_;
  std::vector<Member> members_;
};

}  // namespace sojourn
