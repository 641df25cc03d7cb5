#include <gtest/gtest.h>

#include <cmath>
#include <string>
#include <vector>

#include "tests/examples/running.h"

namespace sojourn::examples {
namespace {

constexpr double kAccessAssign = 0.003;
constexpr double kAccessBackoff = 0.03;
/// The mean of Staake's Table 6, with its weights made to sum to 1.
constexpr double kAccessPause = 0.129225 * 4 / 15.23759 + 0.701139 * 4 / 55.35309 +
                                0.072977 * 6 / 5.627248 + 0.096659 * 6 / 1.130448;
/// The mean of his Table 5, as his Table 4 states it.
constexpr double kAccessTransfer = 0.1517494;

/// The binomial probability of `from` to `to` of `users`.
double access_users_between(int users, double p, int from, int to) {
  double sum = 0;
  double term = std::pow(1 - p, users);
  for (int i = 0; i <= to; ++i) {
    if (i >= from) sum += term;
    term *= p / (1 - p) * (users - i) / (i + 1);
  }
  return sum;
}

double access_latency(double blocking) {
  return kAccessBackoff * blocking / (1 - blocking) + kAccessAssign + 0.01;
}

double access_cycle(double blocking) {
  return kAccessPause + access_latency(blocking) + kAccessTransfer;
}

/// A user's cycle is a renewal process, so the fixed point needs only its means.
double access_blocking(int users, int servers) {
  double blocking = 0;
  for (int round = 0; round < 100; ++round) {
    const double p = 0.37 * kAccessAssign / access_cycle(blocking);
    blocking = access_users_between(users, p, servers + 1, users);
  }
  return blocking;
}

/// The chance that a request has been accepted by `time`, at once or after backing off.
double access_accepted(double blocking, double time) {
  return time < 0 ? 0 : 1 - blocking * std::exp(-(1 - blocking) * time / kAccessBackoff);
}

/// The same after an Erlang delay, by Simpson's rule.
double access_assigned(double blocking, int phases, double time) {
  constexpr int kSteps = 2000;
  const double rate = phases / kAccessAssign;
  double log_factorial = 0;
  for (int i = 2; i < phases; ++i) log_factorial += std::log(i);
  double sum = 0;
  for (int i = 1; i <= kSteps; ++i) {
    const double x = time * i / kSteps;
    const double density =
        rate * std::exp((phases - 1) * std::log(rate * x) - rate * x - log_factorial);
    const int weight = i == kSteps ? 1 : 2 + 2 * (i % 2);
    sum += weight * density * access_accepted(blocking, time * (kSteps - i) / kSteps);
  }
  return sum * time / kSteps / 3;
}

TEST(AccessExample, BlockingIsTheFixedPointOfTheRenewalCycle) {
  const std::vector<Solution> points = run("study", "access", {"Blocking against subscribers"});
  ASSERT_EQ(points.size(), 45U);
  for (const Solution& point : points) {
    const double expected = access_blocking(static_cast<int>(point["subscribers"]) / 3,
                                            static_cast<int>(point["servers"]));
    EXPECT_NEAR(point["Blocking"], expected, 1e-6 * expected)
        << point["subscribers"] << " subscribers, " << point["servers"] << " servers";
  }
}

TEST(AccessExample, LongRunMeansDoNotDependOnThePhases) {
  const double blocking = access_blocking(1000, 3);
  const double sending = kAccessTransfer / access_cycle(blocking);
  for (const std::string phases : {"0", "1", "500"}) {
    SCOPED_TRACE(phases);
    const Solution ours = solve("access", {"--set", "phases=" + phases});
    const auto expect = [&](const std::string& name, double value) {
      EXPECT_NEAR(ours[name], value, 1e-6 * value) << name;
    };
    expect("Blocking", blocking);
    expect("Latency", access_latency(blocking));
    expect("Sending", sending);
    expect("ServerLoad", 370 * kAccessAssign / access_cycle(blocking) / 3);
    // 30 Mbit/s carry 78 users.
    expect("Enough", access_users_between(1000, 0.37 * sending, 0, 78));
  }
}

TEST(AccessExample, PhasesBlurTheTimeOfAssignment) {
  const double blocking = access_blocking(1000, 3);
  const std::vector<Solution> points = run("study", "access", {"Fixed time against Erlang phases"});
  ASSERT_EQ(points.size(), 303U);
  for (const Solution& point : points) {
    const int phases = static_cast<int>(point["phases"]);
    // At the very time of a deterministic firing, the state is the one after it.
    const double expected = phases == 0
                                ? access_accepted(blocking, point.time - kAccessAssign + 1e-12)
                                : access_assigned(blocking, phases, point.time);
    EXPECT_NEAR(point["P{Setup > 0}"], expected, 1e-6) << phases << " phases at " << point.time;
  }
}

}  // namespace
}  // namespace sojourn::examples
