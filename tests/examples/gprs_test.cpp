#include <gtest/gtest.h>

#include <initializer_list>
#include <map>
#include <string>
#include <vector>

#include "tests/examples/running.h"

namespace sojourn::examples {
namespace {

Solution gprs_with(std::initializer_list<const char*> settings) {
  std::vector<std::string> flags;
  for (const char* setting : settings) flags.insert(flags.end(), {"--set", setting});
  return solve("gprs", flags);
}

/// The expected values are known to 1e-8 of their size.
void expect_gprs_measures(const Solution& cell, const std::map<std::string, double>& expected) {
  for (const auto& [name, value] : expected)
    EXPECT_NEAR(cell[name], value, cell.error(name) + 1e-8 * value) << name;
}

struct BalancedUsers {
  double handovers = 0;
  double mean = 0;
  double blocking = 0;
};

/// Thümmler's plain iteration of equations 5.5 to 5.9.
BalancedUsers balanced_users(int servers, double rate, double duration, double dwell) {
  BalancedUsers users{.handovers = rate};
  for (int step = 0; step < 2000; ++step) {
    const double load = (rate + users.handovers) / (1 / duration + 1 / dwell);
    double weight = 1;
    double total = 1;
    double moment = 0;
    for (int busy = 1; busy <= servers; ++busy) {
      weight *= load / busy;
      total += weight;
      moment += busy * weight;
    }
    users = {moment / total / dwell, moment / total, weight / total};
  }
  return users;
}

// The values of the next two tests are those of the cell as a net with given arrival rates, solved
// by line iteration around the exact distribution of calls and sessions.
TEST(GprsCell, AgreesWithASmallNet) {
  const Solution cell = gprs_with({"N=8", "M=6", "K=30", "call_in=0.1", "session_in=0.02"});
  EXPECT_EQ(cell.states, 6944U);
  expect_gprs_measures(cell, {{"QueueLength", 5.093692541},
                              {"CarriedData", 1.729657839},
                              {"CarriedVoice", 3.749004228},
                              {"Sessions", 1.722516493}});
}

TEST(GprsCell, AgreesWithTheNetAtThummlersSize) {
  const Solution cell = gprs_with({"reserved=0", "K=100", "call_in=1", "session_in=0.08"});
  EXPECT_EQ(cell.states, 489'951U);
  expect_gprs_measures(cell, {{"QueueLength", 95.69881648},
                              {"CarriedData", 0.8503059901},
                              {"CarriedVoice", 19.14771992},
                              {"Sessions", 6.936231993}});
}

TEST(GprsCell, BalancesItsHandoversAsErlangSystems) {
  const Solution cell = gprs_with({"K=1", "share=0.1", "reserved=2"});
  const BalancedUsers calls = balanced_users(18, 0.45, 120, 60);
  const BalancedUsers sessions = balanced_users(20, 0.05, 312.5, 120);
  expect_gprs_measures(cell, {{"call_handovers", calls.handovers},
                              {"CarriedVoice", calls.mean},
                              {"CallBlocking", calls.blocking},
                              {"session_handovers", sessions.handovers},
                              {"Sessions", sessions.mean},
                              {"SessionBlocking", sessions.blocking}});
}

// Without flow control, what is not lost is what the sessions of Table 5.2 send.
TEST(GprsCell, CarriesWhatEachTrafficModelSends) {
  struct Traffic {
    const char* setting;
    int limit;
    double duration, loading, reading, packet_rate;
  };
  for (const Traffic& traffic : {Traffic{"traffic=1", 50, 2122.5, 12.5, 412, 2},
                                 Traffic{"traffic=2", 50, 2075.625, 3.125, 412, 8},
                                 Traffic{"traffic=3", 20, 312.5, 3.125, 3.125, 8}}) {
    SCOPED_TRACE(traffic.setting);
    const Solution cell = gprs_with({traffic.setting, "N=1", "K=3", "eta=1"});
    const double sessions = balanced_users(traffic.limit, 0.025, traffic.duration, 120).mean;
    const double sent =
        sessions * traffic.packet_rate * traffic.loading / (traffic.loading + traffic.reading);
    const double accepted = sent * (1 - cell["PacketLoss"]);
    const double doubt = cell.error("PacketLoss") / (1 - cell["PacketLoss"]) + 1e-8;
    const std::map<std::string, double> expected{{"Sessions", sessions},
                                                 {"CarriedData", accepted * 3.84 / 13.4},
                                                 {"UserThroughput", accepted * 3.84 / sessions},
                                                 {"Delay", cell["QueueLength"] / accepted}};
    for (const auto& [name, value] : expected)
      EXPECT_NEAR(cell[name], value, cell.error(name) + doubt * value) << name;
  }
}

TEST(GprsCell, HoldsTheSessionsThatThummlerStates) {
  EXPECT_LT(gprs_with({"lambda=1", "share=0.02", "N=1", "K=1"})["SessionBlocking"], 1e-5);
  EXPECT_NEAR(gprs_with({"lambda=0.5", "share=0.05", "N=1", "K=1"})["Sessions"], 8, 0.5);
}

}  // namespace
}  // namespace sojourn::examples
