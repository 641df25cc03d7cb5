#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "importers/formats.h"
#include "importers/text/encoding.h"
#include "tests/importers/fault.h"
#include "tests/importers/scratch_folder.h"

namespace sojourn {
namespace {

namespace fs = std::filesystem;
using namespace std::string_literals;
using testing::HasSubstr;

/// Latin-1 text in a wider encoding.
std::string widened(std::string_view text, std::size_t width, bool big_endian) {
  std::string bytes;
  for (const char c : text) {
    bytes += big_endian ? std::string(width - 1, '\0') + c : c + std::string(width - 1, '\0');
  }
  return bytes;
}

TEST(Encoding, AllCommonEncodingsReadAlike) {
  const std::string latin = "PLACE Caf\xE9 1;\r\n# x\r";
  for (const std::string& bytes :
       {latin, "PLACE Café 1;\n# x\n\x1A"s, "\xEF\xBB\xBFPLACE Café 1;\r\n# x\r\n"s,
        widened(latin, 2, false), widened(latin, 2, true), widened(latin, 4, false),
        widened(latin, 4, true), "\xFF\xFE" + widened(latin, 2, false),
        "\xFE\xFF" + widened(latin, 2, true), "\xFF\xFE\0\0"s + widened(latin, 4, false),
        "\0\0\xFE\xFF"s + widened(latin, 4, true)}) {
    EXPECT_EQ(decode_text(bytes, "f"), "PLACE Café 1;\n# x\n");
  }
  EXPECT_EQ(decode_text("\x80 \x93", "f"), "€ “");
}

TEST(Encoding, StrayBytesLeaveTheUtf8AroundThemAlone) {
  EXPECT_EQ(decode_text("PLACE Café 1; # \x96", "f"), "PLACE Café 1; # –");
  EXPECT_EQ(decode_text("PLACE Café 1; # \x93x\x94 \xE0 5\xB0", "f"), "PLACE Café 1; # “x” à 5°");
  EXPECT_EQ(decode_text("PLACE Tür 1; # \x84x\x93", "f"), "PLACE Tür 1; # „x“");
  EXPECT_EQ(decode_text("PLACE Ieșire 1; # \x96", "f"), "PLACE Ieșire 1; # –");
  EXPECT_EQ(decode_text("CONST λ 1; # \x93x\x94", "f"), "CONST λ 1; # “x”");
  EXPECT_EQ(decode_text("PLACE 队列 1; # \x93x\x94", "f"), "PLACE 队列 1; # “x”");
  EXPECT_EQ(decode_text("PLACE Größe 1; # \x9D", "f"), "PLACE Größe 1; # \uFFFD");
  EXPECT_EQ(decode_text("PLACE Café 1; # \xE2\x80", "f"), "PLACE Café 1; # â€");
  std::string bytes;
  std::string text;
  for (int line = 0; line < 2000; ++line) {
    bytes += "Größe \xB5\n";
    text += "Größe µ\n";
  }
  EXPECT_EQ(decode_text(bytes, "f"), text);
}

TEST(Encoding, Windows1252ThatLooksLikeUtf8InPlacesIsStillWindows1252) {
  EXPECT_EQ(decode_text("\x93 CAF\xC9\x94", "f"), "“ CAFÉ”");
  EXPECT_EQ(decode_text("\x84 Fu\xDF\x93", "f"), "„ Fuß“");
  EXPECT_EQ(decode_text("\xAB\xA0th\xE9\xA0\xBB", "f"), "«\u00A0thé\u00A0»");
  EXPECT_EQ(decode_text("\x93MA\xC7\xC3\x94", "f"), "“MAÇÃ”");
  EXPECT_EQ(decode_text("\x84\xC4\x93 und \xF6", "f"), "„Ä“ und ö");
}

TEST(Encoding, RefusesWhatIsNotText) {
  EXPECT_THAT(fault_of([] { decode_text("\x89PNG\r\n\x1A\n\0\0\0\rIHDR and more"s, "f"); }),
              HasSubstr("f: this is a binary file"));
  EXPECT_THAT(fault_of([] { decode_text("\xEF\xBB\xBFone\ntwo \xFF", "f"); }),
              HasSubstr("f:2: the text is not valid UTF-8"));
}

TEST(File, SaysWhyItCannotBeRead) {
  const ScratchFolder folder;
  const std::string file = folder.add("queue.sjn", "0123456789");
  EXPECT_THAT(fault_of([&] { read_file(folder.path()); }), HasSubstr("is a folder"));
  EXPECT_THAT(fault_of([&] { read_file(folder.path("qeueu.sjn")); }),
              HasSubstr("did you mean `queue.sjn`"));
  EXPECT_THAT(fault_of([&] { read_file(file, 9); }), HasSubstr("larger than the limit"));
}

TEST(File, AnUnfinishedWriteLeavesTheOldFile) {
  const ScratchFolder folder;
  const std::string file = folder.add("a", "old");
  AtomicFile(file).write("new");
  EXPECT_EQ(read_file(file), "old");
  EXPECT_EQ(folder.count_files(), 1);
  EXPECT_THAT(fault_of([&] { write_file(folder.path("no/b"), "x"); }),
              HasSubstr("cannot be written"));
}

TEST(File, WritingFollowsLinksAndKeepsPermissions) {
  const ScratchFolder folder;
  const std::string file = folder.add("a", "old");
  const fs::perms own = fs::perms::owner_read | fs::perms::owner_write;
  fs::permissions(file, own);
  fs::create_symlink("a", folder.path("link"));
  write_file(folder.path("link"), "new");
  EXPECT_EQ(read_file(file), "new");
  EXPECT_EQ(fs::status(file).permissions(), own);
}

constexpr std::string_view kDiagram = "@startuml\n[*] --> A\nA --> B : e\n@enduml\n";

TEST(Formats, ADiagramAndItsTimingSaveAsOneLinkedFile) {
  const ScratchFolder folder;
  const LoadedModel loaded =
      load_model(folder.add("any.name", kDiagram), {folder.add("t", "EXP e 2;"), ""});
  EXPECT_EQ(loaded.format, "PlantUML");
  ASSERT_TRUE(loaded.model.chart.has_value());
  EXPECT_EQ(load_model(folder.add("both.sjn", write_model(loaded.model))).model, loaded.model);
}

TEST(Formats, WrongLinksAndTimingsAreExplained) {
  const ScratchFolder folder;
  const std::string diagram = folder.add("d.puml", kDiagram);
  const std::string net = folder.add("net.sjn", "PLACE P 1;");
  const auto fault = [&](std::string_view text) {
    return fault_of([&] { load_model(folder.add("m.sjn", text)); });
  };
  EXPECT_THAT(fault("DIAGRAM \"m.sjn\";"), HasSubstr("m.sjn:1:1: DIAGRAM names this file itself"));
  EXPECT_THAT(fault("DIAGRAM \"net.sjn\";"), HasSubstr("is not a UML diagram"));
  EXPECT_THAT(fault("DIAGRAM \"gone\";"), HasSubstr("no such file"));
  EXPECT_THAT(fault("DIAGRAM \"d.puml\" \"Other\";"), HasSubstr("no machine `Other`"));
  EXPECT_THAT(fault("DIAGRAM \"d.puml\";\nPLACE P 1;"),
              HasSubstr("m.sjn:2:1: the timing of a diagram has no PLACE"));
  EXPECT_THAT(fault("<?xml version='1.0'?>"), HasSubstr("not a format that Sojourn reads"));
  EXPECT_THAT(fault(""), HasSubstr("the file is empty"));
  EXPECT_THROW(load_model(net, {net, ""}), UsageError);
  EXPECT_THROW(load_model(diagram, {diagram, ""}), UsageError);
  EXPECT_THAT(read_model("EXP e 1;", "t").problems.at(0).message, HasSubstr("--timing"));
}

}  // namespace
}  // namespace sojourn
