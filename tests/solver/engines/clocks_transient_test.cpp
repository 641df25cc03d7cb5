#include <cmath>

#include "tests/solver/engines/methods.h"

namespace sojourn::test {
namespace {

TEST(ClocksTransient, InfiniteServersHoldAPoissonNumber) {
  // At this load, room for 4 turns away less than 1e-8 of the arrivals.
  Subject subject(
      "PLACE Q 0; EXP In 0.01 GUARD Q < 4; DET Out 1.5 SERVERS INF; ARC In -> Q -> Out;"
      "MEASURE L E{Q}; MEASURE Leaving X{Out}; MEASURE Area A{Q};");
  const std::vector<double> times{0.3, 1.49, 1.51, 2.2, 3, 7.77};
  const Solution solution = subject.solve(times);
  for (std::size_t i = 0; i < times.size(); ++i) {
    const double held = std::min(times[i], 1.5);
    expect_exact(solution.estimates[i],
                 {0.01 * held, times[i] > 1.5 ? 0.01 : 0, 0.01 * held * (times[i] - held / 2)},
                 1e-8);
  }
}

TEST(ClocksTransient, ACurveOfTwoHundredPointsFollowsAClosedForm) {
  // Idle for an exponential time, then busy for 1: idle at t after k rounds has a Poisson weight.
  Subject subject(
      "PLACE Idle 1; PLACE Busy 0; EXP Go 2; DET Work 1; ARC Idle -> Go -> Busy -> Work -> Idle;"
      "MEASURE I P{Idle}; MEASURE Done X{Work};");
  const auto idle = [](double t) {
    double sum = 0;
    for (int k = 0; k <= t; ++k)
      sum += std::pow(2 * (t - k), k) * std::exp(-2 * (t - k)) / std::tgamma(k + 1);
    return sum;
  };
  std::vector<double> times;
  for (int i = 1; i <= 200; ++i) times.push_back(0.0371 * i);
  for (const Method& method : subject.transient_methods()) {
    const Solution solution = subject.solve(method, times);
    for (std::size_t i = 0; i < times.size(); ++i) {
      SCOPED_TRACE(testing::Message() << method.name << " at " << times[i]);
      expect_exact(solution.estimates[i], {idle(times[i]), 2 * idle(times[i] - 1)});
    }
  }
}

TEST(ClocksTransient, ALongDelayAmongFastEvents) {
  // The timer runs out at 100, and again after an exponential pause with mean 1/80 and another 100.
  Subject subject(
      "PLACE A 1; PLACE B 0; DET Timer 100; EXP Pause 80; ARC A -> Timer -> B -> Pause -> A; "
      "MEASURE InB P{B};");
  const Solution solution = subject.solve({100.01, 200.05});
  expect_exact(solution.estimates[0], {std::exp(-0.8)}, 1e-11);
  expect_exact(solution.estimates[1], {4 * std::exp(-4.0)}, 1e-11);
}

TEST(ClocksTransient, RoomThatIsNeverReachedChangesNothing) {
  const std::vector<Estimate> small =
      Subject(reference_model("mmppd1k"), {{"K", 400}}).solve({5.5}).estimates[0];
  const std::vector<Estimate> large =
      Subject(reference_model("mmppd1k"), {{"K", 20000}}).solve({5.5}).estimates[0];
  expect_exact(large, {small[0].value, 0, small[2].value}, 1e-9);
}

TEST(ClocksTransient, AtAFiringTimeTheStateIsTheOneAfterIt) {
  Subject subject(
      "PLACE A 1; PLACE B 0; DET a 0.1; DET b 0.2; ARC A -> a -> B -> b -> A; MEASURE InB P{B}; "
      "MEASURE Spent A{B};");
  const std::vector<std::vector<double>> exact{{0, 0},   {1, 0}, {1, 0.1999}, {0, 0.2},
                                               {0, 0.2}, {0, 2}, {1, 2}};
  for (const Method& method : subject.transient_methods()) {
    SCOPED_TRACE(method.name);
    const Solution solution =
        subject.solve(method, {0.0999, 0.1, 0.2999, 0.3, 0.1 + 0.2, 3.05, 3.1});
    for (std::size_t i = 0; i < exact.size(); ++i) expect_exact(solution.estimates[i], exact[i]);
  }
}

TEST(ClocksTransient, TwoServersMatchTheReference) {
  Model model = reference_model("md2k");
  model.measures.pop_back();
  expect_exact(Subject(model).solve({3.5}).estimates[0], {1.8515866666787808, 0.03394826173119685},
               5e-8);
}

TEST(ClocksTransient, ALongRunEndsInSteadyState) {
  expect_exact(Subject(reference_model("md2k")).solve({400.3}).estimates[0],
               {1.9600044473500524, 0.04140787105379379, 0.7189440967096546}, 1e-9);
}

TEST(ClocksTransient, StartsFromAGivenDistribution) {
  Subject subject(
      "PLACE Q 0; DET Serve 1 SERVERS 2; ARC Q -> Serve; MEASURE L E{Q}; MEASURE Empty T{Q == 0};");
  subject.start = {{{{"Q", 5}}, 1}, {{{"Q", 2}}, 3}};
  const Solution solution = subject.solve({0, 1.5, 2});
  expect_exact(solution.estimates[0], {2.75, 1.5});
  expect_exact(solution.estimates[1], {0.75, 1.5});
  expect_exact(solution.estimates[2], {0.25, 1.5});
}

TEST(ClocksTransient, UnrelatedDelaysMatchTheirPartsSolvedAlone) {
  const auto alone = [](const std::string& rate, const std::string& delay) {
    return Subject("PLACE Q 0; EXP In " + rate + " GUARD Q < 4; DET Out " + delay +
                   "; ARC In -> Q -> Out;"
                   "MEASURE L E{Q}; MEASURE Empty P{Q == 0};")
        .solve({3.6})
        .estimates[0];
  };
  const std::vector<Estimate> a = alone("0.7", "1");
  const std::vector<Estimate> b = alone("0.5", "SQRT(2)");
  Subject subject(reference_model("unrelated"));
  subject.options.tolerance = 1e-5;
  expect_exact(subject.solve({3.6}).estimates[0], {a[0].value, b[0].value, a[1].value * b[1].value},
               2e-6);
}

TEST(ClocksTransient, ABlurredJumpIsNotCalledConverged) {
  Subject subject(
      "PLACE A 1; PLACE B 1; DET a 1; DET b 1 + SQRT(2) / 1e5; ARC A -> a; ARC B -> b; MEASURE "
      "Left E{B};");
  subject.options.time_limit = 0.3;
  subject.options.tolerance = 0.01;
  const Estimate left = subject.solve({1.00001}).estimates[0][0];
  EXPECT_NEAR(left.value, 1, left.error);
}

}  // namespace
}  // namespace sojourn::test
