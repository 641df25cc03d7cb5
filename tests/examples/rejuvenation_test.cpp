#include <gtest/gtest.h>

#include <cmath>

#include "tests/examples/agreement.h"
#include "tests/examples/running.h"

namespace sojourn::examples {
namespace {

/// A renewal cycle: service until the timer or a crash, then a restart or a recovery.
struct RejuvenationCycle {
  explicit RejuvenationCycle(double interval) {
    constexpr double kRobust = 240;
    constexpr double kFragile = 480;
    const double robust = std::exp(-interval / kRobust);
    const double fragile = std::exp(-interval / kFragile);
    survives = (kFragile * fragile - kRobust * robust) / (kFragile - kRobust);
    up = (kFragile * kFragile * (1 - fragile) - kRobust * kRobust * (1 - robust)) /
         (kFragile - kRobust);
  }

  [[nodiscard]] double restarting() const { return 0.1 * survives; }
  [[nodiscard]] double crashed() const { return 4 * (1 - survives); }
  [[nodiscard]] double length() const { return up + restarting() + crashed(); }
  [[nodiscard]] double downtime() const { return 8760 * (restarting() + crashed()) / length(); }

  double survives = 0;
  double up = 0;
};

TEST(RejuvenationExample, FollowsRenewalTheory) {
  const auto curve = run("study", "rejuvenation", {"Downtime against interval"});
  ASSERT_EQ(curve.size(), 41U);
  constexpr double kKnownTo = 1e-11;  // A short interval's chance of a crash loses three digits.
  for (const Solution& point : curve) {
    SCOPED_TRACE(point["interval"]);
    const RejuvenationCycle cycle(point["interval"]);
    expect_agreement(point, "Downtime", cycle.downtime(), kKnownTo);
    expect_agreement(point, "Planned", 8760 * cycle.restarting() / cycle.length(), kKnownTo);
    expect_agreement(point, "Unplanned", 8760 * cycle.crashed() / cycle.length(), kKnownTo);
  }
}

TEST(RejuvenationExample, PutsOffTheFirstCrash) {
  const Solution server = solve("rejuvenation");
  const RejuvenationCycle cycle(168);
  expect_agreement(server, "Availability", cycle.up / cycle.length());
  expect_agreement(server, "FirstCrash", (cycle.up + cycle.restarting()) / (1 - cycle.survives));
}

TEST(RejuvenationExample, FindsTheBestInterval) {
  const Solution best = run("study", "rejuvenation", {"Best interval"}).at(0);
  expect_agreement(best, "Downtime", RejuvenationCycle(best["interval"]).downtime());
  // No interval is better by more than the default tolerance.
  for (int tenths = 100; tenths <= 20'000; ++tenths)
    ASSERT_GT(RejuvenationCycle(tenths / 10.0).downtime(), best["Downtime"] * (1 - 1e-6)) << tenths;
}

}  // namespace
}  // namespace sojourn::examples
