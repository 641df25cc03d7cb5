#include "tests/docs/markdown.h"

#include <algorithm>
#include <cctype>
#include <sstream>

#include "importers/text/file.h"

namespace sojourn::docs {
namespace {

/// As GitHub names a heading.
std::string anchor_of(const std::string& heading) {
  std::string anchor;
  for (const unsigned char letter : heading.substr(heading.find(' ') + 1)) {
    if (letter == ' ') anchor += '-';
    if (std::isalnum(letter) != 0 || letter == '-' || letter == '_' || letter > 127)
      anchor += static_cast<char>(std::tolower(letter));
  }
  return anchor;
}

void add_links(const std::string& line, std::vector<std::string>& links) {
  for (std::size_t at = line.find("]("); at != std::string::npos; at = line.find("](", at + 1))
    links.push_back(line.substr(at + 2, line.find(')', at) - at - 2));
}

}  // namespace

Markdown read_markdown(const std::filesystem::path& page) {
  Markdown markdown;
  std::istringstream lines(read_file(page));
  bool is_fenced = false;
  int number = 0;
  for (std::string line; std::getline(lines, line);) {
    ++number;
    const std::size_t indent = line.find_first_not_of(' ');
    if (indent != std::string::npos && line.compare(indent, 3, "```") == 0) {
      is_fenced = !is_fenced;
      if (!is_fenced) continue;
      Block& block = markdown.blocks.emplace_back();
      block.line = number;
      std::istringstream(line.substr(indent + 3)) >> block.language >> block.file;
    } else if (is_fenced) {
      markdown.blocks.back().text += line + '\n';
    } else {
      if (line.starts_with('#')) markdown.anchors.insert(anchor_of(line));
      add_links(line, markdown.links);
    }
  }
  return markdown;
}

std::vector<std::string> all_pages() {
  std::vector<std::string> pages{"README.md"};
  for (const auto& entry : std::filesystem::directory_iterator(SOJOURN_SOURCE_DIR "/docs")) {
    if (entry.path().extension() == ".md")
      pages.push_back("docs/" + entry.path().filename().string());
  }
  std::ranges::sort(pages);
  return pages;
}

}  // namespace sojourn::docs
