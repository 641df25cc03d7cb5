#include "app/cli/terminal.h"

#include <fmt/core.h>

#include <algorithm>
#include <ostream>
#include <sstream>
#include <utility>

#include "importers/text/encoding.h"
#include "importers/text/excerpt.h"

namespace sojourn::cli {
namespace {

constexpr std::string_view kEraseLine = "\r\x1b[K";

std::size_t width_of(std::string_view cell) {
  return static_cast<std::size_t>(location_after({}, cell).column);
}

}  // namespace

std::string printable(std::string_view text) {
  std::string result;
  while (!text.empty()) {
    const std::size_t length = utf8_length(text);
    const auto first = static_cast<unsigned char>(text.front());
    const bool is_control =
        first < 0x20 || first == 0x7F ||
        (length == 2 && first == 0xC2 && static_cast<unsigned char>(text[1]) < 0xA0);
    result += length == 0 || is_control ? "?" : text.substr(0, length);
    text.remove_prefix(std::max<std::size_t>(length, 1));
  }
  return result;
}

void complain(const Console& console, std::string_view message) {
  while (!message.empty()) {
    const std::string_view line = message.substr(0, message.find('\n'));
    console.err << printable(line) + '\n';
    message.remove_prefix(std::min(line.size() + 1, message.size()));
  }
}

std::string aligned(const std::vector<std::vector<std::string>>& rows) {
  std::vector<std::size_t> widths;
  for (const std::vector<std::string>& row : rows) {
    widths.resize(std::max(widths.size(), row.size()));
    for (std::size_t i = 0; i + 1 < row.size(); ++i) {
      widths[i] = std::max(widths[i], width_of(printable(row[i])));
    }
  }
  std::string text;
  for (const std::vector<std::string>& row : rows) {
    std::string line;
    for (std::size_t i = 0; i < row.size(); ++i) {
      const std::string cell = printable(row[i]);
      line += cell;
      if (i + 1 < row.size()) line.append(widths[i] - width_of(cell) + 2, ' ');
    }
    text += line.substr(0, line.find_last_not_of(' ') + 1) + '\n';
  }
  return text;
}

std::string wrapped(std::string_view paragraph) {
  constexpr std::size_t kColumns = 80;
  std::istringstream words{printable(paragraph)};
  std::string text;
  std::string line;
  for (std::string word; words >> word;) {
    if (!line.empty() && width_of(line) + width_of(word) >= kColumns)
      text += std::exchange(line, {}) + '\n';
    line += (line.empty() ? "" : " ") + word;
  }
  return text + line + '\n';
}

std::string shell_quoted(std::string_view text) {
  if (text.find_first_of("\"$`\\!") == std::string_view::npos) return fmt::format("\"{}\"", text);
  std::string word = "'";
  for (const char c : text) word += c == '\'' ? R"('\'')" : std::string(1, c);
  return word + '\'';
}

ProgressLine::~ProgressLine() {
  if (is_shown_) console_.err << kEraseLine << std::flush;
}

Control ProgressLine::control() {
  Control control;
  control.cancelled = [this] { return console_.interrupt.is_requested.load(); };
  if (console_.shows_progress) control.progress = [this](const Progress& now) { show(now); };
  return control;
}

void ProgressLine::show(const Progress& progress) {
  constexpr auto kInterval = std::chrono::milliseconds(200);
  // A line that wraps cannot be erased.
  constexpr std::size_t kWidest = 72;
  if (Clock::now() - last_ < kInterval) return;
  last_ = Clock::now();
  is_shown_ = true;
  std::string line = printable(progress.activity.substr(0, kWidest));
  if (progress.fraction) line += fmt::format(" ({:.0f}%)", 100 * *progress.fraction);
  console_.err << kEraseLine << line << std::flush;
}

}  // namespace sojourn::cli
