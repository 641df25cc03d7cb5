#include "solver/study/flows.h"

#include <gmock/gmock.h>

#include "tests/support/models.h"

namespace sojourn::test {
namespace {

using Status = Estimate::Status;

TEST(Flows, FollowTheUtilisationLaw) {
  const Flows flows = find_flows(model_of(R"(PLACE Idle 8; PLACE "At work" 0; PLACE Done 0;
      EXP Think 1 SERVERS INF; EXP Work 2 SERVERS 3; EXP Pack 1.5 GUARD Idle < 4;
      ARC Idle -> Think -> "At work" -> Work -> Done; ARC Done -> Pack -> Idle TIMES 2;)"),
                                 {});
  const auto utilisation = [&](std::size_t i) {
    return flows.utilisations[i].value_or(Estimate()).value;
  };
  EXPECT_FALSE(flows.utilisations[0]);
  EXPECT_NEAR(utilisation(1), flows.throughputs[1].value / (2 * 3), 1e-9);
  EXPECT_NEAR(utilisation(2), flows.throughputs[2].value / 1.5, 1e-9);
  EXPECT_NEAR(flows.tokens[0].value, flows.throughputs[0].value, 1e-9);
  EXPECT_THAT(flows.bottlenecks(), testing::ElementsAre(2));
}

TEST(Flows, EqualServersShareTheBottleneck) {
  const Flows flows = find_flows(model_of(R"(PLACE A 2; PLACE B 0; EXP S 1; EXP T 1;
      ARC A -> S -> B -> T -> A;)"),
                                 {});
  EXPECT_THAT(flows.bottlenecks(), testing::ElementsAre(0, 1));
}

TEST(Flows, BriefValuesHaveOnlyRightDigits) {
  EXPECT_EQ(brief_value({Status::Converged, 2.34567, 1e-9}), "2.35");
  EXPECT_EQ(brief_value({Status::Converged, 2.34567, 0.02}), "2.3");
  EXPECT_EQ(brief_value({Status::Converged, 12345.6, 1e-9}), "12346");
  EXPECT_EQ(brief_value({Status::NotConverged, 2.34567, 1}), "");
}

}  // namespace
}  // namespace sojourn::test
