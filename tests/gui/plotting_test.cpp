#include <QTest>
#include <cmath>

#include "app/studio/plot/curve_plot.h"
#include "tests/gui/window_fixture.h"

namespace sojourn {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

TEST_F(Window, PlotsAMeasureAgainstAParameter) {
  click("M/M/1/K queue");
  show_tab("Plot");
  set_parameter("K", "1");
  set_parameter("lambda", "7");
  type("Values", "0.5:2:0.5");
  click("Plot");
  settle();
  const std::vector<CurvePoint>& points = find<CurvePlot>("Curve").points();
  ASSERT_EQ(points.size(), 4U);
  for (const CurvePoint& point : points) EXPECT_NEAR(point.y, point.x / (1 + point.x), 1e-6);

  choose("Measure", "Delay");
  for (const CurvePoint& point : points) EXPECT_NEAR(point.y, 1, 1e-6);

  set_parameter("K", "2");
  EXPECT_THAT(message("Plot message"), HasSubstr("Out of date"));
}

TEST_F(Window, PlotsAgainstTimeAndLeavesZeroOutOfALogAxis) {
  open_text("PLACE P 1; EXP T 2; ARC P -> T; MEASURE Done P{P == 0};");
  show_tab("Plot");
  choose("Against", "Time");
  type("Values", "0:2:0.25");
  press(Qt::Key_F6);
  settle();
  const std::vector<CurvePoint>& points = find<CurvePlot>("Curve").points();
  ASSERT_EQ(points.size(), 9U);
  for (const CurvePoint& point : points) EXPECT_NEAR(point.y, 1 - std::exp(-2 * point.x), 2e-6);

  click("Log y");
  EXPECT_THAT(rows_of("Gaps and warnings"), ElementsAre(HasSubstr("Time = 0: ")));
}

TEST_F(Window, AFailedPointIsAGapWithItsReason) {
  click("M/M/1/K queue");
  show_tab("Plot");
  choose("Against", "K");
  type("Values", "1, 1.5, 2");
  click("Plot");
  settle();
  const std::vector<CurvePoint>& points = find<CurvePlot>("Curve").points();
  ASSERT_EQ(points.size(), 3U);
  EXPECT_FALSE(points[0].is_gap());
  EXPECT_TRUE(points[1].is_gap());
  EXPECT_FALSE(points[2].is_gap());
  EXPECT_THAT(rows_of("Gaps and warnings"), ElementsAre(HasSubstr("K = 1.5: not solved")));
}

TEST_F(Window, RefusesValuesThatItCannotRead) {
  click("M/M/1/K queue");
  show_tab("Plot");
  for (const char* values : {"one:two", "", "1:100000"}) {
    type("Values", values);
    click("Plot");
    settle();
    EXPECT_THAT(message("Plot message"), HasSubstr("Not plotted"));
  }
}

TEST_F(Window, ShowsPointsAsTheyFinishAndKeepsThemOnCancel) {
  click("Kanban line");
  show_tab("Plot");
  type("Values", "1, 7");
  click("Plot");
  const std::vector<CurvePoint>& points = find<CurvePlot>("Curve").points();
  ASSERT_TRUE(QTest::qWaitFor([&] { return !points.empty(); }, 60'000));
  EXPECT_TRUE(page().is_busy());
  press(Qt::Key_Escape);
  EXPECT_THAT(message("Plot message"), HasSubstr("not complete"));
  EXPECT_EQ(points.size(), 1U);
}

TEST_F(Window, TheNetAndTheDiagramPlotTheSameLossCurve) {
  std::vector<std::vector<CurvePoint>> curves;
  for (const char* name : {"mmppd2k", "mmppd2k-uml"}) {
    window_.open_example(*find_example(name));
    show_tab("Plot");
    type("Values", "150");
    click("Plot");
    settle();
    curves.push_back(find<CurvePlot>("Curve").points());
    ASSERT_EQ(curves.back().size(), 1U);
    EXPECT_FALSE(curves.back()[0].is_gap());
    EXPECT_NEAR(curves.back()[0].y, 9.0457e-7, 1e-11);
  }
  EXPECT_NEAR(curves[0][0].y, curves[1][0].y, 2e-6 * curves[0][0].y);
}

TEST(Curve, OnlyConvergedValuesAreDrawn) {
  using Status = Estimate::Status;
  const auto sample = [](double x, Status status) {
    return Sample{x, {{"M", {status, 1e-13, 1e-14}}}, "too stiff"};
  };
  const std::vector<CurvePoint> points =
      curve_of({sample(3, Status::NotConverged), sample(1, Status::Converged),
                sample(2, Status::BelowFloor)},
               {"x", "M"});
  EXPECT_FALSE(points[0].is_gap());
  EXPECT_THAT(points[1].gap.toStdString(), HasSubstr("below the floor"));
  EXPECT_THAT(points[2].gap.toStdString(), HasSubstr("too stiff"));
}

}  // namespace
}  // namespace sojourn
