#include <gmock/gmock.h>

#include "importers/formats.h"
#include "importers/nets/density.h"
#include "importers/nets/terms.h"
#include "importers/nets/translator.h"
#include "importers/nets/writers.h"
#include "solver/model/scope.h"
#include "tests/importers/fault.h"
#include "tests/importers/scratch_folder.h"

namespace sojourn::nets {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::Not;
using Use = Translator::Use;

std::string path_of(const std::string& name) {
  return SOJOURN_SOURCE_DIR "/tests/importers/samples/nets/" + name;
}

/// A sample, with the first `from` in it replaced.
LoadedModel sample(const std::string& name, const std::string& from = {},
                   const std::string& to = {}) {
  std::string text = read_file(path_of(name));
  return read_model(text.replace(text.find(from), from.size(), to), path_of(name));
}

std::string refusal(const std::string& name, const std::string& from, const std::string& to) {
  return fault_of([&] { sample(name, from, to); });
}

std::string joined(const std::vector<Diagnostic>& warnings) {
  std::string text;
  for (const Diagnostic& warning : warnings) text += warning.message + "\n";
  return text;
}

void expect_lines(const LoadedModel& loaded, const std::vector<std::string>& lines) {
  const std::string text = write_model(loaded.model);
  for (const std::string& line : lines) EXPECT_THAT(text, HasSubstr("\n" + line));
}

class Dialects : public testing::Test {
 protected:
  Dialects() {
    vocabulary_.places = {{"P", "P"}, {"Q", "Q"}};
    vocabulary_.transitions = {{"T", "T"}};
    vocabulary_.parameters = {{"n", "n"}, {"r", "r"}};
    vocabulary_.integers = {"n"};
    vocabulary_.varying = {"P", "Q"};
  }

  std::string ours(Dialect dialect, const std::string& text, Use use = Use::Real) {
    return spelt(Translator(dialect, vocabulary_, remarks_).translate(Formula(text), use));
  }
  std::string measure(Dialect dialect, const std::string& text) {
    return spelt(Translator(dialect, vocabulary_, remarks_).measure("M", Formula(text)));
  }
  std::string delay(const std::string& text) {
    return spelt(delay_of(Translator(Dialect::GreatSpn, vocabulary_, remarks_)
                              .translate(Formula(text), Use::Density))
                     .value);
  }

