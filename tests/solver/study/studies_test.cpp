#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <cmath>
#include <random>

#include "solver/study/codec.h"
#include "solver/study/optimize.h"
#include "solver/study/sliders.h"
#include "solver/study/study_memory.h"
#include "tests/support/models.h"

namespace sojourn::test {
namespace {

using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;

/// Down is a / (a + b).
constexpr auto kSwitch = R"(CONST b 3; PLACE Up 1; PLACE Off 0; EXP Fail a; EXP Mend b;
    ARC Up -> Fail -> Off -> Mend -> Up; MEASURE Down P{Off};)";

constexpr auto kQueue = R"(CONST lambda 0.8; CONST mu 1; CONST K 10; PLACE Queue 0;
    EXP Arrive lambda GUARD Queue < K; EXP Serve mu; ARC Arrive -> Queue -> Serve;
    MEASURE Length E{Queue}; MEASURE Full P{Queue == K};)";

double full(double load, double capacity) {
  return (1 - load) * std::pow(load, capacity) / (1 - std::pow(load, capacity + 1));
}

Model switch_with(const std::string& text) {
  return model_of(kSwitch + text);
}

Model queue_with(const std::string& text) {
  return model_of(kQueue + text);
}

void expect_honest(const Estimate& estimate, double truth) {
  EXPECT_EQ(estimate.status, Estimate::Status::Converged);
  EXPECT_LE(std::abs(estimate.value - truth), estimate.error + 1e-14 * std::abs(truth));
  EXPECT_LE(estimate.error, 1e-6 * std::abs(truth));
}

std::string failure_of(const Model& model) {
  try {
    static_cast<void>(analyse(model, {}));
  } catch (const LimitError& error) {
    return error.what();
  }
  return {};
}

TEST(Balance, FindsSlowSteepAndOscillatingFixedPoints) {
  // Each has the solution a = 1, where Down is 1/4.
  for (const char* formula : {"a + 0.001 * (0.25 - Down)", "1 + 40 * (0.25 - Down)", "0.25 / Down",
                              "EXP(30 * (0.25 - Down))", "SQRT(4 * Down)"}) {
    for (const char* start : {"0.2", "5"}) {
      SCOPED_TRACE(std::string(formula) + " from " + start);
      const Result result =
          analyse(switch_with(std::string("BALANCE a ") + formula + " START " + start + ";"), {})
              .results[0];
      expect_honest(result.balances.at(0).estimate, 1);
      expect_honest(result.measures.at(0).estimate, 0.25);
    }
  }
}

TEST(Balance, FindsRandomCoupledFixedPoints) {
  std::mt19937 random(5);
  std::uniform_real_distribution<double> weight(-1.5, 0.45);
  for (int round = 0; round < 20; ++round) {
    const auto formula = [&](const char* value) {
      return std::string(value) + " * EXP(" + std::to_string(weight(random)) +
             " * LOG(4 * Down) + " + std::to_string(weight(random) / 3) + " * LOG(c / 2) + " +
             std::to_string(weight(random) / 3) + " * LOG(d * 1000))";
    };
    const std::string text = "BALANCE a " + formula("1") + " START 2; BALANCE c " + formula("2") +
                             " START 1; BALANCE d " + formula("0.001") + " START 0.003;";
    SCOPED_TRACE(text);
    const Result result = analyse(switch_with(text), {}).results[0];
    expect_honest(result.measures[0].estimate, 0.25);
    expect_honest(result.balances.at(2).estimate, 0.001);
  }
}

TEST(Balance, TakesTheStableSolutionThatIterationReaches) {
  // The solutions are 1, 2 and 3, of which 2 repels.
  for (const auto& [start, solution] : {std::pair{"1.9", 1}, std::pair{"2.1", 3}}) {
    const Model model = switch_with(
        std::string("BALANCE a a - 0.1 * (a - 1) * (a - 2) * (a - 3) START ") + start + ";");
    expect_honest(analyse(model, {}).results[0].balances[0].estimate, solution);
  }
}

