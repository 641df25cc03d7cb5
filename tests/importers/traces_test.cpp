#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <cstring>

#include "importers/traces/trace_file.h"
#include "tests/importers/fault.h"
#include "tests/importers/scratch_folder.h"

namespace sojourn {
namespace {

using testing::Contains;
using testing::DoubleNear;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::Pointwise;

std::string words(std::initializer_list<std::uint32_t> values) {
  std::string bytes(4 * values.size(), '\0');
  std::memcpy(bytes.data(), values.begin(), bytes.size());
  return bytes;
}

/// Three packets, of which 4 bytes each were kept.
std::string classic_capture() {
  return words({0xA1B23C4D, 0x00040002, 0, 0, 4, 1}) + words({1700000000, 999999999, 4, 60, 0}) +
         words({1700000001, 1, 4, 1500, 0}) + words({1700000003, 1, 4, 576, 0});
}

/// An archive of one member, stored as it is.
std::string zipped(const std::string& bytes) {
  std::uint32_t crc = ~0U;
  for (const char c : bytes) {
    crc ^= static_cast<unsigned char>(c);
    for (int bit = 0; bit < 8; ++bit) crc = crc >> 1U ^ ((crc & 1U) != 0 ? 0xEDB88320 : 0);
  }
  const auto size = static_cast<std::uint32_t>(bytes.size());
  const std::string entry = std::string("\x0A\0", 2) + words({0, 0, ~crc, size, size, 4});
  const std::string member = "PK\3\4" + entry + "data" + bytes;
  const std::string list = "PK\1\2\x0A\3" + entry + std::string(14, '\0') + "data";
  return member + list + "PK\5\6" +
         words({0, 0x10001, static_cast<std::uint32_t>(list.size()),
                static_cast<std::uint32_t>(member.size())}) +
         std::string(2, '\0');
}

TEST(Traces, ReadAlikeHoweverTheyAreWritten) {
  for (const std::string text : {
           "0.5 100\n0.25 1500\n1.5 40\n",
           "\xEF\xBB\xBF  5e-1\t100\r\n\r\n  .25\t1500\r\n  +1.5\t40",
           "# a comment\ngap,length\n0.5,100\n0.25,\"1,500\"\n1.5,40\n,\n",
           "Link 7 in May\n\nGr\xF6\xDF"
           "e;Abstand [ms]\r100;500,0\r1.500;250,0\r40;1.500,0\r",
           "0,5 100\n0,25 1500\n1,5 40\n",
           "gap;size\nus;bits\n500000;800\n250000;12000\n1500000;320\n",
           "500 ms 100 B\n250 ms 1500 B\n1.5 s 40 B\n",
           "1 0.5 100\n2 0.25 1500\n3 1.5 40\n",
           "time_ms,len\n0,9\n500,100\n750,1500\n2250,40\n",
           "1700000000000000001 9\n1700000000500000001 100\n1700000000750000001 "
           "1500\n1700000002250000001 40\n",
           "23:59:59.5 9\n00:00:00 100\n00:00:00.25 1500\n00:00:01.75 40\n",
           "2024-02-28 23:59:59.5 9\n2024-02-29T00:00:00Z 100\n2024-02-29T01:00:00.25+01:00 "
           "1500\n2024-02-29 00:00:01.75 40\n",
           "\"No.\",\"Time\",\"Source\",\"Length\",\"Info\"\n\"1\",\"0.00\",\"10.0.0.1\",\"9\",\"a,"
           " b\"\n"
           "\"2\",\"0.50\",\"::1\",\"100\",\"\"\n\"3\",\"0.75\",\"10.0.0.2\",\"1500\",\"c\"\n\"4\","
           "\"2.25\",\"x\",\"40\",\"d\"\n",
       }) {
    SCOPED_TRACE(text);
    Trace trace;
    ASSERT_EQ(fault_of([&] { trace = read_trace(text, "t").trace; }), "no fault");
    EXPECT_THAT(trace.gaps, Pointwise(DoubleNear(1e-12), {0.5, 0.25, 1.5}));
    EXPECT_THAT(trace.lengths, ElementsAre(100, 1500, 40));
  }
}

TEST(Traces, SayWhichReadingWasTakenAndLetItBeOverruled) {
  const std::string rising = "1\n2\n4\n7\n9\n10\n";
  EXPECT_THAT(read_trace(rising, "t").reading, HasSubstr("timestamps in seconds"));
  EXPECT_EQ(read_trace(rising, "t").trace.packets(), 6);
  EXPECT_EQ(read_trace("2\n2\n2\n2\n2\n2\n", "t").times, TimeReading::Gaps);
  EXPECT_EQ(read_trace("1\n2\n3\n4\n1\n2\n3\n4\n1\n2\n3\n4\n", "t").times, TimeReading::Gaps);
  TraceOptions options;
  options.times = TimeReading::Gaps;
  options.unit = 1e-3;
  EXPECT_THAT(read_trace(rising, "t", options).trace.gaps,
              ElementsAre(0.001, 0.002, 0.004, 0.007, 0.009, 0.01));

  EXPECT_THAT(read_trace("0,25\n1,05\n0,5\n", "t").trace.gaps, ElementsAre(0.25, 1.05, 0.5));
  EXPECT_THAT(read_trace("3,25\n1,5\n", "t").warnings, Contains(HasSubstr("--decimal")));
  options = {};
  options.decimal_mark = ',';
  EXPECT_THAT(read_trace("3,25\n1,5\n", "t", options).trace.gaps, ElementsAre(3.25, 1.5));
  options = {};
  options.time_column = "b";
  options.length_column = "3";
  EXPECT_THAT(read_trace("a,b,c\n7,2,5\n4,1,6\n", "t", options).trace.lengths, ElementsAre(5, 6));
  EXPECT_THROW(read_trace("a,b\n7,2\n4,1\n", "t", options), UsageError);
}

TEST(Traces, SortTimestampsAndCountGapsOfZero) {
  const LoadedTrace loaded = read_trace("1 10\n2 20\n4 40\n3 30\n4 41\n6 60\n7 70\n", "t");
  EXPECT_THAT(loaded.trace.gaps, ElementsAre(1, 1, 1, 0, 2, 1));
  EXPECT_THAT(loaded.trace.lengths, ElementsAre(20, 30, 40, 41, 60, 70));
  EXPECT_THAT(loaded.warnings,
              ElementsAre(HasSubstr("1 of the timestamps"), HasSubstr("1 of the 6 gaps")));
}

TEST(Traces, NameTheLineAndCauseOfAFault) {
  const auto fault = [](const std::string& text) {
    return fault_of([&] { read_trace(text, "t"); });
  };
  EXPECT_THAT(fault("3 10\n1 20\nnan 5\n2 1\n"), HasSubstr("t:3:1: `nan` is not a time"));
  EXPECT_THAT(fault("3x 10\n1 20\n4 5\n2 1\n"), HasSubstr("t:1:1: `3x` is not a time"));
  EXPECT_THAT(fault("gap,size\nabout 3,10\n1,20\n4,5\n"),
              HasSubstr("t:2:1: `about 3` is not a time"));
  EXPECT_THAT(fault("gap\n#DIV/0!\n1\n4\n"), HasSubstr("t:2:1: `#DIV/0!` is not a time"));
  EXPECT_THAT(fault("3 10\n1\n2 1\n"), HasSubstr("t:2:2: the length is missing"));
  EXPECT_THAT(fault("3\n1 7\n2\n"), HasSubstr("t:2:3: the line has more"));
  EXPECT_THAT(fault("3 10\n1 -20\n2 1\n"), HasSubstr("t:2:3: `-20` is not a packet length"));
  EXPECT_THAT(fault("3\n-1\n2\n"), HasSubstr("t:2: the gap -1 is negative"));
  EXPECT_THAT(fault("0\n0\n"), HasSubstr("no time passes"));
  EXPECT_THAT(fault(""), HasSubstr("no line holds a number"));
  EXPECT_THAT(fault(std::string(100'000, '1')), HasSubstr("too long"));
  EXPECT_THAT(fault(classic_capture().substr(0, 10)), HasSubstr("damaged"));
}

TEST(Traces, ReadCapturesByTheLengthOnTheWire) {
  const ScratchFolder folder;
  for (const std::string& bytes :
       {classic_capture(), zipped(classic_capture()), classic_capture() + "cut"}) {
    const std::string file = folder.add("capture", bytes);
    EXPECT_TRUE(looks_like_trace(file));
    const LoadedTrace loaded = load_trace(file);
    EXPECT_THAT(loaded.trace.gaps, Pointwise(DoubleNear(1e-15), {2e-9, 2.0}));
    EXPECT_THAT(loaded.trace.lengths, ElementsAre(1500, 576));
    EXPECT_EQ(loaded.warnings.size(), bytes.ends_with("cut") ? 1 : 0);
  }
  const std::string next_generation = words({0x0A0D0D0A, 28, 0x1A2B3C4D, 1, ~0U, ~0U, 28}) +
                                      words({1, 20, 1, 4, 20}) + words({1, 20, 101, 64, 20}) +
                                      words({6, 36, 0, 0, 1000, 4, 314, 0, 36}) +
                                      words({6, 36, 1, 0, 3500, 4, 342, 0, 36});
  const Trace trace = read_trace(next_generation, "t").trace;
  EXPECT_THAT(trace.gaps, ElementsAre(DoubleNear(0.0025, 1e-15)));
  EXPECT_EQ(trace.opening, 314);
  EXPECT_THAT(read_trace(zipped("2\n1\n"), "t").trace.gaps, ElementsAre(2, 1));
  EXPECT_FALSE(looks_like_trace(folder.add("net", "EXP a 1 ;\nEXP b 2 ;\nEXP c 3 ;\n")));
}

}  // namespace
}  // namespace sojourn
