#include "editor/animation/timed_run.h"

#include <gmock/gmock.h>

#include <algorithm>

#include "tests/support/models.h"

namespace sojourn {
namespace {

TEST(TimedRun, FollowsTheSimulatorWhateverTheFramesAndKeepsFewSamples) {
  const Model model = test::reference_model("md2k");
  const std::unique_ptr<System> system = compile_system(model);
  TimedRun run(*system, {{7, 3}, {}}, {0});
  for (int frame = 0; frame < 8000; ++frame) ASSERT_TRUE(run.advance(0.25, Deadline()));
  Trajectory direct(*system, {7, 3});
  direct.advance_to(2000);
  EXPECT_EQ(run.trajectory().time(), direct.time());
  EXPECT_TRUE(std::ranges::equal(run.state(), direct.state()));
  EXPECT_EQ(run.samples().size(), TimedRun::kMostSamples);

  std::vector<std::string> lines;
  write_trace(*system, run.recipe(), run.event_count(),
              [&](std::string_view line) { lines.emplace_back(line); });
  EXPECT_EQ(lines.size(), run.event_count() + 2);
  EXPECT_EQ(std::stod(lines.back()), direct.time());
}

TEST(TimedRun, StopsAtTheDeadlineWithoutSkippingTime) {
  const Model model = test::model_of("PLACE P 0; DET T 1; ARC T -> P;");
  const std::unique_ptr<System> system = compile_system(model);
  TimedRun run(*system, {}, {});
  EXPECT_FALSE(run.advance(1e9, Deadline(0)));
  EXPECT_EQ(run.now(), 1);
}

}  // namespace
}  // namespace sojourn