TEST(Balance, IsQuickFromZeroWithATinyUnknownAndADelay) {
  const Model model =
      model_of(R"(BALANCE back X{Serve} / 2 START 0; BALANCE again P{Q == 8} / 8 START 0;
      PLACE Q 0; EXP Arrive 0.4 + back + again GUARD Q < 8; DET Serve 1; ARC Arrive -> Q -> Serve;)");
  const Result result = analyse(model, {}).results[0];
  EXPECT_THAT(result.method, testing::ContainsRegex("balanced in 1?[0-9] solutions"));
}

TEST(Balance, NeedsNoSearchWhereArithmeticSettlesIt) {
  // ERLANGB(1, a) is a / (1 + a), so a is the golden ratio, which c approaches slowly.
  const std::string balances =
      "BALANCE a 1 + ERLANGB(1, c) START 1; BALANCE c 0.95 * c + 0.05 * a START 5;";
  const double ratio = (1 + std::sqrt(5.0)) / 2;
  const Result result = analyse(switch_with(balances), {}).results[0];
  EXPECT_THAT(result.method, testing::EndsWith("balanced by arithmetic"));
  ASSERT_EQ(result.measures.size(), 1U);
  expect_honest(result.measures[0].estimate, ratio / (ratio + 3));
  for (const MeasureResult& balance : result.balances) expect_honest(balance.estimate, ratio);

  const Result mixed = analyse(switch_with(balances + "BALANCE d Down START 1;"), {}).results.at(0);
  EXPECT_THAT(mixed.method, testing::EndsWith("solutions"));
  expect_honest(mixed.balances.at(2).estimate, ratio / (ratio + 3));
}

TEST(Balance, SaysWhenThereIsNone) {
  for (const char* formula :
       {"a + 1", "2 * a + Down", "a * a + 1", "IF(Down < 0.25, 2, 0.5)", "Down - 1"}) {
    EXPECT_THAT(failure_of(switch_with(std::string("BALANCE a ") + formula + " START 1.5;")),
                HasSubstr("BALANCE iteration for `a` does not converge"))
        << formula;
  }
}

TEST(Balance, HoldsInSteadyStateWhenATimeIsAsked) {
  Request request;
  request.times = {0.5};
  const Analysis analysis = analyse(switch_with("BALANCE a 0.25 / Down START 3;"), request);
  expect_honest(analysis.results[0].measures[0].estimate, 0.25 * (1 - std::exp(-2)));
  EXPECT_THAT(analysis.warnings, Contains(HasSubstr("steady state")));
}

TEST(Balance, CanBeSetAndIsChecked) {
  Request request;
  request.set = {{"a", 3}};
  expect_honest(
      analyse(switch_with("BALANCE a a + 1 START 1;"), request).results[0].measures[0].estimate,
      0.5);
  EXPECT_THAT(check_model(switch_with("BALANCE a Dwon START 1;")).at(0).message,
              HasSubstr("did you mean `Down`"));
  EXPECT_THAT(check_model(switch_with("CONST a ``;")).at(0).message, HasSubstr("--set a="));
}

std::vector<Figure> figures_for(const std::string& study, const Settings& set = {}) {
  const Model model = queue_with("STUDY s " + study + ";");
  Request request;
  request.set = set;
  const Plan plan = plan_study(model, model.studies[0], request);
  PlanResults results(plan.size());
  StudyMemory().run(plan, [&](std::size_t index, auto point) { results.at(index) = point; });
  return figures_of(plan, results);
}

TEST(Studies, AFamilyHasACurveForEachValueAndGapsWithReasons) {
  const Figure figure =
      figures_for("PLOT Full VARY lambda IN (1.2, -1, 0.4), K FROM 2 TO 3 SET mu = 5", {{"mu", 2}})
          .at(0);
  ASSERT_EQ(figure.series.size(), 2U);
  EXPECT_EQ(figure.series[1].label, "K = 3");
  EXPECT_THAT(figure.series[1].samples.at(0).gap, HasSubstr("negative"));
  EXPECT_NEAR(figure.series[1].samples.at(2).y, full(0.6, 3), 1e-12);
  EXPECT_NEAR(figure.series[0].samples.at(1).y, full(0.2, 2), 1e-12);
}