 private:
  Vocabulary vocabulary_;
  Remarks remarks_;
};

TEST_F(Dialects, KeepTheirPrecedenceAndChoices) {
  using enum Dialect;
  EXPECT_EQ(ours(GreatSpn, "1 - (2 - #P) * -Pow[r, 2]"), "1 - (2 - P) * -(r ^ 2)");
  EXPECT_EQ(ours(GreatSpn, "!#P == 1 -> #Q > 0 || False"), "NOT (NOT (P == 1)) OR (Q > 0 OR 0)");
  EXPECT_EQ(ours(GreatSpn, "when #P==1 : 2; when #Q==1 : 3; ever r;"),
            "IF(P == 1, 2, IF(Q == 1, 3, r))");
  EXPECT_EQ(ours(TimeNet, "IF (#P = 0): 1 ELSE 1/5"), "IF(P == 0, 1, 1 / 5)");
  EXPECT_EQ(ours(Oris, "max(1-P*0.1^Q,0.0000001)"), "MAX(1 - P * 0.1 ^ Q, 1e-07)");
  EXPECT_EQ(ours(Pipe, "#(P,Default)*2"), "P * 2");
}

TEST_F(Dialects, DivideAsTheirToolsDo) {
  using enum Dialect;
  EXPECT_EQ(ours(GreatSpn, "n/2"), "n / 2");
  EXPECT_EQ(ours(GreatSpn, "n/2", Use::Count), "FLOOR(n / 2)");
  EXPECT_EQ(ours(GreatSpn, "#P/2 == 1"), "FLOOR(P / 2) == 1");
  EXPECT_EQ(ours(GreatSpn, "#P/2.0 == 1"), "P / 2 == 1");
  EXPECT_EQ(ours(GreatSpn, "(#P-3)/2", Use::Count), "(P - 3 - (P - 3) % 2) / 2");
  EXPECT_EQ(ours(TimeNet, "#P/2 = 1"), "P / 2 == 1");
  EXPECT_EQ(ours(Pipe, "#(P)/2", Use::Count), "FLOOR(P / 2)");
}

TEST_F(Dialects, GiveMeasures) {
  using enum Dialect;
  EXPECT_EQ(measure(GreatSpn, "E{#P / 2 / #Q > 0}"), "E{IF(Q > 0, FLOOR(P / 2), 0)}");
  EXPECT_EQ(measure(TimeNet, "P{#P > 0 IF #Q = 0}"), "P{P > 0 AND Q == 0} / P{Q == 0}");
  EXPECT_EQ(measure(TimeNet, "#P / #T"), "E{P} / X{T}");
  EXPECT_EQ(measure(TimeNet, "r * (#P > 0) * #Q"), "E{r * (P > 0) * Q}");
}

TEST_F(Dialects, GiveDistributions) {
  EXPECT_EQ(delay("Erlang[r, 4]"), "erlang(4, r)");
  EXPECT_EQ(delay("Pareto[0.01, 2]"), "pareto(2, 0.01)");
  EXPECT_EQ(delay("Triangular[1, 3]"), "triangular(1, 2, 3)");
  EXPECT_EQ(delay("Triangular[r, 2 * r]"), "triangular(r, (r + 2 * r) / 2, 2 * r)");
  EXPECT_EQ(delay("0.3 * I[3] + 0.7 * I[n]"), "discrete(0.3, 3, 0.7, n)");
  EXPECT_EQ(delay("TruncatedExp[2, 3]"), "expolynomial(2, 0, 2, 0, 3, EXP(-6), 0, 0, 3, 3)");
  EXPECT_EQ(delay("(1 - x) * e^(-2 x) * R[0, 1] / 4"),
            "expolynomial(0.25, 0, 2, 0, 1, -0.25, 1, 2, 0, 1)");
  EXPECT_THAT(fault_of([&] { delay("Sqrt[x]"); }), HasSubstr("lacks this density"));
}

TEST_F(Dialects, NameWhatTheyCannotTranslate) {
  const auto fault = [&](const std::string& text) {
    return fault_of([&] { ours(Dialect::GreatSpn, text); });
  };
  EXPECT_THAT(fault("FN:rate(3)"), HasSubstr("external code"));
  EXPECT_THAT(fault("<a> + <b>"), HasSubstr("coloured"));
  EXPECT_THAT(fault("Sin[1]"), HasSubstr("`Sin`"));
  EXPECT_THAT(fault("#R"), HasSubstr("no place `R`"));
  EXPECT_THAT(fault(std::string(5000, '(')), HasSubstr("nested more than 100"));
}

TEST(ForeignNets, GreatSpnProject) {
  const LoadedModel loaded = sample("shop.PNPRO");
  expect_lines(
      loaded,
      {"CONST N 3;", "EXP fail lambda SERVERS INF;", "EXP scrap lambda / 2;", "DET mend 2.5;",
       "IMM take 1 GUARD Bench == 0 AND 1;", "ARC scrap -> Up TIMES MAX(1, FLOOR(Down / 2));",
       "MEASURE Measure1 2 * P{Up == 0} + X{mend};", "MEASURE Waiting E{IF(Bench > 0, Down, 0)};",
       "AT Up (60, 140)", "AT take (300, 220) ROTATE 90", "BEND mend -> Up (60, 300);",
       "NOTE \"Machines & one bench, für alle\" (40, 360);"});
  EXPECT_THAT(joined(loaded.problems),
              AllOf(HasSubstr("2 nets"), HasSubstr("`N` is a template"),
                    HasSubstr("for `scrap`, the rate is a formula"), HasSubstr("CTL")));
  EXPECT_TRUE(load_model(path_of("shop.PNPRO"), {{}, "Open"}).model.parameters.at(0).value.empty());
  EXPECT_THAT(refusal("shop.PNPRO", "name=\"Down\"", "name=\"Down\" domain=\"C\""),
              AllOf(HasSubstr(":6"), HasSubstr("coloured")));
  EXPECT_THAT(refusal("shop.PNPRO", "type=\"GEN\"", "type=\"CONT\""), HasSubstr("fluid"));
}

TEST(ForeignNets, GreatSpnNetAndDefinitions) {
  const LoadedModel loaded = sample("shop.net");
  expect_lines(
      loaded,
      {"PLACE Up N;", "EXP fail lambda SERVERS INF;", "DET mend 2.5;", "ARC Bench -o take;",
       "EXP scrap IF(Bench == 1 AND NOT (Up > 0), lambda, 0.5);", "ARC Down -> scrap TIMES N;",
       "MEASURE Idle P{Bench == 0 OR Up != N};", "BEND Down -> scrap (300, 36) (240, 36);"});
  EXPECT_TRUE(loaded.model.parameters.at(1).value.empty());
  const ScratchFolder folder;
  EXPECT_THAT(
      fault_of([&] { load_model(folder.add("alone.net", read_file(path_of("shop.net")))); }),
      HasSubstr(".def"));
  EXPECT_THAT(refusal("shop.net", "f 1 3", "f 1 300000"), HasSubstr("ends long before"));
}

TEST(ForeignNets, TimeNet) {
  const LoadedModel loaded = sample("shop-timenet.xml");
  expect_lines(loaded, {"FUNCTION load() Down + Bench;", "EXP fail 1 / (life + 1) SERVERS INF;",
                        "EXP scrap 1 / IF(load > 1, 2, 4);", "DET mend 2.5 RESUME;",
                        "GEN look uniform(0, 1);", "ARC Down -o mend TIMES N - 1;",
                        "MEASURE Later P{Up >= 1} + 2 * E{Down} + X{mend};"});
  EXPECT_THAT(joined(loaded.problems),
              AllOf(HasSubstr("`Stale` is left out"), HasSubstr("one server")));
  EXPECT_THAT(refusal("shop-timenet.xml", "\"eDSPN\"", "\"SCPN\""), HasSubstr("coloured"));
}

TEST(ForeignNets, TimeNetText) {
  expect_lines(sample("shop.TN"),
               {"EXP fail 1 / life SERVERS INF;", "DET mend IF(Down > 1, 2, 3) RESUME;",
                "IMM swap 1 GUARD Down == 3;", "MEASURE Working P{Up >= 1};"});
  EXPECT_THAT(refusal("shop.TN", "DET_DELAY mend", "FUNCTION swap"),
              HasSubstr("`<MD>` is missing"));
  EXPECT_EQ(sample("shop.TN", "PLACE Up 3", "PLACE\u00A0Up\u00A03").model, sample("shop.TN").model);
  EXPECT_THAT(refusal("shop.TN", "PLACE Down", "-- "), HasSubstr("announces"));
}

TEST(ForeignNets, Pipe) {
  const LoadedModel loaded = sample("shop-pipe.xml");
  EXPECT_EQ(loaded.format, "PIPE");
  expect_lines(loaded, {"EXP fail lambda GUARD \"In repair\" + 1 <= 2 SERVERS INF;",
                        "EXP mend \"In repair\" / 2;",
                        "ARC \"In repair\" -> mend TIMES FLOOR((\"In repair\" + 1) / 2);",
                        "ARC Up -o mend TIMES 3;"});
  expect_lines(sample("shop-pipe.xml", " type=\"P/T net\"", ""), {"ARC Up -o mend;"});
  EXPECT_THAT(refusal("shop-pipe.xml", "Default,3", "Default,3,Red,1"), HasSubstr("coloured"));
}

TEST(ForeignNets, Oris) {
  expect_lines(
      sample("shop.xpn"),
      {"EXP fail 0.25 * Up RESET look, poke WHEN NOT (Up - 1 > 0 AND NOT (Down == 2));",
       "DET mend 2.5 WEIGHT 3 RANK 1 SET Up := Up + MAX(Down, 0), Down := 0",
       "GEN poke erlang(2, 5) GUARD Up > 0 AND NOT (Down == 2) RESET mend WHEN Down - 1 < 1;",
       "GEN look expolynomial(2, 2, 0, 0, 1, 4, 0, 3, 1, INF)", "ARC Down -o look;",
       "BEND mend -> Up (100, 200);"});
  EXPECT_THAT(refusal("shop.xpn", "from=\"j1\" to=\"p1\"", "from=\"j1\" to=\"j1\""),
              HasSubstr("joint"));
}

TEST(ForeignNets, PnmlWithPagesAndAnnotations) {
  const LoadedModel loaded = sample("shop.pnml");
  expect_lines(loaded, {"EXP fail 1 / 4;", "GEN Up_2 uniform(1, 3);", "EXP t3 1;",
                        "ARC \"Kaputt für heute\" -> Up_2 TIMES 2;", "ARC Up -> t3;\nARC t3 -> Up;",
                        "ARC \"Kaputt für heute\" -> t3 TIMES \"Kaputt für heute\";"});
  EXPECT_GT(loaded.model.events.at(1).placement.value().centre.y, 200);
  EXPECT_THAT(joined(loaded.problems),
              AllOf(HasSubstr("as in ProM"), HasSubstr("for `t3`, the file gives no timing")));
  expect_lines(sample("shop.pnml", "\"0.1\"", "\"0.2\""), {"EXP fail 4;"});
  EXPECT_THAT(refusal("shop.pnml", "UNIFORM", "BETA"), HasSubstr("BETA"));
  EXPECT_THAT(refusal("shop.pnml", "ref=\"p2\"", "ref=\"r2\""), HasSubstr("refers to itself"));
  EXPECT_THAT(refusal("shop.pnml", "ptnet", "symmetricnet"), HasSubstr("coloured"));
}

TEST(NetWriters, PnmlHoldsEvenAnUnfinishedNetExactly) {
  const std::string text =
      "FORMAT 1;\n# <kept> & \"whole\"\nCONST K ``;\nPLACE `a\\n]]>` K;\nPLACE b 1;\nDET t `1 +` "
      "RESUME;\n"
      "ARC b -o t;\nARC t -> nowhere;\nAT b (0.1, -7);\n";
  const LoadedModel back = read_model(write_pnml(read_model(text, "a.sjn").model).text, "a.pnml");
  EXPECT_EQ(write_model(back.model), text);
  EXPECT_EQ(joined(back.problems), "");
}

TEST(NetWriters, PnmlThatAnotherToolChangedKeepsTheChangeAndTheTiming) {
  std::string text =
      write_pnml(
          read_model("CONST K 2; PLACE a K; PLACE b K + 3; DET t K; ARC a -> t -> b TIMES K;",
                     "a.sjn")
              .model)
          .text;
  text.replace(text.find("<text>5<"), 8, "<text>6<");
  const LoadedModel back = read_model(text, "a.pnml");
  expect_lines(back, {"CONST K 2;", "PLACE a K;", "PLACE b 6;", "DET t K;", "ARC a -> t TIMES K;"});
  EXPECT_THAT(joined(back.problems),
              AllOf(HasSubstr("another tool has changed"), Not(HasSubstr("no timing"))));
}

TEST(NetWriters, WriteSumsAndTheirKinOut) {
  const Model net = read_model(
                        "CONST N 3; CONST load 2; PLACE Q 4; FUNCTION f(k) SUM(i, -1, k, i * Q); "
                        "EXP T f(N) + BINOMIAL(Q, 2) + ERLANGB(N - 2, load); ARC Q -> T;",
                        "a.sjn")
                        .model;
  const Written written = write_pnpro(net);
  EXPECT_THAT(joined(written.warnings), AllOf(HasSubstr("`SUM` is written out"),
                                              HasSubstr("`ERLANGB` is"), Not(HasSubstr("lacks"))));
  const Model back = read_model(written.text, "a.pnpro").model;
  const Program rate =
      Scope(back, {{"load", 3}}, {{"Q", {0, {}, {}}}}).compile(back.events.at(0).value);
  EXPECT_DOUBLE_EQ(rate(std::vector<std::int32_t>{4}), 5 * 4 + 6 + 0.75);

  const Model varying = read_model("PLACE Q 4; EXP T SUM(i, 1, Q, i);", "a.sjn").model;
  EXPECT_THAT(fault_of([&] { write_timenet(varying); }), HasSubstr("depend on the state"));
}

TEST(NetWriters, WarnOfWhatTheTargetCannotHold) {
  const Model net = read_model(
                        "PLACE \"a b\" 1; DET E 1 SET \"a b\" := 0 RESUME SERVERS 2; GEN g "
                        "lognormal(0, 1); ARC \"a b\" -> E; MEASURE M T{\"a b\" == 0};",
                        "a.sjn")
                        .model;
  const auto common =
      AllOf(HasSubstr("cannot hold SET"), HasSubstr("several clocks"), HasSubstr("`a_b`"),
            HasSubstr("lacks `lognormal`"), HasSubstr("for `M`, the measure is left out"));
  EXPECT_THAT(joined(write_pnpro(net).warnings), AllOf(common, HasSubstr("RESUME")));
  EXPECT_THAT(joined(write_timenet(net).warnings), AllOf(common, Not(HasSubstr("RESUME"))));
  Model diagram;
  diagram.chart.emplace();
  for (const NetWriter& writer : kNetWriters) EXPECT_THROW(writer.write(diagram), UsageError);
}

}  // namespace
}  // namespace sojourn::nets
