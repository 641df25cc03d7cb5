#include "solver/statespace/trajectory.h"

#include <gmock/gmock.h>

#include <algorithm>
#include <string>
#include <string_view>

#include "importers/formats.h"

namespace sojourn {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::ThrowsMessage;

struct Net {
  explicit Net(std::string_view text)
      : model(read_model(text, "net.sjn").model), system(compile_system(model)) {}

  [[nodiscard]] Trajectory run(std::uint64_t seed = 1) const { return {*system, {seed, 0}}; }
  [[nodiscard]] int tokens(const Trajectory& run, std::string_view place) const {
    const auto& names = system->slot_names();
    return run.state()[static_cast<std::size_t>(std::ranges::find(names, place) - names.begin())];
  }

  Model model;
  std::unique_ptr<System> system;
};

/// After `wait`, `count` delays of `step` race against one of `whole`. Counts, of 200 runs, those
/// that the single delay wins.
int wins_of_whole(const std::string& wait, const std::string& step, int count,
                  const std::string& whole) {
  const Net net("PLACE Start 1; PLACE Race 0; PLACE Steps 0; PLACE Won 0; " + wait + "; DET Step " +
                step + " GUARD Race == 1; DET Whole " + whole +
                "; IMM Done 1; ARC Start -> Wait -> Race -> Whole -> Won; ARC Step -> Steps;"
                "ARC Race -> Done; ARC Steps -> Done TIMES " +
                std::to_string(count) + ";");
  Trajectory run = net.run();
  int wins = 0;
  for (int i = 0; i < 200; ++i, run.restart()) {
    while (!run.is_dead()) run.step();
    wins += net.tokens(run, "Won");
  }
  return wins;
}

TEST(Trajectory, TiesSurviveRoundingAlsoLateInARun) {
  for (const std::string wait : {"DET Wait 1", "DET Wait 1e9 / 7", "EXP Wait 1e-12"}) {
    EXPECT_NEAR(wins_of_whole(wait, "0.1", 10, "1"), 100, 28) << wait;
    EXPECT_NEAR(wins_of_whole(wait, "IF(Steps == 0, 0.1, 0.2)", 2, "0.3"), 100, 28) << wait;
    EXPECT_NEAR(wins_of_whole(wait, "1 / 3", 300, "100"), 100, 28) << wait;
  }
}

TEST(Trajectory, CloseDelaysDoNotTie) {
  for (const std::string wait : {"DET Wait 1", "DET Wait 1e9 / 7", "EXP Wait 1e-12"}) {
    EXPECT_EQ(wins_of_whole(wait, "1", 1, "1 + 1e-9"), 0) << wait;
    EXPECT_EQ(wins_of_whole(wait, "1e-7", 2, "1.99e-7"), 200) << wait;
  }
}

TEST(Trajectory, AtTheTimeOfAFiringTheStateIsTheOneAfterIt) {
  const Net net("PLACE N 0; DET Tick 0.1; ARC Tick -> N;");
  Trajectory run = net.run();
  for (int ticks = 0; ticks <= 100'000; ticks += 1 + ticks / 50) {
    run.advance_to(ticks / 10.0 - 1e-6);
    ASSERT_EQ(net.tokens(run, "N"), std::max(0, ticks - 1));
    run.advance_to(ticks / 10.0);
    ASSERT_EQ(net.tokens(run, "N"), ticks);
  }
}

TEST(Trajectory, AVanishingStateRestartsAClockAndAnAtomicFiringDoesNot) {
  const std::string common = "PLACE A 1; PLACE B 0; DET Timeout 5; DET Kick 2; ARC A -> Timeout;";
  const Net through(common + "IMM Back 1; ARC A -> Kick -> B -> Back -> A;");
  Trajectory restarted = through.run();
  restarted.advance_to(3);
  EXPECT_EQ(restarted.last_event(), 2U);
  EXPECT_EQ(restarted.clocks(0).first().start.value(), 2);
  EXPECT_EQ(restarted.clocks(0).first().end.value(), 7);

  const Net atomic(common + "ARC A -> Kick -> A;");
  Trajectory kept = atomic.run();
  kept.advance_to(3);
  EXPECT_EQ(kept.clocks(0).first().end.value(), 5);
}

TEST(Trajectory, ReadsADelayWhenItsClockStartsAndDropsTheYoungestClock) {
  const Net net(
      "PLACE Q 1; PLACE More 2; PLACE Once 1; DET Serve 20 / Q SERVERS INF; DET Add 1;"
      "DET Take 3; ARC More -> Add -> Q -> Serve; ARC Q -> Take; ARC Once -> Take;");
  Trajectory run = net.run();
  run.advance_to(2);
  EXPECT_EQ(run.clocks(0).running().size(), 3U);
  run.advance_to(3);
  ASSERT_EQ(run.clocks(0).running().size(), 2U);
  EXPECT_EQ(run.clocks(0).running()[0].end.value(), 20);
  EXPECT_EQ(run.clocks(0).running()[1].end.value(), 11);
  run.step();
  EXPECT_EQ(run.time(), 11);
  EXPECT_EQ(run.stay(), 9);
}

TEST(Trajectory, EachTiedClockIsEquallyLikelyToFireFirst) {
  const Net net(
      "PLACE A 3; PLACE B 1; DET Many 1 SERVERS INF; DET One 1; ARC A -> Many; ARC B -> One;");
  Trajectory run = net.run();
  int ones = 0;
  for (int i = 0; i < 2000; ++i, run.restart()) {
    run.step();
    ones += run.last_event() == 1U ? 1 : 0;
    ASSERT_EQ(run.stay(), 0);
  }
  EXPECT_NEAR(ones, 500, 75);
}

TEST(Trajectory, ACopyGoesOnAlikeAndAnotherSeedDoesNot) {
  const Net net("PLACE Q 0; EXP In 1; GEN Out weibull(2, 1); ARC In -> Q -> Out;");
  Trajectory run = net.run();
  run.advance_to(10);
  Trajectory copy = run;
  Trajectory other = net.run(2);
  for (Trajectory* each : {&run, &copy, &other}) each->advance_to(100);
  EXPECT_EQ(copy.time(), run.time());
  EXPECT_NE(other.time(), run.time());
}

TEST(Trajectory, NamesAnImmediateCycleWithNoExit) {
  const Net net(
      "PLACE S 1; PLACE A 0; PLACE B 0; EXP Go 1; IMM There 1; IMM Back 1;"
      "ARC S -> Go -> A -> There -> B -> Back -> A;");
  EXPECT_THAT([&] { net.run().advance_to(100); },
              ThrowsMessage<ModelError>(AllOf(HasSubstr("`There`"), HasSubstr("`Back`"))));
}

TEST(Trajectory, LeavesALongImmediateCycleThatHasAnExit) {
  const Net net("PLACE A 1; IMM Stay 1; IMM Leave 1e-5; ARC A -> Stay -> A -> Leave;");
  Trajectory run = net.run();
  run.advance_to(0);
  EXPECT_TRUE(run.is_dead());
}

TEST(Trajectory, RefusesEndlessImmediateGrowthAndTooManyClocks) {
  const Net growing("PLACE Heap 0; IMM Add 1; ARC Add -> Heap;");
  EXPECT_THAT([&] { growing.run().advance_to(0); }, ThrowsMessage<LimitError>(HasSubstr("`Heap`")));
  const Net crowded("PLACE A 2000000000; DET Each 1 SERVERS INF; ARC A -> Each;");
  EXPECT_THAT([&] { crowded.run().step(); }, ThrowsMessage<LimitError>(HasSubstr("`Each`")));
}

TEST(Random, GivesTheSameNumbersEverywhere) {
  Random random({1, 2});
  EXPECT_EQ(random.uniform(), 0x1.aa8f0a6979d1p-5);
}

}  // namespace
}  // namespace sojourn
