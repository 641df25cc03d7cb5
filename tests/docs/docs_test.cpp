// The fence of a block says what is done with it; docs/architecture.md has the table.

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <sstream>

#include "app/gallery/gallery.h"
#include "importers/formats.h"
#include "tests/docs/markdown.h"
#include "tests/importers/scratch_folder.h"

namespace sojourn::docs {
namespace {

namespace fs = std::filesystem;

fs::path in_project(const std::string& file) {
  return fs::path(SOJOURN_SOURCE_DIR) / file;
}

/// What follows the name on the first line that starts with it.
std::string word_after(const std::string& name, const std::string& text) {
  std::istringstream lines(text);
  for (std::string line; std::getline(lines, line);) {
    std::string first;
    std::string second;
    std::istringstream(line) >> first >> second;
    if (first == name) return second;
  }
  return "(no such line)";
}

/// Errors differ among processors, and with them the number of digits; values do not.
void expect_output(const std::string& shown, const std::string& printed) {
  std::istringstream lines(shown);
  for (std::string line; std::getline(lines, line);) {
    std::string name;
    double value = 0;
    if (std::istringstream(line) >> name >> value) {
      EXPECT_NEAR(std::strtod(word_after(name, printed).c_str(), nullptr), value,
                  2e-6 * std::abs(value))
          << printed;
    } else {
      EXPECT_THAT(printed, testing::HasSubstr(line));
    }
  }
}

class DocsPage : public testing::TestWithParam<std::string> {
 protected:
  /// Gives what the commands printed.
  std::string run(const std::string& commands) {
    const std::string script =
        folder.add(".script", "set -eu -o pipefail\nPATH=\"" SOJOURN_PROGRAMS ":$PATH\"\ncd \"" +
                                  folder.path() + "\"\nexec >.printed 2>&1\n" + commands);
    const int status = std::system(("bash '" + script + "'").c_str());
    std::string printed = read_file(folder.path(".printed"));
    EXPECT_EQ(status, 0) << commands << printed;
    return printed;
  }

  ScratchFolder folder;
  Markdown page = read_markdown(in_project(GetParam()));
};

TEST_P(DocsPage, ItsModelsAreReadAndItsCommandsRun) {
  fs::copy(data_folder() / "examples", folder.path(), fs::copy_options::recursive);
  std::string printed;
  for (const Block& block : page.blocks) {
    SCOPED_TRACE(GetParam() + ":" + std::to_string(block.line));
    if (!block.file.empty()) write_file(folder.path(block.file), block.text);
    if (block.language == "sh") {
      printed = run(block.text);
    } else if (block.language == "output") {
      expect_output(block.text, printed);
    } else if (block.language == "sjn" && !block.file.empty()) {
      run("sojourn check " + block.file);
    } else if (block.language == "sjn" || block.language == "puml") {
      EXPECT_NO_THROW(read_model(block.text, folder.path("shown." + block.language)));
    } else {
      EXPECT_THAT(block.language, testing::AnyOf("console", "text", "json", "cpp", "cmake"));
    }
  }
}

TEST_P(DocsPage, ItsLinksLeadSomewhere) {
  const fs::path own = in_project(GetParam());
  for (const std::string& link : page.links) {
    if (link.starts_with("http")) continue;
    const std::size_t mark = link.find('#');
    const fs::path target = mark == 0 ? own : own.parent_path() / link.substr(0, mark);
    EXPECT_TRUE(fs::exists(target)) << link;
    if (mark == std::string::npos || !fs::exists(target)) continue;
    EXPECT_THAT(read_markdown(target).anchors, testing::Contains(link.substr(mark + 1))) << link;
  }
}

INSTANTIATE_TEST_SUITE_P(Docs, DocsPage, testing::ValuesIn(all_pages()),
                         [](const testing::TestParamInfo<std::string>& each) {
                           std::string name = fs::path(each.param).stem();
                           std::ranges::replace(name, '-', '_');
                           return name;
                         });

TEST(Docs, TheContentsNameEveryPageAndTheGalleryEveryExample) {
  const Markdown contents = read_markdown(in_project("docs/index.md"));
  for (const std::string& page : all_pages()) {
    if (page == "README.md" || page == "docs/index.md") continue;
    EXPECT_THAT(contents.links, testing::Contains(fs::path(page).filename().string()));
  }
  const std::string gallery = read_file(in_project("docs/examples.md"));
  for (const Example& example : read_gallery())
    EXPECT_THAT(gallery, testing::HasSubstr('`' + example.name + '`'));
}

}  // namespace
}  // namespace sojourn::docs
