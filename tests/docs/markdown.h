#pragma once

#include <filesystem>
#include <set>
#include <string>
#include <vector>

namespace sojourn::docs {

/// A fenced block, such as "```sjn queue.sjn".
struct Block {
  int line = 0;
  std::string language;
  std::string file;  ///< The name to save it under, if it has one.
  std::string text;
};

struct Markdown {
  std::vector<Block> blocks;
  std::vector<std::string> links;  ///< Pictures too.
  std::set<std::string> anchors;
};

Markdown read_markdown(const std::filesystem::path& page);

/// The README and the pages under docs/, relative to the project's folder.
std::vector<std::string> all_pages();

}  // namespace sojourn::docs
