#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <cstdint>

#include "importers/text/xml.h"
#include "importers/text/zip.h"
#include "tests/importers/chart_summary.h"
#include "tests/importers/fault.h"
#include "tests/importers/scratch_folder.h"

namespace sojourn {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

std::string uml_sample_text(const std::string& name) {
  return read_file(SOJOURN_SOURCE_DIR "/tests/importers/samples/uml/" + name);
}

std::string repeated_text(const std::string& text, int count) {
  std::string whole;
  for (int i = 0; i < count; ++i) whole += text;
  return whole;
}

std::string read_fault(const std::string& bytes) {
  return fault_of([&] { read_model(bytes, "f"); });
}

/// An archive of stored members. `claimed` replaces the unpacked size of each.
std::string zip_of(const std::vector<std::pair<std::string, std::string>>& members,
                   std::optional<std::uint32_t> claimed = {}) {
  const auto number = [](std::size_t value, int bytes) {
    std::string text;
    for (int i = 0; i < bytes; ++i) text += static_cast<char>((value >> (8 * i)) & 0xFFU);
    return text;
  };
  std::string files;
  std::string table;
  for (const auto& [name, bytes] : members) {
    std::uint32_t crc = ~0U;
    for (const char c : bytes) {
      crc ^= static_cast<unsigned char>(c);
      for (int bit = 0; bit < 8; ++bit) crc = (crc >> 1U) ^ ((crc & 1U) * 0xEDB88320U);
    }
    const std::string header = number(20, 2) + number(0, 8) + number(~crc, 4) +
                               number(bytes.size(), 4) + number(claimed.value_or(bytes.size()), 4) +
                               number(name.size(), 2) + number(0, 2);
    table.append("PK\x01\x02")
        .append(number(20, 2))
        .append(header)
        .append(10, '\0')
        .append(number(files.size(), 4))
        .append(name);
    files.append("PK\x03\x04").append(header).append(name).append(bytes);
  }
  return files + table + "PK\x05\x06" + number(0, 4) + number(members.size(), 2) +
         number(members.size(), 2) + number(table.size(), 4) + number(files.size(), 4) +
         number(0, 2);
}

TEST(Xml, ResolvesPrefixesAndKnowsLines) {
  const XmlDocument document(
      "<?xml version='1.0'?>\n<!DOCTYPE a SYSTEM 'absent.dtd' [<!-- ] > -->]>\n<?note x?>"
      "<p:a xmlns:p='urn:one' xmlns:q='urn:Two'>\n<b q:id='7' id='8'>x <![CDATA[<y>]]></b></p:a>",
      "f");
  const XmlElement child = document.root().child("b");
  EXPECT_EQ(document.root().space(), "urn:one");
  EXPECT_EQ(child.attribute_in("two", "id"), "7");
  EXPECT_EQ(child.number("id"), 8);
  EXPECT_EQ(child.text(), "x <y>");
  EXPECT_EQ(child.where().line, 4);
  EXPECT_EQ(child.child("none").child().attribute("id"), "");
  const std::string awkward = "<a b=\"c\" & 'd'>\n";
  EXPECT_EQ(XmlDocument("<a v='" + escape_xml(awkward) + "'/>", "f").root().attribute("v"),
            awkward);
}

TEST(Xml, TheDeclaredEncodingCountsUnlessTheTextIsUtf8) {
  const auto name = [](const std::string& encoding, const std::string& bytes) {
    return read_model("<?xml version='1.0' encoding='" + encoding + "'?><scxml><state id='" +
                          bytes + "'/></scxml>",
                      "f")
        .model.chart->vertices.at(0)
        .name;
  };
  EXPECT_EQ(name("windows-1251", "\xC4\xE0"), "Да");
  EXPECT_EQ(name("windows-1252", "é"), "é");
  EXPECT_EQ(name("UTF-8", "\xE9"), "é");
  EXPECT_EQ(name("UTF-8", "für \xE9"), "für é");
}

TEST(Xml, EntitiesAreNeverExpanded) {
  const ScratchFolder folder;
  const std::string other = folder.add("other.txt", "text");
  EXPECT_THAT(read_fault("<!DOCTYPE scxml [<!ENTITY e SYSTEM '" + other +
                         "'>]><scxml><state id='&e;'/></scxml>"),
              HasSubstr("f:1: the DOCTYPE declares entities"));
  EXPECT_THAT(read_fault("<scxml><state id='&#xD800;'/></scxml>"),
              HasSubstr("not the number of a character"));
}

TEST(Exports, MalformedAndDeepFilesAreRefused) {
  EXPECT_THAT(read_fault("<scxml>\n<state>\n</scxml>"),
              HasSubstr("f:3: `</scxml>` does not match `<state>` of line 2"));
  EXPECT_THAT(read_fault("<scxml><state id='a' id='b'/></scxml>"),
              HasSubstr("an attribute is repeated"));
  EXPECT_THAT(read_fault("<scxml" + repeated_text(" a=''", 1000) + "/>"),
              HasSubstr("more than 500 attributes"));
  EXPECT_THAT(read_fault("<scxml>" + repeated_text("<state>", 100'000)),
              HasSubstr("nested more than 98 deep"));
  EXPECT_EQ(read_fault("<scxml>" + repeated_text("<state>", 97) + repeated_text("</state>", 97) +
                       "</scxml>"),
            "no fault");
  EXPECT_THAT(read_fault("{\"_type\":" + repeated_text("[", 100'000)),
              HasSubstr("nested more than 500 deep"));
  EXPECT_THAT(read_fault("I-Logix-RPY-Archive\n" + repeated_text("{ IState ", 100'000)),
              HasSubstr("nested more than 200 deep"));
  EXPECT_THAT(read_fault("<XMI/>"), HasSubstr("no state machine and no activity"));
  EXPECT_THAT(read_fault(uml_sample_text("kiosk.notation")), HasSubstr("open the .uml file"));
  EXPECT_THAT(read_fault("SQLite format 3"), HasSubstr("export the diagram as XMI"));
}

TEST(Exports, AFileCutAnywhereIsNeverTakenForWhole) {
  for (const char* name : {"kiosk.uml", "kiosk-ea.xml", "kiosk.scxml", "kiosk.puml",
                           "lamp-uml14.xmi", "valve.mdj", "fan.cls", "fan.clsx"}) {
    const std::string text = uml_sample_text(name);
    for (std::size_t size = 30; size + 2 < text.size(); size += 17) {
      EXPECT_NE(read_fault(text.substr(0, size)), "no fault") << name << " cut at " << size;
    }
  }
}

TEST(Archives, AProjectIsReadWithItsLayout) {
  const ScratchFolder folder;
  const std::string archive =
      folder.add("shop.zip", zip_of({{"p/readme.txt", "Hello"},
                                     {"p/empty.xmi", "<XMI/>"},
                                     {"p/kiosk.notation", uml_sample_text("kiosk.notation")},
                                     {"p/kiosk.uml", uml_sample_text("kiosk.uml")}}));
  const LoadedModel loaded = load_model(folder.add("t.sjn", "DIAGRAM \"shop.zip\";"));
  EXPECT_TRUE(summary::vertex(loaded, "Idle").box.has_value());
  EXPECT_EQ(summary::vertex(loaded, "Idle").origin.where.file, archive + "!p/kiosk.uml");
}

TEST(Archives, MachinesOfAllMembersAreOffered) {
  const std::string bytes =
      zip_of({{"a.puml", uml_sample_text("kiosk.puml")}, {"b.cls", uml_sample_text("fan.cls")}});
  EXPECT_THROW(read_model(bytes, "f"), ChoiceError);
  const LoadedModel loaded = read_model(bytes, "f", {{}, "Fan.statechart_1"});
  EXPECT_EQ(loaded.format, "Rhapsody");
  EXPECT_THAT(loaded.machines, ElementsAre("a.puml", "Fan.statechart_1"));
}

TEST(Archives, DamagedAndOversizedOnesAreRefused) {
  const std::string text = uml_sample_text("kiosk.scxml");
  std::string bytes = zip_of({{"a.scxml", text}});
  EXPECT_THAT(read_fault(bytes.substr(0, bytes.size() / 2)), HasSubstr("cut short"));
  EXPECT_THAT(read_fault(zip_of({{"a.txt", "Hello"}})), HasSubstr("holds no diagram"));
  const std::string claims_much = zip_of({{"a", text}}, 1U << 30U);
  const ZipArchive archive(claims_much, "f");
  EXPECT_THAT(fault_of([&] { return archive.read(archive.members().at(0), kMaxModelBytes); }),
              HasSubstr("f!a: unpacked, it is larger than the limit of 64 MiB"));
  EXPECT_THAT(read_fault(zip_of({{"a.scxml", text}}, 100)), HasSubstr("damaged"));
  bytes[bytes.find("Idle")] = 'O';
  EXPECT_THAT(read_fault(bytes), HasSubstr("damaged"));
}

}  // namespace
}  // namespace sojourn