TEST(Studies, TimeMayRunAlongEitherAxisOfAMap) {
  const Figure figure =
      figures_for("MAP Full VARY mu IN (1, 2), TIME IN (1, 2, 3) SET K = 1 START Queue = 1").at(0);
  EXPECT_THAT(figure.levels, ElementsAre(1, 2, 3));
  EXPECT_NEAR(figure.series.at(0).samples.at(1).y, (0.8 + 2 * std::exp(-2.8)) / 2.8, 1e-6);
}

TEST(Studies, ATailKeepsTheDigitsOfSmallProbabilities) {
  const Figure tail = figures_for("TAIL Queue SET lambda = 0.1").at(0);
  ASSERT_EQ(tail.series.at(0).samples.size(), 10U);
  EXPECT_NEAR(tail.series[0].samples[9].y / full(0.1, 10), 1, 1e-9);
  double sum = 0;
  const Figure distribution = figures_for("DISTRIBUTION Queue / 3").at(0);
  for (const Figure::Sample& sample : distribution.series.at(0).samples) sum += sample.y;
  EXPECT_NEAR(sum, 1, 1e-12);
}

TEST(Studies, SimulatedIntervalsLieOverTheCurve) {
  const Figure figure = figures_for("PLOT Length VARY lambda IN (0.3, 0.6) SIMULATE 0.1").at(0);
  const Figure::Sample simulated = figure.series.at(1).samples.at(1);
  EXPECT_GT(simulated.error, 1e-4);
  EXPECT_NEAR(simulated.y, figure.series[0].samples.at(1).y, 2 * simulated.error);
}

TEST(Studies, SensitivityRanksAndMovesCountsByWholeSteps) {
  const Figure figure = figures_for("SENSITIVITY Full").at(0);
  ASSERT_EQ(figure.series.size(), 3U);
  EXPECT_EQ(figure.series[2].label, "K (9 to 11)");
  EXPECT_NEAR(figure.series[2].samples[0].y, full(0.8, 9), 1e-12);
  EXPECT_EQ(figure.series[0].label, "mu (0.9 to 1.1)");
  const Figure stepped =
      figures_for("SENSITIVITY Full SET mu = 2; SLIDER mu FROM 1 TO 5 STEP 1").at(0);
  EXPECT_EQ(stepped.series.at(0).label, "mu (1 to 3)");
}

TEST(Studies, ACurveComesCoarseFirstAndIsRemembered) {
  const Model model = queue_with("STUDY s VARY lambda FROM 0.1 TO 1.7 POINTS 17;");
  const Plan plan = plan_study(model, model.studies[0], {});
  std::vector<std::size_t> order = plan.refining_order();
  order.resize(5);
  EXPECT_THAT(order, ElementsAre(0, 8, 16, 4, 12));
  StudyMemory memory;
  std::array<PlanResults, 2> runs{PlanResults(17), PlanResults(17)};
  for (PlanResults& run : runs)
    memory.run(plan, [&](std::size_t index, auto point) { run[index] = point; });
  EXPECT_EQ(runs[0], runs[1]);
  const std::string text = encode(*runs[0][3]);
  EXPECT_EQ(encode(decode_point(text).value()), text);
  EXPECT_FALSE(decode_point(text.substr(1)));
}

