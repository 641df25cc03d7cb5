#include <fmt/core.h>
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "solver/statespace/graph_cache.h"
#include "solver/study/analysis.h"
#include "tests/support/models.h"

namespace sojourn {
namespace {

using testing::Contains;
using testing::HasSubstr;

double exactly(const std::string& text, const std::vector<double>& times = {}) {
  Request request;
  request.times = times;
  const Result result = analyse(test::model_of(text), request).results.at(0);
  EXPECT_NE(result.engine, "sim");
  return result.measures.at(0).estimate.value;
}

std::string queue_served_by(const std::string& distribution) {
  return fmt::format(
      R"(CONST k 3; PLACE Q 0; EXP Arrive 0.3; GEN Serve {}; ARC Arrive -> Q -> Serve;
      ARC Q -o Arrive TIMES 120; MEASURE L E{{Q}};)",
      distribution);
}

double pollaczek_khinchine(double mean, double square) {
  return 0.3 * mean + 0.09 * square / (2 * (1 - 0.3 * mean));
}

TEST(Phases, GiveTheMeanOfMG1) {
  EXPECT_NEAR(exactly(queue_served_by("erlang(3, 3)")), pollaczek_khinchine(1, 4.0 / 3), 1e-7);
  EXPECT_NEAR(exactly(queue_served_by("gamma(3, 3)")), pollaczek_khinchine(1, 4.0 / 3), 1e-7);
  EXPECT_NEAR(exactly(queue_served_by("hyperexp(0.25, 0.5, 0.75, 2, 0, 9)")),
              pollaczek_khinchine(0.875, 2.375), 1e-7);
  EXPECT_NEAR(exactly(queue_served_by("hypererlang(0.5, 2, 1, 0.5, 1, 2)")),
              pollaczek_khinchine(1.25, 3.25), 1e-7);
}

TEST(Phases, LeaveErlangsLossFormulaAsItIsWithManyServers) {
  double blocking = 1;
  for (int servers = 1; servers <= 20; ++servers)
    blocking = 15 * blocking / (servers + 15 * blocking);
  EXPECT_NEAR(
      exactly(R"(PLACE Busy 0; EXP Call 12; GEN End hypererlang(0.5, 2, 1, 0.5, 1, 2) SERVERS INF;
      ARC Call -> Busy -> End; ARC Busy -o Call TIMES 20; MEASURE B 1 - X{End} / 12;)"),
      blocking, 1e-6);
}

TEST(Phases, CountOnlyCompletionsAndStartAgain) {
  EXPECT_NEAR(exactly("GEN T erlang(4, 2); MEASURE M X{T};"), 0.5, 1e-9);
  EXPECT_NEAR(exactly("GEN T erlang(2, 1); MEASURE M X{T};", {0.5}), (1 - std::exp(-1)) / 2, 1e-6);
  EXPECT_NEAR(
      exactly(
          "PLACE P 2; GEN T hyperexp(0.5, 1, 0.5, 3) SERVERS 2; ARC P -> T; MEASURE M P{P == 2};",
          {1}),
      std::pow((std::exp(-1) + std::exp(-3)) / 2, 2), 1e-7);
  EXPECT_NEAR(exactly("PLACE P 2; GEN T erlang(3, 2); ARC P -> T; MEASURE M T{P == 0};"), 3, 1e-7);
}

TEST(Phases, AreDiscardedInVanishingMarkingsButNotByAnAtomicFiring) {
  const std::string net =
      "PLACE P 1; GEN T erlang(2, 1); ARC P -> T -> P; EXP Poke 1; MEASURE M X{T};";
  EXPECT_NEAR(exactly(net + "ARC P -> Poke -> P;"), 0.5, 1e-9);
  const std::string away = "PLACE Away 0; IMM Back 1; ARC P -> Poke -> Away -> Back -> P;";
  EXPECT_NEAR(exactly(net + away), 1.0 / 3, 1e-9);
  EXPECT_NEAR(exactly("GEN T erlang(2, 1); EXP Poke 1 RESET T; MEASURE M X{T};"), 1.0 / 3, 1e-9);
}

TEST(Phases, ReadTheirParametersWhenTheClockStarts) {
  EXPECT_NEAR(
      exactly(R"(PLACE P 1; PLACE Early 1; GEN T erlang(1 + Early, 1 + 3 * Early); EXP Late 5;
      ARC P -> T; ARC Early -> Late; MEASURE M T{P == 0};)"),
      0.5, 1e-7);
}

TEST(Phases, RaceADeterministicClock) {
  const std::string net =
      R"(PLACE P 1; PLACE Won 0; GEN T erlang(2, 1); DET Limit 1.5; ARC P -> T -> Won;
      ARC P -> Limit; MEASURE M E{Won};)";
  EXPECT_NEAR(exactly(net), 1 - 2.5 * std::exp(-1.5), 1e-6);
  EXPECT_NEAR(exactly(net, {1}), 1 - 2 * std::exp(-1), 1e-6);
}

