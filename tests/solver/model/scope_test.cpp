#include "solver/model/scope.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <array>
#include <cmath>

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

TEST(Derived, SumsAndProductsRunOverWholeRanges) {
  EXPECT_EQ(value("CONST N 100;", "SUM(i, 1, N, i^2)"), 100 * 101 * 201 / 6);
  EXPECT_EQ(value("", "product(i, 1, 10, i)"), 3628800);
  EXPECT_EQ(value("", "SUM(i, -3, -2, i^2)"), 13);
  EXPECT_EQ(value("", "SUM(i, 1, 0, i) + 10 * PRODUCT(i, 1, 0, i)"), 10);
  EXPECT_EQ(value("", "SUM(i, 0, 9, IF(i <= n, i, 0))"), 6);
  EXPECT_EQ(value("", "SUM(i, 1, 10000, n)"), 30000);
  EXPECT_EQ(value("", "SUM(i, 2147483647, 2147483647, i)"), 2147483647);
}

TEST(Derived, AnIndexHoldsOnlyInItsOwnBody) {
  EXPECT_EQ(value("", "SUM(i, 1, 4, SUM(j, 1, i, j))"), 20);
  EXPECT_EQ(value("", "SUM(i, 1, 4, SUM(i, 1, i, i))"), 20);
  EXPECT_EQ(value("CONST i 4;", "SUM(i, 1, i, i) + i"), 14);
  EXPECT_EQ(value("", "SUM(n, 1, 2, n) + n"), 6);
  EXPECT_EQ(value("CONST i 10; FUNCTION f(x) x * i;", "SUM(i, 1, 2, f(i))"), 30);
  EXPECT_EQ(value("CONST i 10; FUNCTION f(x, k) SUM(i, 1, k, x * i);", "f(i, 2)"), 30);
  EXPECT_EQ(value("FUNCTION f(k) SUM(i, 1, k, i);", "SUM(i, 1, 3, f(i))"), 10);
}

TEST(Derived, ASumMayStandAroundTermsOrInsideThem) {
  EXPECT_EQ(terms_of("MEASURE m SUM(k, 0, 4, k * P{n == k}) + P{n == 2};").size(), 5);
  EXPECT_EQ(terms_of("MEASURE m E{SUM(k, 0, 4, n > k)};").size(), 1);
}

TEST(Derived, RoundsHalvesUp) {
  EXPECT_EQ(value("", "ROUND(n / 2)"), 2);
  EXPECT_EQ(value("", "ROUND(-2.5)"), -2);
  EXPECT_EQ(value("", "ROUND(2.49)"), 2);
}

TEST(Derived, BinomialCoefficientsAreExact) {
  EXPECT_EQ(value("", "BINOMIAL(50, 25)"), 126410606437752);
  EXPECT_EQ(value("", "SUM(k, -1, 5, BINOMIAL(n, k))"), 8);
  EXPECT_NEAR(value("", "SUM(k, 0, 400, BINOMIAL(400, k) * (n / 4)^k * (1 / 4)^(400 - k))"), 1,
              1e-12);
  EXPECT_NEAR(value("", "LOG(BINOMIAL(1000, 500))"), std::lgamma(1001) - 2 * std::lgamma(501),
              1e-10);
}

TEST(Derived, ErlangsLossFormulaMatchesItsDefinition) {
  for (const auto& [servers, load] : {std::pair{0, 3}, {1, 3}, {19, 12}, {500, 480}}) {
    long double term = 1;
    long double sum = 1;
    for (int k = 1; k <= servers; ++k) sum += term *= static_cast<long double>(load) / k;
    const std::string call =
        "ERLANGB(" + std::to_string(servers) + ", n * " + std::to_string(load / 3) + ")";
    EXPECT_NEAR(value("", call) / static_cast<double>(term / sum), 1, 1e-13) << call;
  }
  EXPECT_EQ(value("", "ERLANGB(5, 0)"), 0);
  EXPECT_EQ(value("", "ERLANGB(500, 1e-3)"), 0);
  EXPECT_TRUE(std::isnan(value("", "ERLANGB(5, -1)")));
}

TEST(Derived, TheModelsOwnNamesComeFirst) {
  EXPECT_EQ(value("FUNCTION Round(x) 7; FUNCTION sum(a, b) a + b;", "ROUND(1) + SUM(1, 2)"), 10);
  EXPECT_EQ(
      value("FUNCTION product(a, b, c, d) a * b * c * d;", "SUM(i, 2, 2, PRODUCT(i, i, i, i))"),
      16);
  EXPECT_EQ(value("CONST Sum 2;", "SUM(i, 1, Sum, Sum)"), 4);
}

TEST(Derived, FaultsSayHowToMend) {
  for (const auto& [formula, message] : {
           std::pair{"SUM(1, 2)",
                     "m:1:11: `SUM` takes 4 arguments, not 2, as in SUM(i, 1, N, i^2)"},
           {"ROUND()", "takes 1 argument, not 0"},
           {"SUM(1, 2, 3, 4)", "starts with a name for its index"},
           {"SUM{i, 1, 2, i}", "takes round brackets"},
           {"SUN(i, 1, 2, i)", "did you mean `SUM`"},
           {"SUM(i, 1, 2, i) + i", "unknown name `i`"},
           {"E{SUM(i, 1, n, i)}", "take a fixed range, and leave terms out with IF"},
           {"SUM(i, 1, E{n}, i)", "depend on the state"},
           {"SUM(i, 1, 2.5, i)", "whole number within 2147483647 for its range, not 2.5"},
           {"SUM(i, 1, 0 / 0, i)", "whole number"},
           {"SUM(i, 0, 10000, i)", "at most 10000 terms, not 10001"},
           {"SUM(i, -2e9, 2e9, i)", "at most 10000 terms"},
           {"SUM(i, 1, 9999, SUM(j, 1, 9999, 1))", "more than 200000 parts"},
           {"E{BINOMIAL(9, n)}", "its k depend on the state"},
           {"BINOMIAL(2000, 501)", "at most 500"},
           {"ERLANGB(-1, 1)", "0 to 500 servers"},
           {"ERLANGB(501, 1)", "0 to 500 servers"},
       }) {
    EXPECT_THAT(fault(std::string("MEASURE m ") + formula + ";"), HasSubstr(message));
  }
  EXPECT_THAT(fault("FUNCTION f(k) SUM(i, 1, k, f(i)); MEASURE m f(2);"), HasSubstr("cycle"));
}

TEST(Scope, AWholeNumberAllowsForRounding) {
  EXPECT_EQ(whole_number(0.1 * 3 * 10), 3);
  EXPECT_EQ(whole_number(2.5), std::nullopt);
  EXPECT_EQ(whole_number(3e9), std::nullopt);
}

}  // namespace
}  // namespace sojourn