TEST(Studies, SurviveSavingAndAreChecked) {
  Model model = queue_with(R"(CONST time 1; SLIDER mu FROM 0.1 TO 10 LOG;
      STUDY "a b" YLABEL "y" PLOT Full, 2 * Length VARY "time" IN (1, 2), TIME FROM 1 TO K POINTS 5 LOG # why
        SET mu = 2 START Queue = 1 ENGINE sim TOLERANCE 0.1 FLOOR 0 SIMULATE 0.1 THRESHOLD 1 LOGSCALE X, Y;
      STUDY best MAXIMIZE Length VARY K FROM 1 TO 9 STEP 2 WHERE Full < 1, K > 2 TIME 3;)");
  EXPECT_TRUE(check_model(model).empty());
  model.studies[0].kind = Study::Kind::Map;
  model.studies[0].set.clear();
  model.studies[1].x_label = "new";
  model.sliders[0].logarithmic = false;
  EXPECT_THAT(write_model(model), HasSubstr("# why"));
  EXPECT_EQ(model_of(write_model(model)), model);
  model.source = {};
  EXPECT_EQ(model_of(write_model(model)), model);
  for (const char* faulty :
       {"STUDY s PLOT Ful VARY K IN (1);", "STUDY s VARY k IN (1);", "SLIDER K FROM 2 TO 1;",
        "STUDY s VARY K FROM 1 TO 2 STEP -1;", "STUDY s TAIL Q;"}) {
    const std::vector<Diagnostic> problems = check_model(queue_with(faulty));
    ASSERT_EQ(problems.size(), 1U) << faulty;
    EXPECT_EQ(problems[0].severity, Severity::Warning);
  }
}

TEST(Sliders, AreWholeWhereTheModelCounts) {
  const Model model = queue_with("CONST c 2; CONST p 0.5; EXP More MIN(Queue, c) * mu * (1 - p);");
  EXPECT_THAT(counting_parameters(model), ElementsAre("K", "c"));
  const std::vector<SliderRange> ranges = slider_ranges(model);
  EXPECT_EQ(ranges.at(1), (SliderRange{"mu", 0.1, 10, 0, true}));
  EXPECT_EQ(ranges.at(4), (SliderRange{"p", 0, 1}));
  EXPECT_EQ(ranges[1].value_at(0.75), 3.16);
  EXPECT_EQ(ranges[2].value_at(0.4), 9);
}

TEST(Balance, ByArithmeticCountsInAMeasureThatCancels) {
  const Model model = switch_with(
      "BALANCE a 1 + ERLANGB(1, c) START 1; BALANCE c 0.95 * c + 0.05 * a START 5;"
      "MEASURE Rest a - 1.618;");
  const Result result = analyse(model, {}).results.at(0);
  const Estimate& rest = result.measures.at(1).estimate;
  EXPECT_THAT(result.method, testing::EndsWith("balanced by arithmetic"));
  EXPECT_NEAR(rest.error / result.balances.at(0).estimate.error, 1, 0.01);  // Its slope is 1.
  expect_honest(rest, 3.3988749894848e-5);
}

TEST(Sliders, AreWholeForWhatCountsTerms) {
  const Model model = model_of(R"(CONST n 4; CONST c 3; CONST k 2; CONST load 2; CONST x 5;
      MEASURE M SUM(i, 0, n - 1, x) + ERLANGB(c, load) + BINOMIAL(x, k);)");
  EXPECT_THAT(counting_parameters(model), ElementsAre("c", "k", "n"));

  const Model nested = model_of(R"(CONST c 3; CONST k 2; CONST x 5; MEASURE M outer(x, c);
      FUNCTION outer(a, b) inner(b + 1, a); FUNCTION inner(k, p) SUM(i, 0, k, p);)");
  EXPECT_THAT(counting_parameters(nested), ElementsAre("c"));
}

Optimum best_of(const std::string& study) {
  const Model model = queue_with("STUDY s " + study + ";");
  return optimize(model, model.studies[0], {});
}

TEST(Optimize, FindsTheSmallestCapacityEvenInANarrowSpot) {
  const Optimum optimum = best_of("MINIMIZE K VARY K FROM 1 TO 200 WHERE Full <= 1e-6");
  EXPECT_EQ(optimum.best.set, (Settings{{"K", 55}}));
  EXPECT_EQ(optimum.outcome, Optimum::Outcome::Proven);
  EXPECT_EQ(best_of("MINIMIZE K VARY K FROM 1 TO 200 WHERE Full <= IF(K == 23, 1, 1e-6)")
                .best.set[0]
                .value,
            23);
}

