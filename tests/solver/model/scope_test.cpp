#include "solver/model/scope.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <array>

#include "importers/formats.h"
#include "tests/importers/fault.h"

namespace sojourn {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

/// `n` is the first slot, and the state `On` is active while the second is 2.
StateNames state_names() {
  return {{"n", {0, {}, {}}}, {"On", {1, 2, {}}}};
}

double value(const std::string& definitions, const std::string& formula) {
  const Model model = read_model(definitions, "m").model;
  return Scope(model, {}, state_names())
      .compile(Formula(formula))(std::array<std::int32_t, 2>{3, 2});
}

std::vector<Term> terms_of(const std::string& text) {
  const Model model = read_model(text, "m").model;
  const Scope scope(model, {}, state_names());
  std::vector<Term> terms;
  for (const Definition& measure : model.measures) static_cast<void>(scope.measure(measure, terms));
  return terms;
}

std::string fault(const std::string& text) {
  return fault_of([&] { terms_of(text); });
}

TEST(Scope, WhatDependsOnAnOverriddenParameterFollows) {
  const Model model = read_model("CONST b 2 * a; CONST a 1;", "m").model;
  EXPECT_THAT(Scope(model, {{"a", 5}}, {}).parameters(),
              ElementsAre(Setting{"b", 10}, Setting{"a", 5}));
  EXPECT_THROW(Scope(model, {{"c", 5}}, {}), UsageError);
}

TEST(Scope, ResolvesStatesRatesAndFunctions) {
  EXPECT_EQ(value("", "n + On"), 4);
  EXPECT_EQ(value("EXP Serve 2 * n;", "Serve"), 6);
  EXPECT_EQ(value("FUNCTION f(n, x) n - x; FUNCTION g(x) F(x, n);", "g(10)"), 7);
  EXPECT_EQ(
      value("",
            "min{n, 2, 5} + MAX(n, 1) + abs(-1) + Floor(1.5) + ceil(1.5) + sqrt(4) + log(exp(0))"),
      11);
  EXPECT_EQ(value("", "IF(n > 3, 1 / (n - 3), 9)"), 9);
}

TEST(Scope, MeasuresShareTheirTerms) {
  EXPECT_EQ(terms_of("EXP e 1; MEASURE a E{n} / X{e}; MEASURE b a + E{n} + T{On};").size(), 3);
}

TEST(Scope, FaultsSayWhereAndHowToMend) {
  EXPECT_THAT(fault("CONST a b; CONST b a;"), HasSubstr("cycle"));
  EXPECT_THAT(fault("FUNCTION f(x) f(x); MEASURE m f(1);"), HasSubstr("cycle"));
  EXPECT_THAT(fault("CONST a 1;\nCONST a 2;"), HasSubstr("m:2:1: `a` is defined twice"));
  EXPECT_THAT(fault("CONST a n;"), HasSubstr("changes with the state"));
  EXPECT_THAT(fault("CONST a 1 / 0;"), HasSubstr("not a finite number"));
  EXPECT_THAT(fault("CONST rate 1; MEASURE m E{rat};"),
              HasSubstr("m:1:27: unknown name `rat`; did you mean `rate`?"));
  EXPECT_THAT(fault("MEASURE m n;"), HasSubstr("`E{n}`"));
  EXPECT_THAT(fault("MEASURE m E{E{n}};"), HasSubstr("not inside"));
  EXPECT_THAT(fault("MEASURE m ABS(1, 2);"), HasSubstr("takes 1 argument"));
}

TEST(Scope, AWholeNumberAllowsForRounding) {
  EXPECT_EQ(whole_number(0.1 * 3 * 10), 3);
  EXPECT_EQ(whole_number(2.5), std::nullopt);
  EXPECT_EQ(whole_number(3e9), std::nullopt);
}

}  // namespace
}  // namespace sojourn
