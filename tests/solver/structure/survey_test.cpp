#include "solver/structure/survey.h"

#include <gmock/gmock.h>

#include "tests/support/models.h"

namespace sojourn::test {
namespace {

TEST(Survey, TheGraphAndTheSearchAgreeThroughImmediateEvents) {
  const Model model = model_of(R"(PLACE Off 1; PLACE A 0; PLACE B 0; PLACE C 0;
      IMM Boot 1; EXP Go 1; IMM Again 1; IMM Quit 1; IMM Outranked 1 PRIORITY 0;
      ARC Off -> Boot -> A -> Go -> B -> Again -> A; ARC B -> Quit -> C; ARC B -> Outranked;)");
  const std::unique_ptr<System> net = compile_system(model);
  for (const Survey& survey :
       {survey_net(*net, {100, INFINITY}), survey_graph(*net, explore(*net), INFINITY)}) {
    ASSERT_EQ(survey.behaviour.deadlocks.size(), 1);
    const Path& path = survey.behaviour.deadlocks[0];
    EXPECT_EQ(describe(path, *net), "Boot, Go, Quit");
    ASSERT_EQ(path.states.size(), 4);
    EXPECT_EQ(net->describe(path.states[2]), "B = 1");
    EXPECT_THAT(survey.behaviour.dead_events, testing::ElementsAre(4));
  }
}

TEST(Survey, WithoutTimeItClaimsNothing) {
  const Model model = reference_model("md2k");
  const std::unique_ptr<System> net = compile_system(model);
  const Invariants found = find_invariants(*net, {}, Deadline(0));
  EXPECT_FALSE(found.is_complete);
  EXPECT_THAT(found.of_places, testing::IsEmpty());
}

TEST(Survey, ASumThatDiffersBetweenStartsBoundsNothing) {
  const Model model = model_of("PLACE A 1; PLACE B 0; EXP T 1; ARC A -> T -> B;");
  const std::unique_ptr<System> net = compile_system(model);
  EXPECT_EQ(describe(survey_net(*net, {1, INFINITY}, {{{{"A", 9}}}}).bound(1)), "0 to 9");
  EXPECT_EQ(describe(survey_net(*net, {1, INFINITY}, {{}, {{{"A", 9}}}}).bound(1)), "at least 0");
}

}  // namespace
}  // namespace sojourn::test