TEST(Optimize, FindsRealValuesInsideAndOnTheBorder) {
  // With K = 1, Full is lambda / (lambda + mu).
  EXPECT_NEAR(best_of("MINIMIZE mu + 20 * Full VARY mu FROM 1 TO 9 SET K = 1").best.set[0].value,
              3.2, 1e-4);
  const Optimum border = best_of(
      "MAXIMIZE lambda VARY lambda FROM 0.01 TO 5 WHERE Full >= 0.01 AND Full <= 0.2 SET K = 1");
  EXPECT_NEAR(border.best.set[0].value, 0.25, 1e-7);
  EXPECT_LE(border.point.find("Full")->value, 0.2);
  const Optimum two = best_of(
      "MINIMIZE mu + 1 / lambda VARY mu FROM 0.1 TO 9, lambda FROM 0.1 TO 9 WHERE Full <= 0.2 SET "
      "K = 1");
  EXPECT_NEAR(two.best.objective.value, 4, 1e-6);
  EXPECT_NEAR(
      best_of("MINIMIZE mu VARY mu FROM 0.1 TO 9 WHERE Full == 0.2 SET K = 1").best.set[0].value,
      3.2, 1e-4);
}

TEST(Optimize, MixesWholeAndRealValues) {
  const Optimum optimum =
      best_of("MINIMIZE mu + K / 4 VARY K FROM 1 TO 9, mu FROM 0.9 TO 20 WHERE Full <= 0.01");
  double least = INFINITY;
  for (int capacity = 1; capacity <= 9; ++capacity) {
    double mu = 0.9;
    while (full(0.8 / mu, capacity) > 0.01) mu += 1e-3;
    least = std::min(least, mu + capacity / 4.0);
  }
  EXPECT_NEAR(optimum.best.objective.value, least, 1e-3);
}

TEST(Optimize, SaysWhatItCannotMeetOrDecide) {
  const Optimum none = best_of("MINIMIZE K VARY K FROM 1 TO 9 WHERE Full <= 1e-6");
  EXPECT_EQ(none.outcome, Optimum::Outcome::Infeasible);
  EXPECT_THAT(none.summary, HasSubstr("nearest is K = 9"));
  const std::string tie = "MINIMIZE K VARY K FROM 1 TO 9 SET lambda = 1 WHERE Full ";
  EXPECT_THAT(best_of(tie + "<= 0.25").warnings, Contains(HasSubstr("undecided")));
  EXPECT_EQ(best_of(tie + "< 0.25").best.set[0].value, 4);
  const Optimum rough = best_of(tie + "<= 0.25 ENGINE sim TOLERANCE 0.2");
  EXPECT_EQ(rough.outcome, Optimum::Outcome::Doubtful);
  EXPECT_THAT(rough.summary, HasSubstr("K = 3 might be better"));
}

TEST(StudyStart, FollowsTheParametersOfEachPoint) {
  const Model model = queue_with(R"(
      STUDY curve PLOT Length VARY K IN (3, 20) START Queue = K TIME 0;
      STUDY search MAXIMIZE Length VARY K FROM 1 TO 4 START Queue = K TIME 0;)");
  const Plan plan = plan_study(model, model.studies[0], {});
  expect_honest(analyse(plan.model, plan.request_at(0)).results[0].measures[0].estimate, 3);
  expect_honest(analyse(plan.model, plan.request_at(1)).results[0].measures[0].estimate, 20);
  expect_honest(optimize(model, model.studies[1], {}).best.objective, 4);
}

TEST(StudyClauses, WarnIfTheyReadWhatIsVariedButDoNotFollowIt) {
  for (const char* clause : {"SET mu = 2 * lambda", "TIME 10 / lambda"}) {
    const auto problems_varying = [&](const std::string& name) {
      return check_model(queue_with("STUDY s VARY " + name + " IN (1, 2) " + clause + ";"));
    };
    EXPECT_THAT(problems_varying("K"), testing::IsEmpty());
    EXPECT_THAT(
        problems_varying("lambda"),
        ElementsAre(testing::Field(&Diagnostic::message, HasSubstr("does not follow `lambda`"))));
  }
}

}  // namespace
}  // namespace sojourn::test
