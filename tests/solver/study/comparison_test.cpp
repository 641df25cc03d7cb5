#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <cmath>
#include <string>
#include <utility>
#include <vector>

#include "solver/statespace/graph_cache.h"
#include "solver/study/optimize.h"
#include "tests/support/models.h"

namespace sojourn::test {
namespace {

/// Down is (1 - e^-(a + b)t) a / (a + b).
Model compared_switch(const std::string& text) {
  return model_of(R"(CONST b 3; PLACE Up 1; PLACE Off 0; EXP Fail a; EXP Mend b;
      ARC Up -> Fail -> Off -> Mend -> Up; MEASURE Down P{Off};
)" + text);
}

void expect_compared(const Estimate& estimate, double truth, double tolerance = 1e-6) {
  EXPECT_EQ(estimate.status, Estimate::Status::Converged);
  EXPECT_LE(std::abs(estimate.value - truth), estimate.error + 1e-14 * std::abs(truth));
  EXPECT_LE(estimate.error, tolerance * std::abs(estimate.value));
}

TEST(With, ReadsOtherSolutionsAndKeepsTheMeasuresInOrder) {
  const Model model = compared_switch(R"(CONST a 1;
      MEASURE Gain Down / WITH(Down, b, 2 * b + 1);
      MEASURE Rate X{Fail};
      FUNCTION at(m, p, v) with(m, p, v);
      MEASURE Both WITH(Rate, b, 4, a, 4) + Gain + at(Down, a, 3) + Mend;
      MEASURE Series SUM(k, 1, 3, WITH(Down, b, k));)");
  EXPECT_THAT(check_model(model), testing::IsEmpty());
  const Result result = analyse(model, {}).results.at(0);
  std::vector<std::string> names;
  for (const MeasureResult& measure : result.measures) names.push_back(measure.name);
  ASSERT_THAT(names, testing::ElementsAre("Down", "Gain", "Rate", "Both", "Series"));
  expect_compared(result.measures[1].estimate, 2);
  expect_compared(result.measures[2].estimate, 0.75);
  expect_compared(result.measures[3].estimate, 2 + 2 + 0.5 + 3);
  expect_compared(result.measures[4].estimate, 1 / 2.0 + 1 / 3.0 + 1 / 4.0);
  EXPECT_THAT(result.method, testing::EndsWith("compared with 5 other solutions"));
}

TEST(With, KeepsTheOtherSettingsAndLetsDependentParametersFollow) {
  const Model model = compared_switch("CONST c 1; CONST a 2 * c; MEASURE Other WITH(Down, c, 3);");
  GraphCache cache;
  for (const double b : {4.0, 6.0, 4.0}) {
    Request request;
    request.set = {{"b", b}, {"c", 9}};
    expect_compared(analyse(model, request, {}, &cache).results[0].measures[1].estimate,
                    6 / (6 + b));
  }
}

TEST(With, SharpensASmallDifferenceAtEachTime) {
  const Model model = compared_switch("CONST a 1; MEASURE Slope (WITH(Down, a, a + 1e-3) - Down);");
  Request request;
  request.times = {2, 0.5};
  const auto down = [](long double a, long double t) {
    return -std::expm1(-(a + 3) * t) * a / (a + 3);
  };
  for (const Result& result : analyse(model, request).results) {
    expect_compared(result.measures[1].estimate,
                    static_cast<double>(down(1 + 1e-3, *result.time) - down(1, *result.time)));
  }
}

TEST(With, CarriesTheErrorsOfASimulation) {
  const Model model = compared_switch("CONST a 1; MEASURE Rise WITH(Down, a, 2) - Down;");
  Request request;
  request.solve.engine = "sim";
  request.solve.tolerance = 0.05;
  const Estimate rise = analyse(model, request).results[0].measures[1].estimate;
  expect_compared(rise, 0.15, 0.05);
  EXPECT_GT(rise.error, 1e-4);
}

TEST(With, IsExactlyNoDifferenceAtThePresentValues) {
  const Model model = compared_switch(R"(CONST a 1; MEASURE Total A{Off};
      MEASURE Change Down - WITH(Down, a, 1); MEASURE None Total - WITH(Total, a, 1);)");
  const Result result = analyse(model, {}).results[0];
  expect_compared(result.measures[2].estimate, 0);
  EXPECT_EQ(result.measures[3].estimate.status, Estimate::Status::Undefined);
}

TEST(With, FailsWhereADifferenceCannotBeResolved) {
  const Model model =
      compared_switch("CONST a 1; MEASURE Slope 1e15 * (WITH(Down, a, 1 + 1e-15) - Down);");
  EXPECT_THROW(static_cast<void>(analyse(model, {})), NotConverged);
}

TEST(With, BalancesEachSolutionAndReadsTheBalancedValues) {
  // a (a + b) = 4 a, so a is 4 - b.
  const Model model = compared_switch(R"(BALANCE a 4 * Down START 2; CONST twice 2 * a;
      MEASURE Mixed twice * WITH(Down, b, 2); MEASURE Fixed WITH(Down, a, 2);)");
  const Result result = analyse(model, {}).results[0];
  ASSERT_EQ(result.measures.size(), 3U);
  expect_compared(result.measures[1].estimate, 2 * 0.5);
  expect_compared(result.measures[2].estimate, 0.4);
}

TEST(With, ServesAsTheGoalOfASearch) {
  const Model model = compared_switch(R"(CONST a 1;
      STUDY halved MINIMIZE b VARY b FROM 1 TO 20 STEP 1 WHERE Down <= 0.45 * WITH(Down, b, 3);)");
  EXPECT_THAT(check_model(model), testing::IsEmpty());
  EXPECT_THAT(optimize(model, model.studies[0], {}).best.set,
              testing::ElementsAre(Setting{"b", 8}));
}

TEST(With, GivesWayToAFunctionOfItsName) {
  const Model model = compared_switch("CONST a 1; FUNCTION with(x) 2 * x; MEASURE M WITH(Down);");
  expect_compared(analyse(model, {}).results[0].measures[1].estimate, 0.5);
}

TEST(With, NamesTheChangesUnderWhichTheModelIsFaulty) {
  const Model model = compared_switch("CONST a 1; MEASURE M WITH(Down, b, -1);");
  EXPECT_THAT([&] { static_cast<void>(analyse(model, {})); },
              testing::ThrowsMessage<ModelError>(testing::HasSubstr("with b = -1: ")));
}

TEST(With, SaysWhatIsWrongWithACall) {
  for (const auto& [text, fault] : {
           std::pair{"CONST a 1; MEASURE M WITH(Down, b);", "write WITH(measure, parameter"},
           {"CONST a 1; MEASURE M WITH(Dawn, b, 1);", "did you mean `Down`"},
           {"CONST a 1; MEASURE M WITH(P{Off}, b, 1);", "starts with the name of a MEASURE"},
           {"CONST a 1; MEASURE M WITH(Down, Up, 1);", "no parameter `Up`"},
           {"CONST a 1; MEASURE M WITH(Down, 1, 1);", "a parameter's name belongs here"},
           {"CONST a 1; MEASURE M WITH(Down, b, 1, b, 2);", "changes `b` twice"},
           {"CONST a 1; MEASURE M WITH(Down, b, Up);", "changes with the state"},
           {"CONST a 1; MEASURE M WITH(Down, b, 1 / 0);", "must be a finite number"},
           {"CONST a 1; MEASURE M WITH(M, b, b + 1);", "uses WITH itself"},
           {"CONST a 1; MEASURE M WITH(Down, b, 1) + M;", "form a cycle"},
           {"CONST a 1; MEASURE M WITH(Down, b, 1) / P{Off};", "make it a MEASURE of its own"},
           {"CONST a 1; MEASURE M E{WITH(Down, b, 1)};", "outside braces"},
           {"CONST a 1; MEASURE M SUM(k, 1, 2000, WITH(Down, b, k));", "more than 1000 values"},
           {"CONST a WITH(Down, b, 1);", "only in a measure"},
           {"BALANCE a WITH(Down, b, 1) START 1;", "a BALANCE cannot use WITH"},
           {"BALANCE a Down START 1; CONST c a; MEASURE M WITH(Down, b, c);", "on no BALANCE"},
       }) {
    SCOPED_TRACE(text);
    const Model model = compared_switch(text);
    const std::vector<Diagnostic> problems = check_model(model);
    ASSERT_FALSE(problems.empty());
    EXPECT_THAT(problems[0].message, testing::HasSubstr(fault));
    EXPECT_EQ(problems[0].where.line, 3);
    EXPECT_THROW(static_cast<void>(analyse(model, {})), ModelError);
  }
}

}  // namespace
}  // namespace sojourn::test
