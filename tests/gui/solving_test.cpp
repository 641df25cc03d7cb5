#include <QLabel>
#include <QLineEdit>
#include <QTableWidget>
#include <QTest>
#include <cmath>

#include "app/studio/results/agreement.h"
#include "app/studio/results/estimate_text.h"
#include "tests/gui/window_fixture.h"

namespace sojourn {
namespace {

using testing::HasSubstr;

/// Up at time t with probability 3/4 + (p - 3/4) exp(-4t), if it starts so with probability p.
constexpr auto kMachine =
    "PLACE Up 1; PLACE Down 0; EXP Fail 1; EXP Mend 3;\n"
    "ARC Up -> Fail -> Down -> Mend -> Up; MEASURE Available P{Up == 1};\n";

double full_probability(double load, int room) {
  return (1 - load) * std::pow(load, room) / (1 - std::pow(load, room + 1));
}

TEST_F(Window, SolvesToTheKnownValueAndNamesTheEngine) {
  click("Drawing of M/M/1/K queue");
  click("Solve");
  settle();
  EXPECT_NEAR(value_of("Full"), full_probability(0.8, 10), 1e-7);
  EXPECT_THAT(cell("Results", "Full", 2), HasSubstr("±"));
  EXPECT_THAT(find<QLabel>("Engine used").text().toStdString(), HasSubstr("CTMC · 11 states"));
}

TEST_F(Window, AnOverrideMakesResultsStaleUntilSolvedAgain) {
  click("Drawing of M/M/1/K queue");
  click("Solve");
  settle();
  set_parameter("K", "4");
  EXPECT_THAT(message("Results message"), HasSubstr("Out of date"));
  EXPECT_TRUE(find<QTableWidget>("Results").item(0, 1)->font().strikeOut());

  press(Qt::Key_F5);
  settle();
  EXPECT_EQ(message("Results message"), "");
  EXPECT_NEAR(value_of("Full"), full_probability(0.8, 4), 1e-6);

  click("Reset");
  EXPECT_EQ(cell("Parameters", "K", 2), "10");
}

TEST_F(Window, AResultThatArrivesAfterAChangeIsStale) {
  click("Drawing of M/M/1/K queue");
  auto& tolerance = find<QLineEdit>("Tolerance");
  click("Solve");
  tolerance.setText("1e-3");  // Key events would let the result in first.
  settle();
  EXPECT_THAT(message("Results message"), HasSubstr("Out of date"));
}

TEST_F(Window, SolvingTakesInAValueStillBeingTyped) {
  click("Drawing of M/M/1/K queue");
  const auto& table = find<QTableWidget>("Parameters");
  QTest::mouseClick(table.viewport(), Qt::LeftButton, {},
                    table.visualItemRect(table.item(0, 2)).center());
  QTest::keyClicks(table.focusWidget(), "0.5");
  press(Qt::Key_F5);
  settle();
  EXPECT_NEAR(value_of("Full"), full_probability(0.5, 10), 1e-9);
  EXPECT_EQ(message("Results message"), "");
}

TEST_F(Window, DependentParametersFollowAndNonsenseIsRefused) {
  open_text("CONST a 1; CONST b 2 * a; PLACE P 1;");
  set_parameter("a", "2.5");
  EXPECT_EQ(cell("Parameters", "b", 2), "5");
  for (const char* nonsense : {"1,500", "many", "inf"}) {
    set_parameter("a", nonsense);
    EXPECT_THAT(message("Parameter message"), HasSubstr("must be a number"));
    EXPECT_EQ(cell("Parameters", "a", 2), "2.5");
  }
}

TEST_F(Window, SolvesAtATimeFromAGivenDistribution) {
  open_text(kMachine);
  choose("When", "At a time");
  type("Time", "0.5");
  type("Start", "1: Up=1; 3: Up=0, Down=1");
  click("Solve");
  settle();
  EXPECT_NEAR(value_of("Available"), 0.75 + (0.25 - 0.75) * std::exp(-2.0), 2e-6);
}

TEST_F(Window, AFailureLeavesNoValueOnShow) {
  click("Drawing of M/D/1/K queue");
  click("Solve");
  settle();
  choose("Engine", "CTMC");
  click("Solve");
  settle();
  EXPECT_THAT(message("Results message"), HasSubstr("Serve"));
  EXPECT_EQ(cell("Results", "Length", 1), "–");
}

TEST_F(Window, AValueThatMissesTheToleranceIsNotShownAsTheValue) {
  open_text(QByteArray(kMachine) + "MEASURE Noise 1e9 * (Available - 0.75) + 1e-9;");
  click("Solve");
  settle();
  EXPECT_THAT(message("Results message"), HasSubstr("Not converged"));
  EXPECT_EQ(cell("Results", "Noise", 1), "not converged");
  EXPECT_NEAR(value_of("Available"), 0.75, 1e-6);
}

TEST_F(Window, CancelsALongSolution) {
  click("Drawing of Kanban line");
  set_parameter("N", "7");
  click("Solve");
  const auto& activity = find<QLabel>("Activity");
  EXPECT_TRUE(QTest::qWaitFor([&] { return activity.text().contains("states"); }, 60'000));
  click("Cancel");
  EXPECT_FALSE(page().is_busy());
  EXPECT_EQ(message("Results message"), "Cancelled.");

  set_parameter("N", "1");
  click("Solve");
  settle();
  EXPECT_GT(value_of("Throughput"), 0);
}

TEST_F(Window, ClosesATabThatIsStillSolving) {
  click("Drawing of Kanban line");
  set_parameter("N", "7");
  click("Solve");
  press(Qt::Key_W, Qt::ControlModifier);
  QCoreApplication::sendPostedEvents(nullptr, QEvent::DeferredDelete);
  EXPECT_TRUE(window_.findChildren<Job*>().isEmpty());
}

TEST_F(Window, ChecksBySimulationSideBySide) {
  open_text(kMachine);
  click("Check by simulation");
  settle();
  EXPECT_NEAR(value_of("Available"), 0.75, 1e-6);
  EXPECT_NEAR(std::stod(cell("Results", "Available", 3)), 0.75, 0.02);
  EXPECT_EQ(cell("Results", "Available", 4), "agrees");
}

TEST(EstimateText, RoundingDoesNotMoveAWideInterval) {
  const Estimate simulated{Estimate::Status::Converged, 2.96631, 0.021};
  EXPECT_EQ(value_text(simulated), "2.966");
}

TEST(Agreement, NeedsOverlappingIntervalsThatHaveConverged) {
  using Status = Estimate::Status;
  const Estimate solved{Status::Converged, 1, 1e-7};
  EXPECT_EQ(compare_estimates(solved, {Status::Converged, 1.005, 0.01}), Agreement::Agrees);
  EXPECT_EQ(compare_estimates(solved, {Status::Converged, 1.02, 0.01}), Agreement::Disagrees);
  EXPECT_EQ(compare_estimates(solved, {Status::NotConverged, 1.5, 1}), Agreement::Inconclusive);
  EXPECT_EQ(compare_estimates(solved, {Status::Unseen, 0, 2}), Agreement::Inconclusive);
  EXPECT_EQ(compare_estimates(solved, {Status::Unseen, 0, 0.1}), Agreement::Disagrees);
}

}  // namespace
}  // namespace sojourn
