#include <gtest/gtest.h>

#include <cmath>
#include <numeric>
#include <string>
#include <vector>

#include "tests/examples/running.h"

namespace sojourn::examples {
namespace {

/// The distribution of the busy channels, of 20, if attach and handover took no time.
std::vector<double> guarded_channels(double rate, int guards) {
  std::vector<double> weights{1};
  for (int busy = 0; busy < 20; ++busy)
    weights.push_back(weights.back() * (busy < 20 - guards ? rate : rate / 3) * 40 / (busy + 1));
  const double total = std::accumulate(weights.begin(), weights.end(), 0.0);
  for (double& weight : weights) weight /= total;
  return weights;
}

TEST(RadioCell, HasThummlersNumberOfStates) {
  EXPECT_EQ(solve("cell").states, (20U - 3 + 1) * (3 + 1) * (3 + 1));
}

TEST(RadioCell, BecomesTheGuardChannelChainAsItsDelaysVanish) {
  const Solution cell = solve("cell", {"--set", "lambda=0.3", "--set", "r=4", "--set",
                                       "attach=1e-4", "--set", "handover=1e-4"});
  const std::vector<double> busy = guarded_channels(0.3, 4);
  const double blocking = std::accumulate(busy.begin() + 16, busy.end(), 0.0);
  // The delay adds 1e-4 / 40 to the load, and a probability holds at most its 20th power.
  const double share = 20 * 1e-4 / 40;
  EXPECT_NEAR(cell["Blocking"], blocking, share * blocking);
  EXPECT_NEAR(cell["Failure"], busy.back(), share * busy.back());
}

// His "0.2 call requests per second" fits if it counts the new calls alone. He gives one digit.
TEST(RadioCell, MeetsFigure420WithNewCallsAtHisRate) {
  const std::vector<Solution> cells =
      run("study", "cell", {"--set", "lambda=0.3", "--vary", "r=0,4"});
  EXPECT_NEAR(cells.at(0)["Blocking"], 0.01, 0.005);
  EXPECT_NEAR(cells.at(0)["Failure"], 0.01, 0.005);
  EXPECT_EQ(std::floor(100 * cells.at(1)["Blocking"]), 7);  // 7.9%: his digit, but not rounded.
  EXPECT_NEAR(cells.at(1)["Failure"], 0.0001, 0.00005);
}

TEST(RadioCell, QueuesOfThreeAreTheSmallestThatOverflowRarelyEnough) {
  const std::vector<Solution> cells = run("study", "cell", {"--vary", "K=2,3"});
  for (const char* name : {"NewFull", "HandoverFull"}) {
    EXPECT_GT(cells.at(0)[name], 1e-5) << name;
    EXPECT_LT(cells.at(1)[name], 1e-5) << name;
  }
}

// With channels to spare, the calls of the start leave independently of those that come.
TEST(RadioCell, ForgetsItsStartExponentially) {
  const std::vector<Solution> cells =
      run("study", "cell", {"Calls over time", "--vary", "initial=0,5", "--time", "10"});
  ASSERT_EQ(cells.size(), 2U);
  // Only a 14th request could be blocked, where 1.5 are expected: that has a chance below 1e-9.
  EXPECT_NEAR(cells[1]["Calls"] - cells[0]["Calls"], 5 * std::exp(-10.0 / 40),
              cells[0].error("Calls") + cells[1].error("Calls") + 1e-8);
}

}  // namespace
}  // namespace sojourn::examples
