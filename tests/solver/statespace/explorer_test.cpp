#include "solver/statespace/explorer.h"

#include <gmock/gmock.h>

#include <random>

#include "solver/statespace/state_table.h"
#include "tests/support/models.h"

namespace sojourn::test {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::ThrowsMessage;

TangibleGraph graph_of(const std::string& text, const ExploreOptions& options = {},
                       const Control& control = {}) {
  const Model model = model_of(text);
  return explore(*compile_system(model), options, control);
}

const ArcLabel& label_of(const TangibleGraph& graph, std::size_t state, std::size_t arc) {
  return graph.labels[graph.arcs_of(state)[arc].label];
}

TEST(StateTable, NumbersStatesOfAnyRangeAndWidth) {
  std::mt19937 random(7);  // NOLINT(cert-msc51-cpp)
  StateTable table(9);
  std::vector<std::vector<std::int32_t>> states;
  for (unsigned i = 0; i < 3000; ++i) {
    std::vector<std::int32_t>& state = states.emplace_back(1, static_cast<std::int32_t>(i));
    while (state.size() < 9) state.push_back(static_cast<std::int32_t>(random()) >> (31 - i / 96));
    ASSERT_EQ(table.intern(state), i);
  }
  for (unsigned i = 0; i < states.size(); ++i) {
    EXPECT_EQ(table.intern(states[i]), i);
    EXPECT_EQ(table.states().state(i), states[i]);
  }
}

TEST(Explorer, PacksKanbanIntoOneWordAndSharesLabels) {
  const Model model = reference_model("kanban");
  const TangibleGraph graph = explore(*compile_system(model, {{"N", 2}}));
  EXPECT_EQ(graph.size(), 4600);
  EXPECT_EQ(graph.arcs.size(), 28120);
  EXPECT_EQ(graph.states->words(), 1);
  EXPECT_EQ(graph.labels.size(), 16);
}

TEST(Explorer, PrioritiesGoBeforeWeights) {
  const TangibleGraph graph = graph_of(
      "PLACE S 1; PLACE A 0; PLACE B 0; PLACE C 0; IMM a 1 PRIORITY 2; IMM b 3 PRIORITY 2; IMM c "
      "100;"
      "ARC S -> a -> A; ARC S -> b -> B; ARC S -> c -> C;");
  ASSERT_EQ(graph.initial.size(), 2);
  EXPECT_EQ(graph.initial[0].probability, 0.25);
  EXPECT_EQ(graph.initial[1].probability, 0.75);
  EXPECT_EQ(graph.count_deadlocks(), 2);
}

TEST(Explorer, EliminatesACycleThatIsAlmostNeverLeft) {
  const TangibleGraph graph = graph_of(
      "PLACE S 1; PLACE A 0; PLACE B 0; PLACE L 0; PLACE R 0; EXP Go 1; IMM ab 1; IMM ba 1; IMM l "
      "1e-15; IMM r 3e-15;"
      "ARC S -> Go -> A -> ab -> B -> ba -> A -> l -> L; ARC B -> r -> R;");
  EXPECT_NEAR(label_of(graph, 0, 0).probability, 0.25, 1e-14);
  EXPECT_NEAR(label_of(graph, 0, 1).probability, 0.75, 1e-14);
  EXPECT_NEAR(graph.immediate_counts[label_of(graph, 0, 0).immediates][0].mean / 2.5e14, 1, 1e-13);
}

TEST(Explorer, ArcsToOneStateStayApartIfOnlyOneRestartsTheClock) {
  const TangibleGraph graph = graph_of(
      "PLACE A 1; PLACE V 0; PLACE W 0; EXP Poke 1; IMM Ignore 3; IMM Take 1; IMM Give 1; DET D 2;"
      "ARC Poke -> V -> Ignore; ARC V -> Take -> W -> Give -> A -> Take; ARC A -> D -> A;");
  ASSERT_EQ(graph.size(), 1);
  EXPECT_EQ(label_of(graph, 0, 0).probability, 0.75);
  EXPECT_EQ(label_of(graph, 0, 0).clocks, 0);
  const ClockChange& restart = graph.clock_changes[label_of(graph, 0, 1).clocks];
  EXPECT_THAT(restart.cuts, ElementsAre(ClockChange::Cut{4, 0}));
  EXPECT_THAT(restart.starts, ElementsAre(ClockChange::Start{4, 2}));
}

TEST(Explorer, TakingAndReturningATokenDisturbsNoClock) {
  const TangibleGraph graph =
      graph_of("PLACE A 1; EXP Touch 1; DET D 2; ARC A -> Touch -> A -> D;");
  EXPECT_EQ(label_of(graph, 0, 0).clocks, 0);
}

TEST(Explorer, ServersFollowTheEnablingDegree) {
  const TangibleGraph graph = graph_of(
      "PLACE A 7; EXP e 1.5 SERVERS INF; EXP f 1 SERVERS 2; DET d 1 SERVERS 5;"
      "ARC A -> e TIMES 2; ARC A -> f; ARC A -> d;");
  EXPECT_EQ(label_of(graph, 0, 0).rate, 4.5);
  EXPECT_EQ(label_of(graph, 0, 1).rate, 2);
  EXPECT_EQ(graph.concurrent_clocks, 5);
}

TEST(Explorer, MultiplicitiesReadTheMarkingBeforeTheFiring) {
  const TangibleGraph graph =
      graph_of("PLACE A 3; PLACE B 0; EXP Move 1; ARC A -> Move -> B TIMES A;");
  EXPECT_THAT(graph.states->state(1), ElementsAre(0, 3));
  EXPECT_EQ(graph.arcs_of(1)[0].target, 1);
}

TEST(Explorer, NamesTheFaultAndItsState) {
  const auto fails = [](const std::string& text, const std::string& first,
                        const std::string& second) {
    EXPECT_THAT([&] { graph_of(text); },
                ThrowsMessage<ModelError>(AllOf(HasSubstr(first), HasSubstr(second))))
        << text;
  };
  fails("PLACE A 1; PLACE B 0; IMM There 1; IMM Back 1; ARC A -> There -> B -> Back -> A;",
        "`There` and `Back`", "for ever");
  fails("PLACE Q 0; EXP In 2.5 - Q; ARC In -> Q;", "rate of `In` is negative", "Q = 3");
  fails("PLACE Q 1; DET d Q - 1; ARC Q -> d;", "delay of `d` is 0", "Q = 1");
  fails("PLACE Q 1; EXP e 1; ARC Q -> e TIMES Q / 2;", "multiplicity 0.5", "Q = 1");
  fails("PLACE Q 0; EXP e 1 GUARD Q / Q > 1;", "not a number", "`Q`");
  fails("PLACE Q 0; EXP e 1 SERVERS INF;", "infinitely many servers", "`e`");
  fails("PLACE Queue 0; EXP e 1; ARC e -> Qeueu;", "model.sjn:1:", "did you mean `Queue`");
  fails("PLACE A 0; PLACE B 0; ARC A -> B;", "both places", "transition");
}

TEST(Explorer, NamesWhatGrows) {
  for (const std::string kind : {"EXP", "IMM"}) {
    EXPECT_THAT(
        [&] {
          graph_of("PLACE Still 4; PLACE Heap 0; " + kind + " Make 1; ARC Make -> Heap;",
                   {1000, {}});
        },
        ThrowsMessage<LimitError>(AllOf(HasSubstr("`Heap`"), testing::Not(HasSubstr("`Still`")))));
  }
}

TEST(Explorer, CanBeCancelled) {
  int polls = 0;
  EXPECT_THROW(graph_of("PLACE Heap 0; EXP Make 1; ARC Make -> Heap;", {},
                        {[&] { return ++polls > 3; }, {}}),
               Cancelled);
}

}  // namespace
}  // namespace sojourn::test
