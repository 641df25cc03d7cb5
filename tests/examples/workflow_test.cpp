#include <gtest/gtest.h>

#include <array>
#include <cmath>

#include "tests/examples/agreement.h"
#include "tests/examples/running.h"

namespace sojourn::examples {
namespace {

constexpr double kChecksOfAnOrder = 1 / (1 - 0.2);
constexpr double kMinutesWithTheCustomer = (kChecksOfAnOrder - 1) * 30;

TEST(WorkflowExample, ALoneOrderTakes29Minutes) {
  const Solution firm = solve("workflow", {"--set", "limit=1"});
  // The longer of two exponential times of mean 6 has the mean 9.
  expect_agreement(firm, "CompletionTime", kChecksOfAnOrder * 10 + kMinutesWithTheCustomer + 9);
  expect_agreement(firm, "Refused", 29.0 / (15 + 29));
}

TEST(WorkflowExample, UnderLoadIsAJacksonNetworkBeforeAForkAndJoin) {
  const auto firms = run("study", "workflow", {"--vary", "orders=1,4", "--set", "limit=25"});
  ASSERT_EQ(firms.size(), 2U);
  for (const Solution& firm : firms) {
    SCOPED_TRACE(firm["orders"]);
    const double rate = firm["orders"] / 60;
    const double sales = rate * kChecksOfAnOrder * 10 / 2;
    const double checking = kChecksOfAnOrder * 10 / (1 - sales * sales);  // M/M/2
    // Sound orders leave as a Poisson stream, so Nelson and Tantawi's formula holds for the rest.
    const double packer = rate * 6;
    const double finishing = (12 - packer) / 8 * 6 / (1 - packer);
    // The formulas have no limit. It cuts off a tail of about Refused, at about `limit` orders.
    const double known_to = 25 * firm["Refused"] + 1e-12;
    ASSERT_LT(known_to, 1e-6);
    expect_agreement(firm, "CompletionTime", checking + kMinutesWithTheCustomer + finishing,
                     known_to);
    expect_agreement(firm, "Throughput", firm["orders"], known_to);
    expect_agreement(firm, "SalesBusy", sales, known_to);
  }
}

/// P(completion time > t), by partial fractions. Checking and correcting have the transform
/// (1 - p) a (s + b) / ((s + a)(s + b) - p a b), and the longer branch is two exponential stages.
double order_is_open(double t) {
  constexpr double kCheck = 1.0 / 10;
  constexpr double kCorrect = 1.0 / 30;
  const double middle = (kCheck + kCorrect) / 2;
  const double spread = std::sqrt(middle * middle - (1 - 0.2) * kCheck * kCorrect);
  const std::array<double, 4> rates{middle - spread, middle + spread, 2.0 / 6, 1.0 / 6};
  double open = 0;
  for (const double rate : rates) {
    double term = (1 - rate / kCorrect) * std::exp(-rate * t);
    for (const double other : rates) {
      if (other != rate) term *= other / (other - rate);
    }
    open += term;
  }
  return open;
}

TEST(WorkflowExample, ASingleOrdersTimeHasItsDistribution) {
  expect_agreement(solve("workflow-single"), "CompletionTime", 29);
  const auto course = run("solve", "workflow-single", {"--time", "5:180:5"});
  ASSERT_EQ(course.size(), 36U);
  for (const Solution& order : course) {
    SCOPED_TRACE(order.time);
    expect_agreement(order, "Done", 1 - order_is_open(order.time));
  }
}

}  // namespace
}  // namespace sojourn::examples
