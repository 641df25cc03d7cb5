#include "solver/model/renaming.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "importers/formats.h"

namespace sojourn {
namespace {

using Kind = Symbol::Kind;
using testing::ElementsAre;
using testing::HasSubstr;

Model parsed(const std::string& text) {
  return read_model(text, "net.sjn").model;
}

/// The file's text after the rename, or why there was none.
std::string renamed(const std::string& text, Symbol symbol, const std::string& name) {
  Model model = parsed("FORMAT 1; " + text);
  const std::string fault = rename_symbol(model, symbol, name);
  if (fault.empty()) return write_model(model).substr(10);
  EXPECT_EQ(model, parsed(text));
  return fault;
}

TEST(Renaming, FollowsArcsClausesAndMeasures) {
  EXPECT_EQ(renamed("PLACE Q 0; EXP T Q GUARD Q<Q2 SERVERS Q; ARC Q -> T -> Q TIMES Q; "
                    "MEASURE M E{Q} + P{Q>1}; AT Q (1, 2);",
                    {Kind::Place, 0}, "R"),
            "PLACE R 0; EXP T R GUARD R<Q2 SERVERS R; ARC R -> T -> R TIMES R; "
            "MEASURE M E{R} + P{R>1}; AT R (1, 2);");
}

TEST(Renaming, LeavesKeywordsAndShadowingArguments) {
  EXPECT_EQ(renamed("PLACE E 0; FUNCTION f(E) E; FUNCTION g(x) E + x; MEASURE M E{f(E)};",
                    {Kind::Place, 0}, "Q"),
            "PLACE Q 0; FUNCTION f(E) E; FUNCTION g(x) Q + x; MEASURE M E{f(Q)};");
  EXPECT_EQ(renamed("CONST INF 1; EXP T INF SERVERS INF;", {Kind::Parameter, 0}, "a"),
            "CONST a 1; EXP T a SERVERS INF;");
  EXPECT_EQ(
      renamed("FUNCTION erlang() 2; GEN T erlang(ERLANG(), erlang);", {Kind::Function, 0}, "k"),
      "FUNCTION k() 2; GEN T erlang(k(), k);");
}

TEST(Renaming, LeavesAnIndexAndIsNotCaughtByOne) {
  EXPECT_EQ(
      renamed("CONST i 3; CONST s SUM(i, MIN(1, i), i, MAX(i, 2)) + i;", {Kind::Parameter, 0}, "n"),
      "CONST n 3; CONST s SUM(i, MIN(1, n), n, MAX(i, 2)) + n;");
  EXPECT_THAT(renamed("CONST a 3; CONST s SUM(i, 1, 2, a);", {Kind::Parameter, 0}, "i"),
              HasSubstr("means something else"));
  EXPECT_THAT(renamed("FUNCTION f(x) x; CONST s ROUND(1);", {Kind::Function, 0}, "round"),
              HasSubstr("built-in"));
  EXPECT_EQ(renamed("CONST i 3; FUNCTION sum(a, b, c, d) a; CONST s SUM(i, i, i, i);",
                    {Kind::Parameter, 0}, "n"),
            "CONST n 3; FUNCTION sum(a, b, c, d) a; CONST s SUM(n, n, n, n);");
}

TEST(Renaming, QuotesNamesThatNeedIt) {
  EXPECT_EQ(renamed("CONST a 1; CONST b a+\"a\";", {Kind::Parameter, 0}, "not"),
            "CONST \"not\" 1; CONST b \"not\"+\"not\";");
  EXPECT_EQ(renamed("CONST \"a b\" 1; CONST c NOT\"a b\"AND 1;", {Kind::Parameter, 0}, "x"),
            "CONST x 1; CONST c NOT x AND 1;");
}

TEST(Renaming, ReachesIntoUnfinishedFormulas) {
  EXPECT_EQ(renamed("CONST a 1; EXP T `(a + ) a *`;", {Kind::Parameter, 0}, "b"),
            "CONST b 1; EXP T `(b + ) b *`;");
}

TEST(Renaming, TellsAMeasureFromItsNamesake) {
  const std::string text = "PLACE Q 0; MEASURE Q E{Q}; MEASURE M Q + E{Q};";
  EXPECT_EQ(renamed(text, {Kind::Place, 0}, "R"), "PLACE R 0; MEASURE Q E{R}; MEASURE M Q + E{R};");
  EXPECT_EQ(renamed(text, {Kind::Measure, 0}, "L"),
            "PLACE Q 0; MEASURE L E{Q}; MEASURE M L + E{Q};");
  EXPECT_EQ(renamed("CONST T 1; EXP T 2; MEASURE M T * X{T};", {Kind::Event, 0}, "U"),
            "CONST T 1; EXP U 2; MEASURE M T * X{U};");
}

TEST(Renaming, RefusesToChangeAMeaning) {
  EXPECT_THAT(renamed("CONST a 1; PLACE Q 0;", {Kind::Place, 0}, "a"), HasSubstr("taken"));
  EXPECT_THAT(renamed("CONST a 1;", {Kind::Parameter, 0}, ""), HasSubstr("empty"));
  EXPECT_THAT(renamed("CONST a 1; FUNCTION f(x) a * x;", {Kind::Parameter, 0}, "x"),
              HasSubstr("something else in the function `f`"));
  EXPECT_THAT(renamed("CONST a 1; MEASURE L 2; MEASURE M a;", {Kind::Measure, 0}, "a"),
              HasSubstr("something else in the measure `M`"));
  EXPECT_THAT(renamed("CONST a 1; MEASURE a 2; FUNCTION f() a;", {Kind::Measure, 0}, "b"),
              HasSubstr("may or may not"));
}

TEST(Renaming, RefusesWhatADiagramUses) {
  Model model = parsed("CONST K 1; EXP go 1;");
  model.chart = parsed("@startuml\n[*] --> A\nA --> B : go [K > 0]\n@enduml\n").chart;
  EXPECT_THAT(rename_symbol(model, {Kind::Parameter, 0}, "N"), HasSubstr("the diagram uses `K`"));
  EXPECT_THAT(rename_symbol(model, {Kind::Event, 0}, "run"), HasSubstr("the diagram uses `go`"));
}

TEST(Renaming, TheSecondOfTwoNamesakesTakesNothingAlong) {
  EXPECT_EQ(renamed("PLACE Q 0; PLACE Q 1; EXP T Q; ARC Q -> T;", {Kind::Place, 1}, "R"),
            "PLACE Q 0; PLACE R 1; EXP T Q; ARC Q -> T;");
}

TEST(References, NameEachFormulaThatUsesASymbol) {
  const Model model = parsed("PLACE Q 0; EXP T 1 GUARD Q; FUNCTION f(Q) Q; MEASURE L E{Q};");
  EXPECT_THAT(references_to(model, {{Kind::Place, 0}}),
              ElementsAre("the guard of `T`", "the measure `L`"));
}

}  // namespace
}  // namespace sojourn
