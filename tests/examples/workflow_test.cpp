#include <gtest/gtest.h>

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
  ASSERT_EQ(firms.size(), 3U);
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

}  // namespace
}  // namespace sojourn::examples
