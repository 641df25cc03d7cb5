#include <fmt/core.h>
#include <gmock/gmock.h>

#include <numbers>

#include "importers/nets/writers.h"
#include "solver/statespace/sampling.h"
#include "solver/structure/invariants.h"
#include "solver/study/graph_export.h"
#include "tests/importers/fault.h"
#include "tests/solver/engines/random_models.h"
#include "tests/solver/engines/sim_support.h"
#include "tests/support/models.h"

namespace sojourn {
namespace {

using test::model_of;
using testing::HasSubstr;

std::map<std::string, double> values_of(const Model& model, const std::string& engine = "auto") {
  Request request;
  request.solve.engine = engine;
  std::map<std::string, double> values;
  const Analysis analysis = analyse(model, request);
  for (const MeasureResult& measure : analysis.results.at(0).measures)
    values[measure.name] = measure.estimate.value;
  return values;
}

/// Each step of the state graph with its rate, or its probability and the delays that it starts.
std::map<std::string, double> steps_of(const Model& model) {
  const std::unique_ptr<System> system = compile_system(model);
  const TangibleGraph graph = explore(*system, {}, {});
  std::map<std::string, double> steps;
  for (std::size_t state = 0; state < graph.size(); ++state) {
    for (const GraphArc& arc : graph.arcs_of(state)) {
      const ArcLabel& label = graph.labels[arc.label];
      std::set<std::string> clocks;
      for (const ClockChange::Start& start : graph.clock_changes[label.clocks].starts) {
        clocks.insert(fmt::format("{} {}", graph.events[start.event].name, start.delay));
      }
      const std::string key = testing::PrintToString(
          std::tuple(graph.states->state(state), graph.events[label.event].name,
                     graph.states->state(arc.target), clocks));
      steps[key] += label.probability * (label.rate == 0 ? 1 : label.rate);
    }
  }
  return steps;
}

void expect_near(const std::map<std::string, double>& found,
                 const std::map<std::string, double>& wanted) {
  ASSERT_EQ(found.size(), wanted.size());
  for (const auto& [key, value] : wanted) {
    ASSERT_TRUE(found.contains(key)) << key;
    EXPECT_NEAR(found.at(key), value, 1e-9 * std::abs(value)) << key;
  }
}

TEST(RoundTrip, RandomNetsComeBackWithTheSameSteps) {
  int compared = 0;
  for (unsigned seed = 1; seed <= 60; ++seed) {
    test::RandomModel random = test::random_net(seed, {"1", "0.5"});
    SCOPED_TRACE(random.text);
    EXPECT_EQ(read_model(nets::write_pnml(random.model).text, "net").model, random.model);
    for (Event& event : random.model.events) {
      if (event.timing == Timing::Deterministic) event.servers = {};
    }
    std::map<std::string, double> steps;
    if (fault_of([&] { steps = steps_of(random.model); }) != "no fault") continue;
    ++compared;
    for (const auto write : {nets::write_pnpro, nets::write_timenet}) {
      const std::string text = write(random.model).text;
      SCOPED_TRACE(text);
      expect_near(steps_of(read_model(text, "net").model), steps);
    }
  }
  EXPECT_GT(compared, 40);
}

TEST(RoundTrip, FormulasAndMeasuresKeepTheirValues) {
  const Model net = model_of(
      "CONST K 5; CONST mu 2; CONST half mu / 4; FUNCTION over(a) MAX(0, Q - a, -1); PLACE Q 0; "
      "PLACE Gate 1; PLACE Hold 0;"
      "EXP Arrive half + (Q < 2) GUARD Q / 2 < K / 2 AND Gate; EXP Serve mu SERVERS 2; EXP Drop "
      "0.1 + ABS(over(2) - 1) * Serve;"
      "EXP Open 1 / 3 SERVERS INF; IMM a 1 + Q PRIORITY -1; IMM b 2 PRIORITY -1;"
      "ARC Arrive -> Q -> Serve; ARC Q -> Drop TIMES MAX(1, Q - 2); ARC Gate -> Open -> Hold -> a "
      "-> Gate; ARC Hold -> b -> Gate;"
      "MEASURE Excess E{over(1)}; MEASURE Lost 2 * P{Q == K} + X{Serve} - Excess;");
  for (const nets::NetWriter& writer : nets::kNetWriters) {
    const std::string text = writer.write(net).text;
    SCOPED_TRACE(text);
    expect_near(values_of(read_model(text, "net").model), values_of(net));
  }
}

TEST(NetClauses, UpdatesAreSimultaneousAndFollowTheArcs) {
  const Model net = model_of(
      "PLACE A 3; PLACE B 0; PLACE C 1; EXP t 1 SET A := B, B := A; ARC A -> t; ARC C -> t -> C;");
  const std::unique_ptr<System> system = compile_system(net);
  Outcomes next;
  system->fire(std::vector{3, 0, 1}, 0, next);
  EXPECT_EQ(system->describe(next.state(0)), "B = 2, C = 1");
  const Invariants invariants = find_invariants(*system);
  ASSERT_EQ(invariants.of_places.size(), 1);
  EXPECT_EQ(describe(invariants.of_places[0], net, true), "C = 1");
  EXPECT_THAT(fault_of([] { values_of(model_of("PLACE A 1; EXP t 1 SET A := A - 2;")); }),
              HasSubstr("sets `A` to -1"));
  EXPECT_THAT(fault_of([] { compile_system(model_of("PLACE A 1; EXP t 1 RESET u;")); }),
              HasSubstr("no transition `u`"));
  EXPECT_THAT(fault_of([] { compile_system(model_of("PLACE A 1; EXP t 1 WEIGHT 2;")); }),
              HasSubstr("runs no clock"));
}

TEST(NetClauses, AResetRestartsTheClock) {
  // A timer of length 1 that a Poisson stream of rate 1 restarts runs out every e - 1 on average.
  const std::string net = "PLACE P 1; DET timer 1; MEASURE M X{timer}; EXP kick 1 RESET timer";
  EXPECT_NEAR(values_of(model_of(net + ";")).at("M"), 1 / (std::numbers::e - 1), 1e-6);
  EXPECT_NEAR(values_of(model_of(net + " WHEN P == 0;")).at("M"), 1, 1e-6);
  sim_test::expect_values(sim_test::Case(net + ";", 0.02).solve().estimates.at(0),
                          {1 / (std::numbers::e - 1)});
}

TEST(NetClauses, RankAndThenWeightDecideATie) {
  const std::string net =
      "PLACE P 1; PLACE Q 0; DET a 1 WEIGHT 3 RANK 1; DET b 1 RANK 1; DET c 1 WEIGHT 100; EXP back "
      "1;"
      "ARC P -> a -> Q -> back -> P -> b -> Q; ARC P -> c -> Q; MEASURE A X{a}; MEASURE B X{b} + "
      "10 * X{c};";
  const auto values = values_of(model_of(net), "gssmc");
  EXPECT_NEAR(values.at("A"), 0.375, 1e-6);
  EXPECT_NEAR(values.at("B"), 0.125, 1e-6);
  sim_test::expect_values(sim_test::Case(net, 0.02).solve().estimates.at(0), {0.375, 0.125});
}

TEST(NetClauses, AgeMemoryIsSimulatedAndRefusedByTheOtherEngines) {
  // The server is up for a third of the time, and no work is lost.
  const std::string net =
      "PLACE Up 1; PLACE Down 0; EXP fail 2; EXP mend 1; DET work 2 GUARD Up RESUME;"
      "ARC Up -> fail -> Down -> mend -> Up; MEASURE Done X{work};";
  sim_test::expect_values(sim_test::Case(net, 0.02).solve().estimates.at(0), {1.0 / 6});
  for (const char* engine : {"ctmc", "mrgp", "gssmc"}) {
    EXPECT_THAT(fault_of([&] { values_of(model_of(net), engine); }),
                HasSubstr("`work` has age memory"));
  }
  EXPECT_NEAR(values_of(model_of("PLACE P 1; DET t 2 RESUME; MEASURE M X{t};"), "mrgp").at("M"),
              0.5, 1e-6);
}

TEST(Delays, HaveTheirFirstTwoMoments) {
  struct Known {
    std::string text;
    double mean;
    double square;
  };
  const double capped = 1 - std::exp(-1);
  const std::vector<Known> all = {
      {"gamma(0.5, 2)", 0.25, 0.1875},
      {"normal(0, 1)", std::sqrt(2 / std::numbers::pi), 1},
      {"triangular(0, 1, 4)", 5.0 / 3, 3.5},
      {"discrete(0.25, 1, 0.75, 3)", 2.5, 7},
      {"erlanghyperexp(2, 1, 1, 2)", 2.5, 8.5},
      {"expolynomial(7, 2, 2, 0, INF)", 1.5, 3},
      {"expolynomial(1, 0, 1, 5, INF)", 6, 37},
      {"expolynomial(1, 0, 0, 0, 1, -1, 1, 0, 0, 1)", 1.0 / 3, 1.0 / 6},
      {"expolynomial(1, 0, -1, 0, 1)", 1 / (std::numbers::e - 1),
       (std::numbers::e - 2) / (std::numbers::e - 1)},
      {"expolynomial(1, 0, 1, 0, 1, EXP(-1), 0, 0, 1, 1)", capped, 2 * (capped - std::exp(-1))}};
  constexpr int kDraws = 40'000;
  for (const auto& [text, mean, square] : all) {
    const Model net = model_of("PLACE P 0; GEN g " + text + ";");
    const Distribution distribution = compile_system(net)->distribution(std::vector{0}, 0);
    Random random({});
    double sum = 0;
    double squares = 0;
    for (int i = 0; i < kDraws; ++i) {
      const double delay = random.delay(distribution);
      sum += delay;
      squares += delay * delay;
    }
    EXPECT_NEAR(sum / kDraws, mean, 4 * std::sqrt((square - mean * mean) / kDraws)) << text;
    EXPECT_NEAR(squares / kDraws, square, 0.06 * square) << text;
  }
  EXPECT_THAT(fault_of([] {
                compile_system(model_of("GEN g expolynomial(1, 0, 0, 0, 3, -0.5, 1, 0, 0, 3);"));
              }),
              HasSubstr("nowhere negative"));
}

TEST(GraphExport, WritesPrismsFilesAndTheProbabilities) {
  const Model net = model_of("PLACE \"=a b\" 1; PLACE B 0; EXP t 2; ARC \"=a b\" -> t -> B;");
  const std::unique_ptr<System> system = compile_system(net);
  const Analysis analysis = solve_states(net, {}, {});
  std::string text;
  const auto sink = [&](std::string_view piece) { text += piece; };
  for (const GraphFormat& format : graph_formats_for(".TRA"))
    format.write(*system, *analysis.graph, sink, {});
  EXPECT_EQ(text,
            "2 1\n0 1 2\n(_a_b,B)\n0:(1,0)\n1:(0,1)\n0=\"init\" 1=\"deadlock\"\n0: 0\n1: 1\n");
  text.clear();
  write_state_probabilities(*system, analysis, sink, {});
  EXPECT_THAT(text, testing::StartsWith("state,'=a b,B,probability,error\n0,1,0,0,"));
  EXPECT_THAT(text, HasSubstr("\n1,0,1,1,"));
}

}  // namespace
}  // namespace sojourn
