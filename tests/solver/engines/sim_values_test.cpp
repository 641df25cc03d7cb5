#include <numbers>

#include "tests/solver/engines/sim_support.h"

namespace sojourn::sim_test {
namespace {

using Status = Estimate::Status;

const char* const kWatchdog =
    "PLACE Armed 1; PLACE Kicked 0; PLACE Alarm 0; EXP Beat 1.5; IMM Rearm 1; DET Timeout 1;"
    "EXP Recover 0.5; ARC Armed -> Beat -> Kicked -> Rearm -> Armed;"
    "ARC Armed -> Timeout -> Alarm -> Recover -> Armed;"
    "MEASURE Alarmed P{Alarm == 1}; MEASURE Timeouts X{Timeout}; MEASURE Kicks X{Rearm};"
    "MEASURE First T{Alarm == 1};";

TEST(Simulation, EveryFamilyMeetsPollaczekKhinchine) {
  struct Service {
    std::string statement;
    double mean;
    double square;
  };
  const std::vector<Service> services = {
      {"DET Serve 1", 1, 1},
      {"GEN Serve uniform(0.5, 2.5)", 1.5, 31.0 / 12},
      {"GEN Serve erlang(3, 3)", 1, 4.0 / 3},
      {"GEN Serve erlang(20, 10)", 2, 4.2},
      {"GEN Serve weibull(2, 3)", 1.5 * std::sqrt(std::numbers::pi), 9},
      {"GEN Serve pareto(5, 2)", 2.5, 20.0 / 3},
      {"GEN Serve lognormal(0.2, 0.5)", std::exp(0.325), std::exp(0.9)},
      {"GEN Serve hyperexp(0.25, 0.5, 0.75, 3)", 0.75, 13.0 / 6},
      {"GEN Serve hypererlang(0.4, 2, 1, 0.6, 3, 6)", 1.1, 2.6},
  };
  for (const Service& service : services) {
    SCOPED_TRACE(service.statement);
    const double rate = std::round(400 / service.mean) / 1000;
    const double load = rate * service.mean;
    const double length = load + rate * rate * service.square / (2 * (1 - load));
    const Case test(queue(rate, service.statement + "; MEASURE L E{Q}; MEASURE Busy P{Q > 0};"
                                                    "MEASURE Delay L / X{Serve};"),
                    0.025);
    expect_values(test.solve().estimates[0], {length, load, length / rate});
  }
}

TEST(Simulation, SeveralServersMeetErlangsLossFormula) {
  for (const std::string serve : {"DET Serve 1", "GEN Serve uniform(0, 2)"}) {
    const Case test(queue(2, serve + " SERVERS INF; ARC Q -o Arrive TIMES 3;"
                                     "MEASURE Loss 1 - X{Arrive} / 2;"),
                    0.02);
    expect_values(test.solve().estimates[0], {4.0 / 19});
  }
}

TEST(Simulation, ARestartedTimeout) {
  const double first = (std::exp(1.5) - 1) / 1.5;
  const double cycle = first + 2;
  expect_values(Case(kWatchdog, 0.02).solve().estimates[0],
                {2 / cycle, 1 / cycle, 1.5 * first / cycle, first});
}

TEST(Simulation, ASelfTransitionOfADiagramRestartsItsTimer) {
  Model model = read_model("EXP touch 0.8; MEASURE IsLit P{Lit};", "screen.sjn").model;
  model.chart = read_model(
                    "@startuml\n[*] --> Dark\nDark --> Lit : touch\nLit --> Lit : touch\n"
                    "Lit --> Dark : after(1500 ms)\n@enduml\n",
                    "screen.puml")
                    .model.chart;
  expect_values(Case(model, 0.02).solve().estimates[0], {1 - std::exp(-1.2)});
}

TEST(Simulation, TiedClocksShareAToken) {
  const Case test(
      "PLACE Idle 1; PLACE Work 0; PLACE Late 0; EXP Submit 2; DET Finish 0.1 * 3; DET Expire 0.3;"
      "EXP Cleanup 0.5; ARC Idle -> Submit -> Work -> Finish -> Idle;"
      "ARC Work -> Expire -> Late -> Cleanup -> Idle; MEASURE F X{Finish}; MEASURE E X{Expire};",
      0.02);
  expect_values(test.solve().estimates[0], {0.5 / 1.8, 0.5 / 1.8});
}

TEST(Simulation, WeighsTheFatesOfAReducibleModel) {
  const Case test(
      "PLACE Start 1; PLACE Dead 0; PLACE Ping 0; PLACE Pong 0; EXP Die 2; EXP Live 3; EXP Hit 2;"
      "EXP Return 6; ARC Start -> Die -> Dead; ARC Start -> Live -> Ping -> Hit -> Pong;"
      "ARC Pong -> Return -> Ping; MEASURE D P{Dead == 1}; MEASURE P P{Ping == 1};"
      "MEASURE T T{Start == 0};",
      0.05);
  expect_values(test.solve().estimates[0], {0.4, 0.45, 0.2});
}

TEST(Simulation, APeriodicModelHasATimeAverageAndExactTransients) {
  const std::string net =
      "PLACE A 1; PLACE B 0; DET F 0.3; DET G 0.7; ARC A -> F -> B -> G -> A; MEASURE P P{A == 1};"
      "MEASURE X X{F}; MEASURE T T{B == 1}; MEASURE Sum A{A};";
  std::vector<Estimate> steady = Case(net, 0.02).solve().estimates[0];
  EXPECT_EQ(steady.back().status, Status::Undefined);
  steady.pop_back();
  expect_values(steady, {0.3, 1, 0.3});

  const Solution curve = Case(net, 1e-9, {0, 0.3, 100}).solve();
  expect_values(curve.estimates[0], {1, 0, 0.3, 0});
  expect_values(curve.estimates[1], {0, 0, 0.3, 0.3});
  expect_values(curve.estimates[2], {1, 0, 0.3, 30});
}

TEST(Simulation, AllKindsOfTermInTime) {
  const Case test(queue(2,
                        "PLACE Out 0; DET Serve 1 SERVERS INF; IMM Count 1; ARC Serve -> Out -> "
                        "Count; MEASURE N E{Q}; MEASURE Sum A{Q}; MEASURE In X{Arrive};"
                        "MEASURE Served X{Serve}; MEASURE Counted X{Count}; MEASURE T T{Q > 0};"),
                  0.08, {0.95, 1, 3});
  const Solution solution = test.solve();
  EXPECT_NEAR(solution.estimates[0][0].value, 1.9, 1.5 * solution.estimates[0][0].error);
  EXPECT_EQ(solution.estimates[0][3].status, Status::Unseen);
  expect_values(solution.estimates[1], {2, 1, 2, 2, 2, 0.5});
  expect_values(solution.estimates[2], {2, 5, 2, 2, 2, 0.5});
}

TEST(Simulation, ImmediateRatesInTimeFromAGivenStart) {
  Case test(
      "PLACE A 0; PLACE B 0; EXP Go 2 SERVERS INF; IMM Again 3; IMM Leave 1;"
      "ARC A -> Go -> B -> Again -> B -> Leave; MEASURE N E{A}; MEASURE X X{Again};",
      0.04, {0, 0.5});
  test.start = {{{{"A", 1}}, 1}, {{{"A", 5}}, 3}};
  const Solution solution = test.solve();
  expect_values(solution.estimates[0], {4, 24});
  expect_values(solution.estimates[1], {4 / std::numbers::e, 24 / std::numbers::e});
}

TEST(Simulation, PassageSeesTheStatesBetweenTiedClocks) {
  const Case test(
      "PLACE A 1; PLACE B 1; DET F 2; DET G 2; ARC A -> F; ARC B -> G;"
      "MEASURE One T{A + B == 1}; MEASURE OnlyA T{A > B};",
      0.05);
  const std::vector<Estimate> found = test.solve().estimates[0];
  expect_values({found[0]}, {2});
  EXPECT_EQ(found[1].status, Status::Infinite);
}

TEST(Simulation, TheSeedAloneDecidesTheDigits) {
  for (const std::vector<double>& times : {std::vector<double>{}, {1.5, 2}}) {
    Case test(kWatchdog, 0.15, times);
    const auto digits = [&](unsigned threads, std::uint64_t seed) {
      test.options.threads = threads;
      test.options.seed = seed;
      std::vector<double> all;
      const Solution solution = test.solve();
      for (const Estimate& estimate : solution.estimates.back()) {
        all.insert(all.end(), {estimate.value, estimate.error});
      }
      return all;
    };
    const std::vector<double> alone = digits(1, 7);
    EXPECT_EQ(digits(2, 7), alone);
    EXPECT_EQ(digits(0, 7), alone);
    EXPECT_NE(digits(1, 8), alone);
  }
}

/// Checks over 300 seeds that the intervals hold the exact values, and are not far too wide. Sound
/// 99% intervals miss more than 9 times once in a thousand such tests.
void expect_coverage(Case& test, const std::vector<double>& exact) {
  std::vector<int> misses(exact.size());
  std::vector<int> outside_half(exact.size());
  test.options.threads = 1;
  for (test.options.seed = 1; test.options.seed <= 300; ++test.options.seed) {
    const std::vector<Estimate> found = test.solve().estimates[0];
    for (std::size_t i = 0; i < exact.size(); ++i) {
      ASSERT_EQ(found[i].status, Status::Converged);
      const double off = std::abs(found[i].value - exact[i]);
      misses[i] += off > found[i].error ? 1 : 0;
      outside_half[i] += off > found[i].error / 2 ? 1 : 0;
    }
  }
  EXPECT_THAT(misses, testing::Each(testing::Le(9)));
  EXPECT_THAT(outside_half, testing::Each(testing::Ge(10)));
}

// The measures are noisy enough for sampling to set the error, and not its least value, 4.6 / runs.
TEST(Simulation, SteadyIntervalsCover) {
  Case test(queue(0.5,
                  "DET Serve 1; MEASURE Waiting E{MAX(Q - 1, 0)};"
                  "MEASURE Wait E{Q} / X{Serve} - 1;"),
            0.15);
  expect_coverage(test, {0.25, 0.5});
}

TEST(Simulation, TransientIntervalsCover) {
  Case test(queue(1, "EXP Serve 1 SERVERS INF; MEASURE N E{Q}; MEASURE Sum A{Q};"), 0.15, {1});
  expect_coverage(test, {1 - std::exp(-1), std::exp(-1)});
}

}  // namespace
}  // namespace sojourn::sim_test
