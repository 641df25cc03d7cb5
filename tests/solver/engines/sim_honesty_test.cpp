#include <atomic>

#include "tests/solver/engines/sim_support.h"

namespace sojourn::sim_test {
namespace {

using Status = Estimate::Status;
using testing::HasSubstr;

/// The first measure must fail, for a reason that has the given words.
void expect_refusal(const std::string& net, const std::string& words,
                    std::vector<double> times = {}) {
  Case test(net, 0.05, std::move(times));
  test.options.time_limit = 10;
  const Solution solution = test.solve();
  EXPECT_EQ(solution.estimates[0][0].status, Status::NotConverged);
  EXPECT_THAT(solution.shortfall, HasSubstr(words));
}

TEST(SimulationHonesty, WhatWasNeverSeenHasABound) {
  const Case test(
      queue(0.5,
            "EXP Serve 1; MEASURE Far P{Q > 60}; MEASURE Near P{Q <= 60};"
            "MEASURE Rest 1 - Near; MEASURE Left 1 - P{Q == 0} - P{Q > 0 AND Q <= 60};"),
      0.05);
  const std::vector<Estimate> found = test.solve().estimates[0];
  for (const Estimate& estimate : {found[0], found[2], found[3]}) {
    EXPECT_EQ(estimate.status, Status::Unseen);
    EXPECT_EQ(estimate.value, 0);
    EXPECT_GT(estimate.error, 1e-6);
    EXPECT_LT(estimate.error, 0.02);
  }
  EXPECT_EQ(found[1].value, 1);
  EXPECT_GT(found[1].error, 0);
}

TEST(SimulationHonesty, AFateThatNoRunMetIsWithinTheError) {
  const Case test(
      "PLACE S 1; PLACE Good 0; IMM Usual 0.9995; IMM Odd 0.0005; ARC S -> Usual -> Good;"
      "ARC S -> Odd; MEASURE G P{Good == 1};",
      0.05);
  expect_values(test.solve().estimates[0], {0.9995});
}

TEST(SimulationHonesty, AnUnstableQueueHasNoSteadyState) {
  expect_refusal(queue(1.2, "EXP Serve 1; MEASURE Busy P{Q > 0};"), "`Q` is still growing");
}

TEST(SimulationHonesty, ASlowEventIsWaitedForOrNamed) {
  const auto net = [](const std::string& rate) {
    return "PLACE Up 1; EXP Tick 1; EXP Fail " + rate +
           "; ARC Up -> Fail; MEASURE Down P{Up == 0};";
  };
  expect_values(Case(net("0.01"), 0.1).solve().estimates[0], {1});
  expect_refusal(net("1e-12"), "`Fail` is too slow");
  expect_refusal("PLACE Up 1; EXP Tick 1; DET End 1e12; ARC Up -> End; MEASURE U E{Up};", "`End`");
}

TEST(SimulationHonesty, ASeldomReachedTrapIsNotTakenForNoise) {
  Case test(queue(0.5,
                  "EXP Serve 1; PLACE Hurt 0; IMM Harm 1 GUARD Q >= 12 AND Hurt == 0;"
                  "ARC Harm -> Hurt; MEASURE Sound P{Hurt == 0};"),
            0.05);
  test.options.time_limit = 10;
  EXPECT_NE(test.solve().estimates[0][0].status, Status::Converged);
}

TEST(SimulationHonesty, HeavyTailsAreNotTrusted) {
  const std::string length = "; MEASURE L E{Q};";
  expect_refusal(queue(0.01, "GEN Serve pareto(1.9, 1)" + length), "");
  expect_refusal(queue(0.3, "GEN Serve hyperexp(1 - 1e-10, 1, 1e-10, 1e-6)" + length),
                 "heavy tail");
  expect_refusal("PLACE A 1; GEN Go pareto(0.9, 1); ARC A -> Go; MEASURE T T{A == 0};",
                 "infinite mean");
}

TEST(SimulationHonesty, ATimeoutTamesAHeavyTail) {
  const Case test(
      "PLACE A 1; GEN Go pareto(1, 1); DET Stop 4; ARC A -> Go; ARC A -> Stop;"
      "MEASURE T T{A == 0};",
      0.03);
  expect_values(test.solve().estimates[0], {1 + std::log(4)});
}

TEST(SimulationHonesty, PassageIsInfiniteOnlyWithProof) {
  const Case lost(
      "PLACE A 1; PLACE B 0; EXP Go 1; EXP Lose 1e-12; EXP Tick 1; ARC A -> Go -> B; ARC A -> Lose;"
      "MEASURE Seldom T{B == 1}; MEASURE Never T{B == 2};",
      0.05);
  const Solution solution = lost.solve();
  EXPECT_EQ(solution.estimates[0][0].status, Status::Infinite);
  EXPECT_EQ(solution.estimates[0][1].status, Status::Infinite);
  expect_refusal(queue(0.5, "EXP Serve 1; MEASURE Far T{Q == 60};"), "did not reach");
}

TEST(SimulationHonesty, WorkOutOfReachIsNotAttempted) {
  Case test(queue(0.5, "EXP Serve 1; MEASURE L E{Q};"), 1e-6);
  test.options.time_limit = 30;
  const Solution solution = test.solve();
  const Estimate& best = solution.estimates[0][0];
  EXPECT_EQ(best.status, Status::NotConverged);
  EXPECT_NEAR(best.value, 1, 1.5 * best.error);
  EXPECT_THAT(solution.shortfall, HasSubstr("Loosen the tolerance"));
  expect_refusal(queue(0.5, "EXP Serve 1; MEASURE L E{Q};"), "first runs", {1e15});
}

TEST(SimulationHonesty, AFaultyRewardNamesItsState) {
  const Case test(queue(0.5, "EXP Serve 1; MEASURE M E{1 / (Q - 1)};"), 0.1);
  EXPECT_THAT([&] { static_cast<void>(test.solve()); },
              testing::ThrowsMessage<ModelError>(HasSubstr("Q = 1")));
}

TEST(SimulationHonesty, ReportsProgressAndCanBeCancelled) {
  Case test(queue(0.5, "EXP Serve 1; MEASURE L E{Q};"), 0.001);
  std::atomic<int> polls = 0;
  int fractions = 0;
  test.control.cancelled = [&] { return ++polls > 500; };
  test.control.progress = [&](const Progress& now) { fractions += now.fraction ? 1 : 0; };
  EXPECT_THROW(static_cast<void>(test.solve()), Cancelled);
  EXPECT_GT(fractions, 0);
}

}  // namespace
}  // namespace sojourn::sim_test
