#include <fmt/core.h>

#include <atomic>
#include <random>

#include "solver/statespace/graph_cache.h"
#include "solver/study/analysis.h"
#include "tests/solver/engines/methods.h"

namespace sojourn::test {
namespace {

using testing::HasSubstr;

Method iteration_first() {
  return {"iteration", {[](const Task& task) { return solve_ctmc_steady(task, 0); }, {}}};
}

std::vector<double> eliminated(Subject& subject) {
  const Solution solution =
      subject.solve({"GTH", {[](const Task& task) { return solve_ctmc_steady(task, 1e11); }, {}}});
  EXPECT_EQ(solution.method, "GTH elimination");
  std::vector<double> values;
  for (const Estimate& estimate : solution.estimates[0]) values.push_back(estimate.value);
  return values;
}

/// Three or four bounded counters that pass tokens about, at rates that span up to twelve orders
/// of magnitude and may turn with the state. That gives stiffness, rare events and several wells.
std::string random_counters(unsigned seed) {
  std::mt19937 random(seed);
  const auto below = [&](unsigned bound) { return static_cast<unsigned>(random() % bound); };
  const unsigned count = 2 + below(3);
  const unsigned bound = count == 2 ? 30 + below(30) : count == 3 ? 8 + below(6) : 4 + below(2);
  const double orders = std::array{0.5, 2.0, 6.0, 12.0}[below(4)];
  const auto rate = [&](double scale) {
    const double base = scale * (0.5 + below(100) / 50.0);
    const unsigned other = below(count);
    const unsigned level = below(bound);
    switch (below(4)) {
      case 0:
        return fmt::format("{} * (1 + P{})", base, other);
      case 1:
        return fmt::format("{} * IF(P{} > {}, {}, 1)", base, other, level,
                           std::pow(10, below(300) / 100.0 - 1.5));
      default:
        return fmt::format("{}", base);
    }
  };
  std::string text;
  for (unsigned i = 0; i < count; ++i) {
    const double scale = std::pow(10, -orders * below(100) / 100);
    const std::string up = rate(scale);
    const std::string down = rate(scale);
    text += fmt::format(
        "PLACE P{0} 0; EXP Up{0} {1} GUARD P{0} < {3}; EXP Down{0} {2}; ARC Up{0} -> P{0} -> "
        "Down{0};"
        "MEASURE Mean{0} E{{P{0}}}; MEASURE Full{0} P{{P{0} == {3}}}; MEASURE Flow{0} "
        "X{{Down{0}}};\n",
        i, up, down, bound);
    if (below(2) == 0) continue;
    text += fmt::format("EXP Move{0} {2} GUARD P{1} < {3}; ARC P{0} -> Move{0} -> P{1};\n", i,
                        (i + 1) % count, rate(scale), bound);
  }
  return text;
}

TEST(LargeChains, IterationIsWithinItsErrorOnRandomStiffNets) {
  const char* asked = std::getenv("SOJOURN_SEEDS");
  const unsigned seeds = asked != nullptr ? std::stoul(asked) : 40;
  unsigned iterated = 0;
  for (unsigned seed = 0; seed < seeds; ++seed) {
    const std::string text = random_counters(seed);
    SCOPED_TRACE(fmt::format("seed {}:\n{}", seed, text));
    Subject subject(text);
    subject.options.tolerance = seed % 3 == 0 ? 1e-3 : 1e-6;
    const Solution solution = subject.solve(iteration_first());
    iterated += solution.method.find("accelerated") != std::string::npos ? 1 : 0;
    expect_exact(solution.estimates[0], eliminated(subject), 1e-12);
  }
  EXPECT_GE(iterated, seeds * 9 / 10);
}

/// Twelve switches that mix fast, and a mode that changes very seldom.
std::string switches_with_modes(double rarity) {
  std::string text = fmt::format(
      "PLACE Mode 0; EXP Set {} GUARD Mode == 0; EXP Clear {}; ARC Set -> Mode -> Clear;"
      "MEASURE InMode P{{Mode}};",
      rarity, 3 * rarity);
  for (int i = 0; i < 12; ++i) {
    text += fmt::format(
        "PLACE S{0} 0; EXP On{0} 1 + Mode GUARD S{0} == 0; EXP Off{0} 2; ARC On{0} -> S{0} -> "
        "Off{0};",
        i);
  }
  return text;
}

TEST(LargeChains, SweepsAreNotDeceivedByARareChangeOfMode) {
  for (const double rarity : {1e-3, 1e-7, 1e-11, 1e-15, 1e-40}) {
    SCOPED_TRACE(rarity);
    expect_exact(Subject(switches_with_modes(rarity)).solve(iteration_first()).estimates[0],
                 {0.25});
  }
}

std::string two_wells(int half) {
  return fmt::format(
      "PLACE Q 0; PLACE R 0; EXP Up IF(Q < {0}, 1, 10) GUARD Q < 2 * {0}; EXP Down IF(Q > {0}, 1, "
      "10);"
      "EXP In 1 GUARD R < 5; EXP Out 2; ARC Up -> Q -> Down; ARC In -> R -> Out; MEASURE High P{{Q "
      "> {0}}};",
      half);
}

TEST(LargeChains, WeighsWellsAcrossValleysOfAnyDepth) {
  const Solution shallow = Subject(two_wells(60)).solve(iteration_first());
  EXPECT_THAT(shallow.method, HasSubstr("multilevel aggregation"));
  expect_exact(shallow.estimates[0], {0.5});
  const Solution deep = Subject(two_wells(400)).solve(iteration_first());
  EXPECT_EQ(deep.method, "GTH elimination");
  expect_exact(deep.estimates[0], {0.5});
}

TEST(LargeChains, IteratesOnEachPartOfAReducibleChain) {
  Subject subject(
      "PLACE A 0; PLACE B 0; PLACE Fate 0; EXP UpA 1 + Fate GUARD A < 25; EXP DownA 2; EXP UpB 1 "
      "GUARD B < 25;"
      "EXP DownB 1 + A / 9; EXP One A / 500 GUARD Fate == 0; EXP Two B / 700 GUARD Fate == 0;"
      "ARC UpA -> A -> DownA; ARC UpB -> B -> DownB; ARC One -> Fate; ARC Two -> Fate TIMES 2;"
      "MEASURE First P{Fate == 1}; MEASURE Mean E{A}; MEASURE Undecided P{Fate == 0};");
  const Solution solution = subject.solve(iteration_first());
  EXPECT_THAT(solution.method, HasSubstr("accelerated"));
  expect_exact(solution.estimates[0], eliminated(subject), 1e-12);
}

TEST(LargeChains, ThreadsAgreeWithinTheirErrors) {
  const Model model = reference_model("gprs");
  Request request{{{"M", 4}, {"K", 100}}, {}, {}, {}};
  const Result shared = analyse(model, request).results[0];
  request.solve.threads = request.explore.threads = 1;
  const Result alone = analyse(model, request).results[0];
  for (std::size_t i = 0; i < alone.measures.size(); ++i) {
    const Estimate& a = alone.measures[i].estimate;
    const Estimate& b = shared.measures[i].estimate;
    EXPECT_NEAR(a.value, b.value, a.error + b.error);
  }
}

TEST(LargeChains, TheLastSolutionIsTheNextStart) {
  Model model = reference_model("kanban");
  model.parameters.push_back({"pace", Formula("1"), {}});
  model.events.front().value = Formula("pace");
  int steps = 0;
  const Control counting{{}, [&](const Progress& now) {
                           steps += now.activity.find("step") != std::string::npos ? 1 : 0;
                         }};
  GraphCache cache;
  const Request next{{{"pace", 1.001}}, {}, {}, {}};
  static_cast<void>(analyse(model, {}, {}, &cache));
  const Estimate warm = analyse(model, next, counting, &cache).results[0].measures[0].estimate;
  const int warm_steps = std::exchange(steps, 0);
  const Estimate cold = analyse(model, next, counting).results[0].measures[0].estimate;
  EXPECT_LT(warm_steps, steps);
  EXPECT_NEAR(warm.value, cold.value, warm.error + cold.error);
}

TEST(LargeChains, CanBeCancelledAtAnyPoll) {
  const Model model = reference_model("kanban");
  std::atomic<int> polls = 0;
  static_cast<void>(analyse(model, {}, {[&] { return ++polls < 0; }, {}}));
  for (int tenth = 0; tenth < 10; tenth += 3) {
    std::atomic<int> left = polls * tenth / 10;
    EXPECT_THROW(static_cast<void>(analyse(model, {}, {[&] { return --left < 0; }, {}})),
                 Cancelled);
  }
}

}  // namespace
}  // namespace sojourn::test
