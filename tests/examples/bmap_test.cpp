#include <gtest/gtest.h>

#include <array>
#include <cmath>
#include <cstddef>
#include <vector>

#include "tests/examples/agreement.h"
#include "tests/examples/departure_chain.h"
#include "tests/examples/running.h"

namespace sojourn::examples {
namespace {

/// Table 2 of Klemm, Lindemann and Lohmann, without the diagonal of D(0), in cells of 48 bytes.
std::vector<DepartureChain::Step> dial_up_traffic() {
  constexpr std::array<std::array<double, 9>, 4> kRates{{
      {0, 0, 289.79, 1168.44, 0, 1903.48, 0.81, 11.52, 0},
      {41.08, 0, 84.04, 0, 2088.27, 55.04, 0, 6.71, 25.12},
      {664.06, 261.28, 198.50, 0, 0, 0, 8.80, 0.98, 0.70},
      {13.13, 16.23, 10.42, 0, 0, 0, 0.48, 0.41, 0.08},
  }};
  constexpr std::array<std::size_t, 4> kCells{0, 2, 12, 31};
  std::vector<DepartureChain::Step> steps;
  for (std::size_t size = 0; size < kRates.size(); ++size) {
    for (std::size_t entry = 0; entry < 9; ++entry) {
      if (kRates[size][entry] > 0)
        steps.push_back({entry / 3, entry % 3, kCells[size], kRates[size][entry]});
    }
  }
  return steps;
}

/// The mean of the batch's size to that power, times the batches in a second.
double dial_up_moment(int power) {
  const auto steps = dial_up_traffic();
  std::array<double, 3> share{1, 0, 0};
  for (int round = 0; round < 5000; ++round) {
    const auto before = share;
    for (const auto& step : steps) {
      const double flow = before[step.from] * step.rate / 6000;
      share[step.from] -= flow;
      share[step.to] += flow;
    }
  }
  double sum = 0;
  for (const auto& step : steps)
    sum += share[step.from] * step.rate * std::pow(static_cast<double>(step.batch), power);
  return sum;
}

TEST(BmapExample, TheTestsMatricesHaveThePapersDiagonal) {
  std::array<double, 3> rest{1578.54, 5215.23, 55.61};
  for (const auto& step : dial_up_traffic()) rest[step.from] -= step.rate;
  // Twelve numbers of two decimals make a row.
  for (const double gap : rest) EXPECT_NEAR(gap, 0, 12 * 0.005);
}

TEST(BmapExample, AgreesWithTheChainAtDepartures) {
  const Solution queue = solve("bmapd1k", {"--set", "K=50"});
  const double slot = 0.5 / dial_up_moment(1);
  const auto exact = DepartureChain::solve(dial_up_traffic(), 50, slot);
  constexpr double kKnownTo = 1e-10;  // Rounding, over the rounds of the phases' shares.
  expect_agreement(queue, "Loss", exact.loss, kKnownTo);
  expect_agreement(queue, "Length", exact.length, kKnownTo);
  expect_agreement(queue, "Delay", 1000 * exact.length * slot / exact.busy, kKnownTo);
}

TEST(BmapExample, OffersThePapersTraffic) {
  const Solution queue = solve("bmapd1k", {"--set", "K=50"});
  EXPECT_NEAR(queue["Bytes"] / queue["Packets"], 315, 0.5);
  // Table 3 has the mean and deviation of each second in a sample of 1,500,000 packets.
  const double standard_error = 6929.95 / std::sqrt(1.5e6 / queue["Packets"]);
  EXPECT_NEAR(queue["Bytes"], 27697.3, 2 * standard_error);
}

TEST(BmapExample, WithoutBurstsIsTheQueueWithPoissonBatches) {
  // Pollaczek and Khinchine's formula for batches. This buffer loses less than 1e-15.
  const Solution queue = solve("bmapd1k", {"--set", "bursts=0", "--set", "K=400"});
  const double load = 0.5;
  const double others = dial_up_moment(2) / dial_up_moment(1) - 1;
  expect_agreement(queue, "Length", load + load * (load + others) / (2 * (1 - load)), 1e-10);
}

}  // namespace
}  // namespace sojourn::examples
