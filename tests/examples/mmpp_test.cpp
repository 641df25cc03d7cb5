#include <gtest/gtest.h>

#include <cmath>
#include <string>
#include <vector>

#include "tests/examples/running.h"

namespace sojourn::examples {
namespace {

/// Two solutions of one system differ by no more than their errors and rounding.
void expect_same_queue(const Solution& net, const Solution& diagram) {
  EXPECT_EQ(net.states, diagram.states);
  ASSERT_FALSE(net.errors.empty());
  for (const auto& [name, error] : net.errors)
    EXPECT_NEAR(diagram[name], net[name], error + diagram.error(name) + 1e-12 * net[name]) << name;
}

/// The mean number of arrivals up to `time` from a source that starts in a burst.
double arrivals_from_a_burst(double factor, double time) {
  const double switching = 2 + 0.01;
  const double normal = 0.5 * switching / (2 + factor * 0.01);
  return 0.5 * time + (factor * normal - 0.5) * -std::expm1(-switching * time) / switching;
}

TEST(MmppOneServer, WithoutBurstsMeetsPollaczekAndKhinchine) {
  const Solution queue = solve("mmppd1k", {"--set", "B=1", "--set", "rate=0.6"});
  EXPECT_NEAR(queue["Length"], 0.6 + 0.6 * 0.6 / (2 * 0.4), queue.error("Length") + 1e-12);
}

TEST(MmppOneServer, MeetsAnIndependentSolutionByCollocation) {
  const Solution queue = solve("mmppd1k", {"--set", "normal=0.4"});
  EXPECT_EQ(queue.states, 2U * (100 + 1));
  EXPECT_NEAR(queue["Length"], 2.5781783868, queue.error("Length") + 1e-10);
  EXPECT_NEAR(queue["Full"], 2.6805028e-6, queue.error("Full") + 1e-13);
}

TEST(MmppOneServer, ServesWhatItDoesNotLose) {
  const Solution queue = solve("mmppd1k", {"--set", "K=10"});
  EXPECT_NEAR(queue["Throughput"], 0.5 * (1 - queue["Loss"]),
              queue.error("Throughput") + queue.error("Loss") + 1e-12);
}

TEST(MmppOneServer, NetAndDiagramAgree) {
  expect_same_queue(solve("mmppd1k"), solve("mmppd1k-uml"));
}

TEST(MmppTwoServers, NeedsThummlers310Places) {
  const std::vector<Solution> queues = run("study", "mmppd2k", {"--vary", "K=300,310"});
  EXPECT_GT(queues.at(0)["Loss"], 1e-6);
  EXPECT_LT(queues.at(1)["Loss"], 1e-6);
  EXPECT_EQ(queues.at(1).states, 2U * (310 + 2));
}

TEST(MmppTwoServers, NetAndDiagramAgree) {
  expect_same_queue(solve("mmppd2k", {"--set", "K=40"}), solve("mmppd2k-uml", {"--set", "K=40"}));
}

TEST(MmppRecovery, HoldsEveryArrivalUntilTheFirstServiceEnds) {
  for (const char* name : {"mmppd1k", "mmppd1k-uml", "mmppd2k", "mmppd2k-uml"}) {
    const Solution queue =
        run("study", name, {"Recovery from a burst", "--vary", "B=50", "--time", "0.5"}).at(0);
    EXPECT_NEAR(queue["Length"], arrivals_from_a_burst(50, 0.5), queue.error("Length") + 1e-12)
        << name;
  }
}

TEST(MmppRecovery, NetsAndDiagramsAgree) {
  const std::vector<std::string> flags{"Recovery from a burst", "--vary", "B=50", "--time", "6"};
  for (const std::string name : {"mmppd1k", "mmppd2k"})
    expect_same_queue(run("study", name, flags).at(0), run("study", name + "-uml", flags).at(0));
}

}  // namespace
}  // namespace sojourn::examples
