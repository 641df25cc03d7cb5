#include <gtest/gtest.h>

#include <algorithm>
#include <filesystem>

#include "importers/text/file.h"
#include "tests/fuzz/targets.h"

namespace sojourn::fuzz {
namespace {

namespace fs = std::filesystem;

TEST(Fuzzing, SeedsAndFindingsAreReadOrRefused) {
  for (const Target& target : targets()) {
    int replayed = 0;
    for (const fs::path& file :
         fs::directory_iterator(fs::path(SOJOURN_SOURCE_DIR "/tests/fuzz/inputs") / target.name)) {
      EXPECT_NO_THROW(target.run(read_file(file))) << file;
      ++replayed;
    }
    EXPECT_GT(replayed, 0) << target.name;
  }
}

TEST(Fuzzing, NetsThatAreCutShortAreReadOrRefused) {
  constexpr std::size_t kCuts = 40;
  const auto model = std::ranges::find(targets(), "model", &Target::name);
  for (const fs::path& file :
       fs::directory_iterator(SOJOURN_SOURCE_DIR "/tests/importers/samples/nets")) {
    const std::string bytes = read_file(file);
    for (std::size_t cut = 1; cut <= kCuts; ++cut) {
      EXPECT_NO_THROW(model->run(bytes.substr(0, bytes.size() * cut / kCuts)))
          << file << ", cut " << cut;
    }
  }
}

}  // namespace
}  // namespace sojourn::fuzz
