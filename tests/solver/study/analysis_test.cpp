#include <gmock/gmock.h>

#include <atomic>
#include <cmath>

#include "solver/statespace/tangible_graph.h"
#include "solver/study/sweep.h"
#include "tests/support/models.h"

namespace sojourn::test {
namespace {

using Status = Estimate::Status;
using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::ThrowsMessage;

Request by_engine(const std::string& engine, std::vector<double> times = {}) {
  Request request;
  request.solve.engine = engine;
  request.times = std::move(times);
  return request;
}

TEST(Analysis, ChoosesTheCheapestEngineAndSaysWhy) {
  const auto expect = [](const std::string& model, std::vector<double> times,
                         const std::string& engine, const std::string& why) {
    const Result result =
        analyse(reference_model(model), by_engine("auto", std::move(times))).results.at(0);
    EXPECT_EQ(result.engine, engine);
    EXPECT_THAT(result.reason, HasSubstr(why));
  };
  expect("mm1k", {}, "ctmc", "exponential");
  expect("watchdog", {}, "mrgp", "`Timeout`");
  expect("watchdog", {3}, "gssmc", "a time");
  expect("md2k", {}, "gssmc", "`Serve1` and `Serve2`");
}

TEST(Analysis, NeverSimulatesWithoutSayingSo) {
  const Analysis analysis =
      analyse(model_of("PLACE A 1; GEN g uniform(1, 2); ARC A -> g -> A; MEASURE R X{g};"), {});
  EXPECT_EQ(analysis.results[0].engine, "sim");
  EXPECT_FALSE(analysis.results[0].states);
  EXPECT_THAT(analysis.warnings,
              testing::Contains(AllOf(HasSubstr("simulated"), HasSubstr("`g`"))));
}

TEST(Analysis, AnEngineThatDoesNotApplyNamesTheEvents) {
  for (const char* engine : {"ctmc", "mrgp"}) {
    EXPECT_THAT([&] { (void)analyse(reference_model("md2k"), by_engine(engine)); },
                ThrowsMessage<ModelError>(
                    AllOf(HasSubstr("`Serve1` and `Serve2`"), HasSubstr("use gssmc"))));
  }
  EXPECT_THROW((void)analyse(reference_model("md2k"), by_engine("magic")), UsageError);
}

TEST(Analysis, AnswersTimesInTheOrderAsked) {
  const Analysis analysis = analyse(reference_model("assembly"), by_engine("auto", {0.9, 0, 0.9}));
  ASSERT_EQ(analysis.results.size(), 3);
  EXPECT_NEAR(analysis.results[0].measures[0].estimate.value, 3.0823929718994516, 1e-12);
  EXPECT_EQ(analysis.results[1].measures[0].estimate.value, 4);
  EXPECT_EQ(analysis.results[2].time, 0.9);
  EXPECT_THROW((void)analyse(reference_model("assembly"), by_engine("auto", {-1})), UsageError);
}

TEST(Analysis, AMissedToleranceIsThrownWithTheBestResult) {
  Request request;
  request.solve.tolerance = 1e-18;
  try {
    (void)analyse(reference_model("mm1k"), request);
    FAIL() << "nothing was thrown";
  } catch (const NotConverged& error) {
    EXPECT_THAT(error.what(), AllOf(HasSubstr("`Length`"), HasSubstr("--tolerance 1e-1")));
    EXPECT_EQ(error.best().results[0].measures[0].estimate.status, Status::NotConverged);
  }
}

TEST(Analysis, EveryEngineCanBeCancelled) {
  for (const char* name : {"kanban", "mmppd1k", "mmppd2k", "tandem"}) {
    std::atomic<bool> solving = false;
    const Control control{
        [&] { return solving.load(); },
        [&](const Progress& now) { solving = !now.activity.starts_with("Exploring"); }};
    EXPECT_THROW((void)analyse(reference_model(name), {}, control), Cancelled) << name;
  }
}

TEST(Analysis, AMeasureThatIsNoNumberInSomeStateIsAFault) {
  EXPECT_THAT(
      [] { (void)analyse(model_of("PLACE A 1; EXP e 1; ARC A -> e; MEASURE M E{1 / A};"), {}); },
      ThrowsMessage<ModelError>(HasSubstr("not a finite number in the state")));
}

TEST(Analysis, CheckListsSeveralFaultsWithoutExploring) {
  EXPECT_EQ(check_model(model_of("PLACE A x; EXP e y; ARC e -> B;")).size(), 3);
  EXPECT_THAT(check_model(model_of("PLACE Heap 0; EXP Make 1; ARC Make -> Heap;")),
              testing::IsEmpty());
}

TEST(Analysis, GivesEachStatesProbabilityWithItsError) {
  for (const auto& [name, times] :
       {std::pair{"mm1k", std::vector<double>{}}, {"md2k", {}}, {"tandem", {}}, {"md2k", {2.3}}}) {
    Request request = by_engine("auto", times);
    request.keep_states = true;
    Model model = reference_model(name);
    model.measures = {{"First", Formula("E{" + model.places[0].name + "}"), {}}};
    const Estimate mean = analyse(model, by_engine("auto", times)).results[0].measures[0].estimate;
    model.measures.clear();
    const Analysis analysis = analyse(model, request);
    const std::vector<Estimate>& states = analysis.results[0].state_probabilities;
    ASSERT_EQ(states.size(), analysis.graph->size());
    double sum = 0;
    double error = mean.error;
    for (std::size_t state = 0; state < states.size(); ++state) {
      EXPECT_LE(states[state].error, 1e-6);
      sum += states[state].value * analysis.graph->states->state(state)[0];
      error += states[state].error * analysis.graph->states->state(state)[0];
    }
    EXPECT_NEAR(sum, mean.value, error) << name;
  }
}

TEST(Estimates, ShowOnlyTheDigitsThatAreRight) {
  const auto shown = [](double value, double error) {
    return format_value(Estimate::judge(value, error, 1e-6, 1e-12), 1e-12);
  };
  EXPECT_EQ(shown(2.966314266, 3e-7), "2.966314");
  EXPECT_EQ(shown(2.966314266, 0.004), "2.97");
  EXPECT_EQ(shown(8.299031137762082e-21, 1e-34), "8.299031138e-21");
  EXPECT_EQ(shown(3e-17, 1e-16), "< 1e-12");
  EXPECT_EQ(shown(2.966, 0.021), "3.0");
  EXPECT_EQ(shown(9.04567e-7, 2e-10), "9.05e-07");
  EXPECT_EQ(shown(0, 0), "0");
  EXPECT_EQ(shown(0.5, INFINITY), "unknown");
}

TEST(Sweep, ReadsRangesWithTheirEnds) {
  EXPECT_THAT(parse_values("0.2:1.4:0.4"), ElementsAre(0.2, 0.6, 1.0, 1.4));
  EXPECT_THAT(parse_values("5,10, 1:3"), ElementsAre(5, 10, 1, 2, 3));
  EXPECT_THAT(parse_values("0.3:-0.1:-0.1"), ElementsAre(0.3, 0.2, 0.1, 0, -0.1));
  for (const char* bad : {"", "1:", "1:2:0", "1:2:-1", "a", "1 2", "0:1:1e-9", "1e999"}) {
    EXPECT_THROW(parse_values(bad), UsageError) << bad;
  }
}

TEST(Sweep, ReadsStartStates) {
  const Start start = parse_start("0.25: Queue=3, Outer.Inner, \"a b\"=-1");
  EXPECT_EQ(start.weight, 0.25);
  EXPECT_EQ(start.changes, (Settings{{"Queue", 3}, {"Outer.Inner", 1}, {"a b", -1}}));
  EXPECT_THROW(parse_start("Queue=="), UsageError);
}

}  // namespace
}  // namespace sojourn::test
