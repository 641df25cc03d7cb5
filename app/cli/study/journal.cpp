#include "app/cli/study/journal.h"

#include <fmt/core.h>

#include <charconv>
#include <utility>

#include "solver/study/codec.h"

namespace sojourn::cli {

namespace fs = std::filesystem;

Journal::Journal(const std::string& output, std::string digest)
    : file_(output + ".part"), digest_(std::move(digest)) {}

std::string Journal::resume(std::size_t points, const PointSink& deliver) {
  std::error_code ignored;
  if (!fs::is_regular_file(file_, ignored)) return {};
  std::ifstream in(file_, std::ios::binary);
  std::string line;
  has_header_ = std::getline(in, line) && !in.eof() && line.ends_with(",resume " + digest_);
  if (!has_header_) {
    std::string aside;
    for (int count = 1; aside.empty() || fs::exists(aside, ignored); ++count)
      aside = fmt::format("{}.{}", file(), count);
    fs::rename(file_, aside, ignored);
    return aside;
  }
  // A crash may have cut the last point short.
  auto whole = static_cast<std::uintmax_t>(in.tellg());
  while (std::getline(in, line) && !in.eof()) {
    const std::string_view cell = std::string_view(line).substr(line.rfind(',') + 1);
    std::size_t index = points;
    std::from_chars(cell.data(), cell.data() + cell.size(), index);
    std::optional<SweepPoint> point = decode_point(cell.substr(cell.find(' ') + 1));
    if (!point || index >= points) continue;
    whole = static_cast<std::uintmax_t>(in.tellg());
    if (point->outcome == SweepPoint::Outcome::Solved) deliver(index, std::move(*point));
  }
  fs::resize_file(file_, whole, ignored);
  return {};
}

void Journal::add(std::size_t index, const SweepPoint& point, std::string_view csv) {
  if (!stream_.is_open()) stream_.open(file_, std::ios::binary | std::ios::app);
  const auto take_line = [&] {
    const std::string_view line = csv.substr(0, csv.find('\n'));
    csv.remove_prefix(line.size() + 1);
    return line;
  };
  const std::string_view header = take_line();
  if (!std::exchange(has_header_, true)) stream_ << header << ",resume " << digest_ << '\n';
  while (!csv.empty()) {
    stream_ << take_line() << ',';
    stream_ << (csv.empty() ? fmt::format("{} {}\n", index, encode(point)) : "\n");
  }
  if (!stream_.flush())
    throw ModelError({file()}, "cannot be written: " + std::generic_category().message(errno));
}

void Journal::remove() {
  stream_.close();
  std::error_code ignored;
  if (has_header_) fs::remove(file_, ignored);
}

}  // namespace sojourn::cli
