#include <fmt/core.h>

#include <cmath>

#include "tests/solver/engines/methods.h"

namespace sojourn::test {
namespace {

using Status = Estimate::Status;
using testing::HasSubstr;

std::string queue(double rate, int servers, int room, const std::string& measures) {
  return fmt::format(
      "PLACE Q 0; EXP Arrive {} GUARD Q < {}; DET Serve 1 SERVERS {}; ARC Arrive -> Q -> Serve; {}",
      rate, room, servers, measures);
}

/// Crommelin: one delay later, all who were in service have left, so N' = max(N - c, 0) + arrivals.
double crommelin_length(double rate, std::size_t servers) {
  std::vector<double> arrivals{std::exp(-rate)};
  while (arrivals.size() < 40)
    arrivals.push_back(arrivals.back() * rate / static_cast<double>(arrivals.size()));
  std::vector<double> p(100);
  p[0] = 1;
  for (int round = 0; round < 400; ++round) {
    std::vector<double> next(p.size() + arrivals.size());
    for (std::size_t n = 0; n < p.size(); ++n) {
      for (std::size_t k = 0; k < arrivals.size(); ++k)
        next[n - std::min(n, servers) + k] += p[n] * arrivals[k];
    }
    std::copy_n(next.begin(), p.size(), p.begin());
  }
  double length = 0;
  for (std::size_t n = 0; n < p.size(); ++n) length += static_cast<double>(n) * p[n];
  return length;
}

TEST(ClocksSteady, MD1FollowsPollaczekKhinchine) {
  expect_steady(
      Subject(queue(0.7, 1, 80, "MEASURE L E{Q}; MEASURE Idle P{Q == 0}; MEASURE Out X{Serve};")),
      {0.7 + 0.49 / 0.6, 0.3, 0.7});
}

TEST(ClocksSteady, MDcFollowsCrommelin) {
  for (const int servers : {2, 3, 4}) {
    const double rate = 0.6 * servers;
    expect_steady(Subject(queue(rate, servers, 45, "MEASURE L E{Q};")),
                  {crommelin_length(rate, static_cast<std::size_t>(servers))}, 1e-12);
  }
}

TEST(ClocksSteady, ErlangsLossFormulaHoldsForFixedServiceTimes) {
  double blocking = 1;
  for (int servers = 1; servers <= 5; ++servers) {
    blocking = 2 * blocking / (servers + 2 * blocking);
    expect_steady(
        Subject(queue(2, servers, servers, fmt::format("MEASURE B P{{Q == {}}};", servers))),
        {blocking});
  }
}

TEST(ClocksSteady, AVanishingMarkingRestartsTheClock) {
  const double armed = std::expm1(3) / 1.5;
  expect_steady(Subject(reference_model("watchdog")), {2 / (armed + 2), 1 / (armed + 2), armed});
}

TEST(ClocksSteady, ARareTimeoutKeepsItsDigits) {
  const double armed = std::expm1(200) / 100;
  const std::vector<Estimate> found =
      Subject(reference_model("watchdog"), {{"beat", 100}}).solve().estimates[0];
  expect_exact(found, {2 / (armed + 2), 1 / (armed + 2), armed});
  EXPECT_EQ(found[0].status, Status::Converged);
}

TEST(ClocksSteady, APeriodicModelHasATimeAverage) {
  // From uniformization of the two phases in 60-digit arithmetic.
  expect_steady(Subject(reference_model("lights")), {0.4, 3.252297312348953, 0.001879638975806529});
}

TEST(ClocksSteady, TheDelayIsReadWhereTheClockStarts) {
  // The clock starts in a vanishing marking in which Flag is 1, and runs while Flag is 0.
  expect_steady(
      Subject(
          "PLACE Idle 1; PLACE Busy 0; PLACE Flag 0; EXP Go 1; IMM Clear 1; DET Work 1 + 2 * Flag;"
          "ARC Idle -> Go -> Busy -> Work -> Idle; ARC Go -> Flag -> Clear; MEASURE B P{Busy};"),
      {0.75});
}

TEST(ClocksSteady, ARaceDecidesBetweenClosedClasses) {
  const double late = std::exp(-1.0);
  expect_steady(Subject("PLACE S 1; PLACE Dead 0; PLACE A 0; PLACE B 0; EXP Die 0.5; DET Live 2; "
                        "DET Ab 2; EXP Ba 1;"
                        "ARC S -> Die -> Dead; ARC S -> Live -> A -> Ab -> B -> Ba -> A;"
                        "MEASURE D P{Dead}; MEASURE InA P{A}; MEASURE Rounds X{Ab};"),
                {1 - late, late * 2 / 3, late / 3});
}

TEST(ClocksSteady, AStiffSubordinatedChainIsSquared) {
  Subject subject(
      "PLACE On 1; PLACE Off 0; PLACE A 1; PLACE B 0; EXP Down 3e6; EXP Up 1e6; DET Long 1000; EXP "
      "Back 1e-3;"
      "ARC On -> Down -> Off -> Up -> On; ARC A -> Long -> B -> Back -> A; MEASURE Both P{On AND "
      "A};");
  expect_exact(subject.solve().estimates[0], {0.125});
}

TEST(ClocksSteady, TwoClocksWithOneDelay) {
  expect_steady(Subject(reference_model("md2k")),
                {1.9600044473500524, 0.04140787105379379, 0.7189440967096546}, 1e-9);
  expect_steady(
      Subject(reference_model("cell")),
      {7.993786385883283, 0.00115227623843076, 3.2169957487912657e-06, 3.9984391758804334e-07},
      1e-9);
}

TEST(ClocksSteady, ABurstyQueueLosesWhatThuemmlerFound) {
  const Solution solution = Subject(reference_model("mmppd2k"), {{"K", 310}}).solve();
  EXPECT_THAT(solution.method, HasSubstr("collocation"));
  expect_exact(solution.estimates[0], {3.3874009369021945, 9.045667267649235e-07}, 1e-9);
}

TEST(ClocksSteady, AnOverloadedQueueAlmostNeverForgetsTheOffsetOfItsServers) {
  // The free room depends on that offset, and has a limit as the queue gets deeper.
  const std::vector<Estimate> shallow =
      Subject(queue(5, 2, 40, "MEASURE Room E{40 - Q};")).solve().estimates[0];
  expect_steady(Subject(queue(5, 2, 62, "MEASURE Room E{62 - Q}; MEASURE Out X{Serve};")),
                {shallow[0].value, 2}, 1e-8);
}

TEST(ClocksSteady, DifferentDelaysAndCancellation) {
  expect_steady(Subject(reference_model("tandem")),
                {1.2757105011894057, 0.7537792764925005, 0.6965710873668317}, 1e-9);
}

TEST(ClocksSteady, ClocksThatRunOutTogetherTakeTurnsAtRandom) {
  expect_steady(Subject(reference_model("tie")), {0.4, 0.2, 0.2});
}

TEST(ClocksSteady, ANarrowRaceIsNoTie) {
  for (const double deadline : {1.25, 1.01, 1.001}) {
    expect_steady(Subject(reference_model("tie"), {{"deadline", deadline}}), {2.0 / 3, 2.0 / 3, 0});
  }
}

TEST(ClocksSteady, ARaceTooNarrowToResolveIsNotCalledConverged) {
  Subject subject(reference_model("tie"), {{"deadline", 1 + std::sqrt(2) * 1e-5}});
  subject.options.tolerance = 1e-2;
  subject.options.time_limit = 0.3;
  const Estimate working = subject.solve().estimates[0][0];
  EXPECT_NEAR(working.value, 2.0 / 3, working.error);
}

TEST(ClocksSteady, RoundingCannotLeakIntoATrap) {
  // Three steps take 3.828, so the timeout of 3.83 never fires; on a coarse lattice it can.
  Subject subject(
      "PLACE Idle 1; PLACE Left 0; PLACE Dead 0; EXP Go 1 GUARD Left + Dead == 0;"
      "DET Step SQRT(2) + (Left == 3) * (1 - SQRT(2)); DET Late 3.83 GUARD Left > 0;"
      "ARC Go -> Left TIMES 3; ARC Left -> Step; ARC Idle -> Late -> Dead; MEASURE D P{Dead};");
  subject.options.time_limit = 2;
  const Estimate dead = subject.solve().estimates[0][0];
  EXPECT_LE(dead.value, dead.error);
}

TEST(ClocksSteady, AClockThatStartsLaterNeverWins) {
  // If Late ever ran out first, the model would be dead in the long run.
  expect_steady(
      Subject("PLACE Idle 1; PLACE W 0; PLACE Arm 0; PLACE Armed 0; PLACE Dead 0;"
              "EXP Go 1; EXP Set 5 GUARD W; DET Work 1; DET Late 1; IMM Off 1 GUARD Idle; IMM Drop "
              "1 GUARD Idle;"
              "ARC Idle -> Go -> W -> Work -> Idle; ARC Go -> Arm -> Set -> Armed -> Late -> Dead;"
              "ARC Armed -> Off; ARC Arm -> Drop; ARC W -> Late; MEASURE D P{Dead}; MEASURE Busy "
              "P{W};"),
      {0, 0.5});
}

TEST(ClocksSteady, TwoCyclesKeepTheirPhaseForEver) {
  // The second cycle starts an exponential time after the first; both have the period 2.
  const double overlap = [] {
    double sum = 0;
    constexpr int kSteps = 200'000;
    for (int i = 0; i < kSteps; ++i) {
      const double lag = 2 * (i + 0.5) / kSteps;
      sum += std::abs(1 - lag) / 2 * std::exp(-lag) / (1 - std::exp(-2.0)) * 2 / kSteps;
    }
    return sum;
  }();
  expect_steady(Subject("PLACE A 1; PLACE B 0; PLACE S 1; PLACE C 0; PLACE D 0; EXP Go 1; DET a 1; "
                        "DET b 1; DET c 1; DET d 1;"
                        "ARC A -> a -> B -> b -> A; ARC S -> Go -> C -> c -> D -> d -> C; MEASURE "
                        "Both P{A AND C};"),
                {overlap}, 1e-9);
}

TEST(ClocksSteady, DelaysWithNoCommonDivisor) {
  expect_steady(Subject(reference_model("unrelated")),
                {1.201179958574506, 1.2203361312569325, 0.10301268583575138}, 1e-9);
}

TEST(ClocksSteady, AFastEventCannotHideInACell) {
  Subject subject(
      "PLACE A 1; PLACE B 0; PLACE C 1; PLACE D 0; DET a 1; EXP b 1e4; DET c 2; EXP d 1;"
      "ARC A -> a -> B -> b -> A; ARC C -> c -> D -> d -> C; MEASURE Rounds X{a}; MEASURE Both P{A "
      "AND C};");
  subject.options.time_limit = 1;
  const std::vector<Estimate> found = subject.solve().estimates[0];
  EXPECT_NEAR(found[0].value, 1 / 1.0001, found[0].error);
  EXPECT_NEAR(found[1].value, 2 / 3.0003, found[1].error);
}

TEST(ClocksSteady, WorkOutOfReachIsForeseenWithTheClocksNamed) {
  const auto advice = [](const char* clocks) {
    return testing::AllOf(HasSubstr(clocks), HasSubstr("--engine sim"));
  };
  Subject many(queue(7, 10, 20, "MEASURE Full P{Q == 20};"));
  many.options.time_limit = 0.3;
  try {
    const Solution solution = many.solve();
    EXPECT_EQ(solution.estimates[0][0].status, Status::NotConverged);
    EXPECT_THAT(solution.shortfall, advice("`Serve` runs 10 clocks"));
  } catch (const LimitError& error) {
    EXPECT_THAT(error.what(), advice("`Serve` runs 10 clocks"));
  }
  EXPECT_THAT([] { Subject(queue(70, 100, 100, "MEASURE L E{Q};")).solve(); },
              testing::ThrowsMessage<LimitError>(advice("`Serve` runs 100 clocks")));
  EXPECT_THAT([] { Subject(reference_model("md2k")).solve({1e12}); },
              testing::ThrowsMessage<LimitError>(advice("`Serve1` and `Serve2`")));
}

}  // namespace
}  // namespace sojourn::test