TEST(Phases, AgreeWithSimulationWhereTheYoungestClockIsDroppedOrSetAside) {
  for (const char* serve : {"hyperexp(0.1, 0.2, 0.9, 8) SERVERS 3", "erlang(4, 2) SERVERS 3",
                            "hypererlang(0.3, 2, 1, 0.7, 1, 6) SERVERS 3 RESUME"}) {
    const Model model =
        test::model_of(fmt::format(R"(PLACE Q 0; EXP In 3; EXP Leave 2; GEN Serve {};
        ARC In -> Q -> Serve; ARC Q -> Leave; ARC Q -o In TIMES 4; MEASURE M X{{Serve}};)",
                                   serve));
    Request request;
    const Result exact = analyse(model, request).results[0];
    request.solve.engine = "sim";
    const Estimate simulated = analyse(model, request).results[0].measures[0].estimate;
    EXPECT_EQ(exact.engine, "ctmc");
    EXPECT_NEAR(exact.measures[0].estimate.value, simulated.value, 1.5 * simulated.error) << serve;
  }
}

TEST(Phases, AreFittedOnlyOnRequestAndWithAWarning) {
  const Model model = test::model_of(queue_served_by("uniform(0.2, 1.8)"));
  Request request;
  request.solve.tolerance = 0.05;
  EXPECT_EQ(analyse(model, request).results[0].engine, "sim");
  request.solve.tolerance.reset();
  GraphCache cache;
  std::vector<double> misses;
  for (const unsigned phases : {2, 12}) {
    request.solve.fitted_phases = phases;
    const Analysis fitted = analyse(model, request, {}, &cache);
    EXPECT_THAT(fitted.warnings, Contains(HasSubstr("exclude the fit's own error")));
    misses.push_back(std::abs(fitted.results[0].measures[0].estimate.value -
                              pollaczek_khinchine(1, 1 + 0.64 / 3)));
  }
  EXPECT_GT(misses[0], 0.015);
  EXPECT_LT(misses[1], 0.004);
  EXPECT_THROW((void)analyse(test::model_of(queue_served_by("pareto(0.9, 1)")), request),
               ModelError);
}

TEST(Phases, AreNoticedByTheCacheAndSummedOutOfTheStates) {
  const Model model = test::model_of(queue_served_by("erlang(k, k)"));
  GraphCache cache;
  Request request;
  request.keep_states = true;
  for (const double k : {2, 5, 1}) {
    request.set = {{"k", k}};
    const Analysis analysis = analyse(model, request, {}, &cache);
    EXPECT_NEAR(analysis.results[0].measures[0].estimate.value, pollaczek_khinchine(1, 1 + 1 / k),
                1e-7);
    ASSERT_EQ(analysis.graph->size(), 121);
    EXPECT_EQ(analysis.graph->states->slots(), 1);
    EXPECT_NEAR(analysis.results[0].state_probabilities.at(0).value, 0.7, 1e-6);
  }
}

TEST(Phases, LeaveAnUnboundedNetToTheSimulator) {
  const Model model = test::model_of(
      "PLACE Q 0; EXP Arrive 0.3; GEN Serve erlang(2, 2); ARC Arrive -> Q -> Serve; MEASURE L "
      "E{Q};");
  Request request;
  request.explore.max_states = 1000;
  request.solve.tolerance = 0.05;
  const Analysis analysis = analyse(model, request);
  EXPECT_EQ(analysis.results[0].engine, "sim");
  EXPECT_THAT(analysis.warnings, Contains(HasSubstr("not split into phases")));
  request.solve.engine = "ctmc";
  EXPECT_THROW((void)analyse(model, request), LimitError);
}

}  // namespace
}  // namespace sojourn
