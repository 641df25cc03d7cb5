#include <gmock/gmock.h>

#include "solver/structure/behaviour.h"
#include "solver/structure/invariants.h"
#include "tests/support/models.h"

namespace sojourn::test {
namespace {

using testing::ElementsAre;
using testing::IsEmpty;

std::vector<std::string> lines(const Model& model, bool of_places) {
  const Invariants found = find_invariants(*compile_system(model));
  std::vector<std::string> text;
  for (const Invariant& invariant : of_places ? found.of_places : found.of_transitions) {
    text.push_back(describe(invariant, model, of_places));
  }
  return text;
}

TEST(Invariants, OfTwoServers) {
  const Model model = reference_model("md2k");
  EXPECT_THAT(lines(model, true), ElementsAre("Free + Queue + Busy1 + Busy2 = 5",
                                              "Idle1 + Busy1 = 1", "Idle2 + Busy2 = 1"));
  EXPECT_THAT(lines(model, false),
              ElementsAre("Arrive + Start1 + Serve1", "Arrive + Start2 + Serve2"));
  EXPECT_THAT(find_invariants(*compile_system(model)).bounds, ElementsAre(5, 5, 1, 1, 1, 1));
}

TEST(Invariants, HaveWeightsAndLeaveOutWhatVaries) {
  const Model model = model_of(
      "PLACE H 7; PLACE W 0; PLACE Spill 0; EXP Join 1; EXP Split 1; EXP Drain 1;"
      "ARC H -> Join TIMES 2; ARC Join -> W -> Split; ARC Split -> H TIMES 2; ARC Spill -> Drain "
      "TIMES Spill;");
  EXPECT_THAT(lines(model, true), ElementsAre("H + 2 W = 7"));
  EXPECT_THAT(lines(model, false), ElementsAre("Join + Split"));
  EXPECT_THAT(find_invariants(*compile_system(model)).bounds, ElementsAre(7, 3, std::nullopt));
}

TEST(Invariants, KanbanHasSix) {
  EXPECT_EQ(lines(reference_model("kanban"), true).size(), 6);
}

TEST(Invariants, ExponentiallyManyAreCutShort) {
  // A ring of forks and joins has one invariant for each choice of a branch in every stage.
  std::string text;
  for (int i = 0; i < 30; ++i) {
    const std::string n = std::to_string(i);
    text.append("EXP t").append(n).append(" 1;");
    for (const char* side : {"L", "R"}) {
      text.append("PLACE ")
          .append(side)
          .append(n)
          .append(" 1; ARC t")
          .append(n)
          .append(" -> ")
          .append(side)
          .append(n);
      text.append(" -> t").append(std::to_string((i + 1) % 30)).append(";");
    }
  }
  const Model model = model_of(text);
  const Invariants found = find_invariants(*compile_system(model));
  EXPECT_FALSE(found.is_complete);
  for (const Invariant& invariant : found.of_places) ASSERT_EQ(invariant.tokens, 30);
}

TEST(Behaviour, FindsBoundsDeadEventsAndAShortestPathToEachDeadlock) {
  const Model model = model_of(
      "PLACE A 1; PLACE V 0; PLACE Far 0; PLACE End 0; EXP Detour 1; EXP Short 1; IMM Gather 1; "
      "EXP Back 1; EXP Never 1;"
      "ARC A -> Detour -> Far -> Back -> A -> Short; ARC Short -> V -> Gather TIMES 3; ARC Gather "
      "-> End; ARC V -> Never;");
  const Behaviour found = find_behaviour(*compile_system(model), 100);
  EXPECT_TRUE(found.is_complete);
  EXPECT_THAT(found.most, ElementsAre(1, 3, 1, 1));
  EXPECT_THAT(found.dead_events, ElementsAre(4));
  ASSERT_EQ(found.deadlocks.size(), 1);
  EXPECT_THAT(found.deadlocks[0].events, ElementsAre(1, 2));
  EXPECT_THAT(found.deadlocks[0].states.back(), ElementsAre(0, 0, 0, 1));
}

TEST(Behaviour, AnUnfinishedSearchCallsNothingDead) {
  const Model model =
      model_of("PLACE Heap 0; EXP Make 1; EXP Late 1 GUARD Heap > 500; ARC Make -> Heap;");
  const Behaviour found = find_behaviour(*compile_system(model), 100);
  EXPECT_FALSE(found.is_complete);
  EXPECT_THAT(found.dead_events, IsEmpty());
}

}  // namespace
}  // namespace sojourn::test
