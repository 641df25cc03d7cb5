#include <gtest/gtest.h>

#include <cmath>

#include "tests/examples/agreement.h"
#include "tests/examples/running.h"

namespace sojourn::examples {
namespace {

/// One transmission, and the wait for its acknowledgement. The round trip has two exponential legs.
struct ProtocolAttempt {
  ProtocolAttempt(double timeout, double loss) {
    constexpr double kTransmit = 10;
    constexpr double kTransit = 20;
    const double x = timeout / kTransit;
    const double unharmed = (1 - loss) * (1 - loss);
    const double first_leg = kTransit * (1 - std::exp(-x));
    const double second_leg = kTransit * (1 - (1 + x) * std::exp(-x));
    const double waiting = unharmed * (first_leg + second_leg) + (1 - unharmed) * timeout;
    succeeds = unharmed * (1 - (1 + x) * std::exp(-x));
    in_vain = waiting - first_leg - (1 - loss) * second_leg;
    length = kTransmit + waiting;
  }

  [[nodiscard]] double throughput() const { return 1000 * succeeds / length; }

  double succeeds = 0;
  double in_vain = 0;
  double length = 0;
};

TEST(ProtocolExample, HasTheThroughputOfIndependentAttempts) {
  const auto curves = run("study", "protocol", {"Throughput against timeout"});
  ASSERT_EQ(curves.size(), 4U * 36);
  for (const Solution& point : curves) {
    SCOPED_TRACE(testing::Message() << point["timeout"] << " ms, loss " << point["loss"]);
    expect_agreement(point, "Throughput",
                     ProtocolAttempt(point["timeout"], point["loss"]).throughput());
  }
}

TEST(ProtocolExample, CountsWhatLossesCost) {
  const Solution sender = solve("protocol");
  const ProtocolAttempt attempt(100, 0.1);
  expect_agreement(sender, "Attempts", 1 / attempt.succeeds);
  expect_agreement(sender, "InVain", attempt.in_vain / attempt.length);
}

TEST(ProtocolExample, FindsTheBestTimeout) {
  const Solution best = run("study", "protocol", {"Best timeout"}).at(0);
  expect_agreement(best, "Throughput", ProtocolAttempt(best["timeout"], 0.1).throughput());
  // No timeout is better by more than the default tolerance.
  for (int tenths = 50; tenths <= 10'000; ++tenths) {
    ASSERT_LT(ProtocolAttempt(tenths / 10.0, 0.1).throughput(), best["Throughput"] * (1 + 1e-6))
        << tenths;
  }
}

}  // namespace
}  // namespace sojourn::examples
