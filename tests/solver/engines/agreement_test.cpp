// On seeded random models, every method that applies must agree with the others within the stated
// errors. The simulator shares nothing with them but the System, so it also checks the graph.

#include <algorithm>
#include <cstdlib>
#include <functional>

#include "tests/solver/engines/methods.h"
#include "tests/solver/engines/random_models.h"

namespace sojourn::test {
namespace {

using Status = Estimate::Status;

/// SOJOURN_SEEDS=1000 makes a long search of a quick test.
unsigned seed_count() {
  const char* text = std::getenv("SOJOURN_SEEDS");  // NOLINT(concurrency-mt-unsafe)
  return text != nullptr ? static_cast<unsigned>(std::stoul(text)) : 12;
}

bool is_settled(const Estimate& estimate) {
  return estimate.status != Status::NotConverged;
}

/// Returns how many estimates could be compared.
int expect_agreement(const Solution& a, const Solution& b, double stretch) {
  int compared = 0;
  for (std::size_t row = 0; row < a.estimates.size(); ++row) {
    for (std::size_t i = 0; i < a.estimates[row].size(); ++i) {
      const Estimate& x = a.estimates[row][i];
      const Estimate& y = b.estimates[row][i];
      SCOPED_TRACE(testing::Message()
                   << a.method << " against " << b.method << ", row " << row << ", measure " << i);
      if (!is_settled(x) || !is_settled(y)) continue;
      ++compared;
      if (x.has_value() && y.has_value()) {
        EXPECT_NEAR(x.value, y.value, stretch * (x.error + y.error));
      } else {
        EXPECT_EQ(x.status, y.status);
      }
    }
  }
  return compared;
}

void cross_check(const std::function<RandomModel(unsigned)>& make, const std::vector<double>& times,
                 double tolerance = 1e-6, int most_clocks = 3) {
  int compared = 0;
  for (unsigned seed = 1; seed <= seed_count(); ++seed) {
    const RandomModel random = make(seed);
    SCOPED_TRACE(testing::Message() << "seed " << seed << "\n" << random.text);
    Subject subject(random.model);
    if (subject.graph().concurrent_clocks > most_clocks) continue;
    subject.options.tolerance = tolerance;

    const std::vector<Method> methods =
        times.empty() ? subject.steady_methods() : subject.transient_methods();
    const Solution first = subject.solve(methods.front(), times);
    for (const std::vector<Estimate>& row : first.estimates) {
      EXPECT_TRUE(std::ranges::all_of(row, is_settled)) << first.shortfall;
    }
    for (const Method& method : std::span(methods).subspan(1))
      expect_agreement(first, subject.solve(method, times), 1);

    // A coarse solution must know how coarse it is.
    subject.options.tolerance = 1000 * tolerance;
    expect_agreement(first, subject.solve(methods.back(), times), 2);

    // Stretched from 99% to about one false alarm in a million.
    subject.options = {"sim", 0.1, 1e-12, 2, 1, seed};
    compared += expect_agreement(first, subject.solve(times), 2);
  }
  EXPECT_GT(compared, seed_count());
}

const std::vector<double> kSteady;
const std::vector<double> kTimes{0.7, 2, 3.3};

auto nets(const std::vector<std::string>& delays) {
  return [delays](unsigned seed) { return random_net(seed, delays); };
}

TEST(Agreement, ExponentialNets) {
  cross_check(nets({}), kSteady);
  cross_check(nets({}), kTimes);
}

TEST(Agreement, NetsWithOneDelay) {
  cross_check(nets({"0.8"}), kSteady);
}

TEST(Agreement, NetsWithSeveralDelays) {
  cross_check(nets({"0.5", "1", "1.5", "0.5 + P0 / 2"}), kSteady);
}

TEST(Agreement, NetsWithSeveralDelaysInTime) {
  cross_check(nets({"0.5", "1", "1.5", "0.5 + P0 / 2"}), kTimes);
}

TEST(Agreement, NetsWithUnrelatedDelays) {
  cross_check(nets({"1", "SQRT(2)"}), kSteady, 1e-4, 2);
}

TEST(Agreement, Statecharts) {
  cross_check(random_chart, kSteady);
}

TEST(Agreement, StatechartsInTime) {
  cross_check(random_chart, kTimes);
}

}  // namespace
}  // namespace sojourn::test
