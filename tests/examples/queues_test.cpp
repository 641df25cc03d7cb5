#include <gtest/gtest.h>

#include <cmath>

#include "tests/examples/agreement.h"
#include "tests/examples/departure_chain.h"
#include "tests/examples/running.h"

namespace sojourn::examples {
namespace {

TEST(Mm1kExample, HasATruncatedGeometricLength) {
  const auto curve = run("study", "mm1k", {"--vary", "lambda=0.05:2:0.05"});
  ASSERT_EQ(curve.size(), 40U);
  for (const Solution& point : curve) {
    const double load = point["lambda"];
    SCOPED_TRACE(load);
    double total = 0;
    double length = 0;
    for (int n = 0; n <= 10; ++n) {
      total += std::pow(load, n);
      length += n * std::pow(load, n);
    }
    expect_agreement(point, "Length", length / total);
    expect_agreement(point, "Full", std::pow(load, 10) / total);
    expect_agreement(point, "Throughput", 1 - 1 / total);
    expect_agreement(point, "Delay", length / (total - 1));
  }
}

TEST(Mm1kExample, NeedsRoomFor55) {
  const auto loss = [](double room) {
    return 0.2 * std::pow(0.8, room) / (1 - std::pow(0.8, room + 1));
  };
  const double room = run("study", "mm1k", {"Smallest room"}).at(0)["K"];
  EXPECT_EQ(room, 55);
  EXPECT_LE(loss(room), 1e-6);
  EXPECT_GT(loss(room - 1), 1e-6);
}

TEST(Md1kExample, AgreesWithTheChainAtDepartures) {
  const auto curve = run("study", "md1k", {"--vary", "lambda=0.05:2:0.05"});
  ASSERT_EQ(curve.size(), 40U);
  for (const Solution& point : curve) {
    SCOPED_TRACE(point["lambda"]);
    const auto exact = DepartureChain::solve({{0, 0, 1, point["lambda"]}}, 10, 1);
    expect_agreement(point, "Length", exact.length);
    expect_agreement(point, "Full", exact.loss);
    expect_agreement(point, "Throughput", exact.busy);
  }
}

TEST(Md1kExample, WaitsHalfAsLongAsWithExponentialService) {
  // Pollaczek and Khinchine's waits at a load of 0.8. Room for 200 loses less than 1e-20.
  expect_agreement(solve("mm1k", {"--set", "K=200"}), "Delay", 1 + 4);
  expect_agreement(solve("md1k", {"--set", "K=200"}), "Delay", 1 + 2);
}

TEST(Md1kExample, NeedsRoomFor29) {
  EXPECT_EQ(run("study", "md1k", {"Smallest room"}).at(0)["K"], 29);
  EXPECT_LE(DepartureChain::solve({{0, 0, 1, 0.8}}, 29, 1).loss, 1e-6);
  EXPECT_GT(DepartureChain::solve({{0, 0, 1, 0.8}}, 28, 1).loss, 1e-6);
}

}  // namespace
}  // namespace sojourn::examples
