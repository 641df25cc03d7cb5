#include <cmath>

#include "tests/solver/engines/methods.h"

namespace sojourn::test {
namespace {

using Status = Estimate::Status;

TEST(Ctmc, QueueMatchesItsClosedForm) {
  double total = 0;
  double length = 0;
  for (int n = 0; n <= 10; ++n) {
    total += std::pow(0.8, n);
    length += n * std::pow(0.8, n);
  }
  const double full = std::pow(0.8, 10) / total;
  expect_steady(Subject(reference_model("mm1k")),
                {length / total, full, 0.8 * (1 - full), length / total / (0.8 * (1 - full))});
}

TEST(Ctmc, KeepsTheDigitsOfTinyProbabilities) {
  const Estimate full = Subject(reference_model("mm1k"), {{"K", 2000}}).solve().estimates[0][1];
  EXPECT_EQ(full.status, Status::Converged);
  EXPECT_NEAR(full.value / (0.2 * std::pow(0.8, 2000)), 1, 1e-11);
}

TEST(Ctmc, CrossesAValleyDeeperThanAnyFloatingPointRange) {
  // Both ends attract equally, and the middle has a probability of about 1e-6000.
  Subject subject(
      "PLACE Q 0; EXP Up IF(Q < 6000, 1, 10) GUARD Q < 12000; EXP Down IF(Q > 6000, 1, 10);"
      "ARC Up -> Q -> Down; MEASURE High P{Q > 6000};");
  expect_exact(subject.solve().estimates[0], {0.5});
}

TEST(Ctmc, WeighsClosedClassesByAbsorption) {
  expect_steady(Subject(reference_model("two-fates")), {0.4, 0.45, 0.6});
}

TEST(Ctmc, CountsImmediateFiringsThroughCycles) {
  expect_steady(Subject(reference_model("retry")),
                {0.38407178209144527, 0.9784691535913885, 1.689634701448767, 0.009429392210492887},
                1e-9);
}

TEST(Ctmc, IterationMatchesEliminationOnStiffChains) {
  Subject subject(reference_model("cluster"), {{"K", 300}, {"N", 6}, {"fail", 1e-5}});
  const std::vector<Method> methods = subject.steady_methods();
  std::vector<double> exact;
  for (const Solution solution = subject.solve(methods[0]);
       const Estimate& estimate : solution.estimates[0]) {
    exact.push_back(estimate.value);
  }
  const Solution iterated = subject.solve(methods[1]);
  EXPECT_THAT(iterated.method, testing::HasSubstr("multilevel aggregation, accelerated"));
  expect_exact(iterated.estimates[0], exact, 1e-12);
}

TEST(Ctmc, IteratesALargeChainToPublishedValues) {
  const Solution solution = Subject(reference_model("kanban")).solve();
  EXPECT_THAT(solution.method, testing::HasSubstr("multilevel"));
  expect_exact(solution.estimates[0],
               {2.722114437592, 1.943482204297, 1.152459878491, 0.23307116601}, 1e-8);
}

constexpr const char* kRepair =
    "PLACE Up 1; PLACE Down 0; EXP Fail 1e-3; EXP Mend 2; ARC Up -> Fail -> Down -> Mend -> Up;"
    "MEASURE Broken P{Down}; MEASURE Downtime A{Down}; MEASURE Failures X{Fail}; MEASURE Life "
    "T{Down};";

TEST(Ctmc, EveryTransientMethodFollowsAClosedForm) {
  Subject subject(kRepair);
  const std::vector<double> times{0, 1e-3, 0.5, 1, 1.5, 40};
  for (const Method& method : subject.transient_methods()) {
    SCOPED_TRACE(method.name);
    const Solution solution = subject.solve(method, times);
    for (std::size_t i = 0; i < times.size(); ++i) {
      const double limit = 1e-3 / 2.001;
      const double broken = -limit * std::expm1(-2.001 * times[i]);
      expect_exact(solution.estimates[i],
                   {broken, limit * times[i] - broken / 2.001, 1e-3 * (1 - broken), 1000}, 1e-12);
    }
  }
}

TEST(Ctmc, AccumulationHasNoSteadyState) {
  EXPECT_EQ(Subject(kRepair).solve().estimates[0][1].status, Status::Undefined);
}

TEST(Ctmc, ReachesStiffHorizons) {
  Subject subject(reference_model("cluster"));
  for (const Method& method : subject.transient_methods()) {
    if (method.name == "uniformization") continue;
    SCOPED_TRACE(method.name);
    expect_exact(subject.solve(method, {2000}).estimates[0],
                 {1.5454268604647217, 2.9467291140086473e-09, 3.4188018429817192e-12}, 1e-7);
  }
}

TEST(Ctmc, UniformizationNoticesSteadyState) {
  Subject subject(kRepair);
  const Solution solution = subject.solve(subject.transient_methods()[0], {1e12});
  EXPECT_THAT(solution.method, testing::HasSubstr("steady"));
  expect_exact(solution.estimates[0], {1e-3 / 2.001, 1e9 / 2.001, 2e-3 / 2.001, 1000}, 1e-12);
}

TEST(Ctmc, PassageTimeIsInfiniteIfTheConditionCanBeMissed) {
  Model model = reference_model("two-fates");
  model.measures = {{"Dies", Formula("T{Dead}"), {}},
                    {"Never", Formula("T{Dead == 2}"), {}},
                    {"AtOnce", Formula("T{Start}"), {}},
                    {"Rate", Formula("1 / T{Dead}"), {}}};
  Subject subject(model);
  for (const Method& method : subject.steady_methods()) {
    const std::vector<Estimate> found = subject.solve(method).estimates[0];
    EXPECT_EQ(found[0].status, Status::Infinite) << method.name;
    EXPECT_EQ(found[1].status, Status::Infinite) << method.name;
    expect_exact({found[2], found[3]}, {0, 0});
  }
}

TEST(Ctmc, ASmallDifferenceKeepsItsDigitsOrSaysThatItHasNone) {
  Model model = reference_model("mm1k");
  model.measures = {{"Loss", Formula("1 - P{Queue < K}"), {}},
                    {"Zero", Formula("X{Arrive} - X{Serve}"), {}},
                    {"Noise", Formula("1 / (X{Arrive} - X{Serve})"), {}}};
  const std::vector<Estimate> found = Subject(model, {{"K", 100}}).solve().estimates[0];
  expect_exact({found[0], found[1]}, {0.2 * std::pow(0.8, 100) / (1 - std::pow(0.8, 101)), 0});
  EXPECT_EQ(found[0].status, Status::Converged);
  EXPECT_EQ(found[2].status, Status::NotConverged);
}

}  // namespace
}  // namespace sojourn::test
