#include "app/gallery/gallery.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <filesystem>

#include "importers/formats.h"
#include "tests/importers/scratch_folder.h"

namespace sojourn::examples {
namespace {

TEST(Gallery, ListsEveryModelOfItsFolder) {
  std::vector<std::filesystem::path> listed;
  for (const Example& example : read_gallery()) listed.push_back(example.file);
  std::vector<std::filesystem::path> present;
  for (const auto& entry : std::filesystem::directory_iterator(data_folder() / "examples")) {
    if (entry.path().extension() == ".sjn") present.push_back(entry.path());
  }
  EXPECT_THAT(listed, testing::UnorderedElementsAreArray(present));
}

TEST(Gallery, EveryEntryIsDescribedPlacedAndHasCurves) {
  for (const Example& example : read_gallery()) {
    SCOPED_TRACE(example.name);
    const Model model = load_model(example.file).model;
    EXPECT_FALSE(description_of(model.source.text).empty());
    ASSERT_FALSE(model.studies.empty());
    EXPECT_EQ(model.studies.front().kind, Study::Kind::Plot);
    for (const Place& place : model.places) EXPECT_TRUE(place.placement) << place.name;
  }
}

TEST(Gallery, ADescriptionSurvivesSaving) {
  const Model model = read_model("# One\n# line.\n#\n# Two\n\n# Not\nPLACE P 1;", "a.sjn").model;
  EXPECT_THAT(description_of(write_model(model)), testing::ElementsAre("One line.", "Two"));
}

TEST(Gallery, NamesTheFaultyLineAndTheNearestExample) {
  const ScratchFolder folder;
  EXPECT_THROW(read_gallery(folder.path()), ModelError);
  static_cast<void>(folder.add("gallery.tsv", "# comment\r\na\tb\tc\td\r\nonly\ttwo\r\n"));
  EXPECT_THAT([&] { read_gallery(folder.path()); },
              testing::ThrowsMessage<ModelError>(testing::HasSubstr("gallery.tsv:3:1")));
  const std::vector<Example> gallery = read_gallery();
  EXPECT_THAT([&] { example_named(gallery, "kanbam"); },
              testing::ThrowsMessage<UsageError>(testing::HasSubstr("`kanban`")));
}

}  // namespace
}  // namespace sojourn::examples
