#include <QDir>
#include <QLabel>
#include <QProcess>
#include <QTableWidget>
#include <QTest>

#include "app/studio/plot/figure_plot.h"
#include "app/studio/traffic/traffic_page.h"
#include "solver/traffic/generate.h"
#include "tests/gui/window_fixture.h"

namespace sojourn {
namespace {

class Traffic : public Window {
 protected:
  void open_trace() {
    QByteArray text;
    const traffic::Source bursty{{{1, 0}, {1}, {{-10.1, 0.1, 0.05, -1.05}, {10, 0, 0, 1}}}};
    traffic::spell_trace(traffic::generate(bursty, 1500, 1), [&](std::string_view piece) {
      text.append(piece.data(), qsizetype(piece.size()));
    });
    window_.open_file(write_file("trace.txt", text));
    wait_for_traffic();
  }

  void wait_for_traffic() {
    const auto* page = qobject_cast<TrafficPage*>(window_.current_page());
    ASSERT_NE(page, nullptr);
    ASSERT_TRUE(QTest::qWaitFor([&] { return !page->is_busy(); }, 120'000));
  }
};

TEST_F(Traffic, SaysHowATraceWasReadAndLetsThatBeOverruled) {
  open_trace();
  EXPECT_THAT(find<QLabel>("Reading").text().toStdString(), testing::HasSubstr("gaps in seconds"));
  const double seconds = std::stod(cell("Traffic statistics", "Duration (s)", 1));
  choose("Unit", "ms");
  wait_for_traffic();
  EXPECT_NEAR(std::stod(cell("Traffic statistics", "Duration (s)", 1)), seconds / 1000, 1e-5);
}

TEST_F(Traffic, PlotsStandSideBySideOnlyWhereTheyHaveRoom) {
  open_trace();
  const auto share_a_row_at = [&](int width) {
    window_.resize(width, 800);
    // Layouts hand their requests on, one level for each pass of the event loop.
    for (int pass = 0; pass < 5; ++pass) QCoreApplication::processEvents();
    return find<FigurePlot>("Traffic plot 1").y() == find<FigurePlot>("Traffic plot 2").y();
  };
  EXPECT_TRUE(share_a_row_at(1900));
  EXPECT_FALSE(share_a_row_at(1200));
}

TEST_F(Traffic, ComparesOrdersAndPutsTheBestIntoANetAsOneStep) {
  open_text(
      "PLACE Q 0; EXP Serve 9; EXP Arrive 1; ARC Arrive -> Q -> Serve; ARC Q -o Arrive TIMES 5;"
      "MEASURE Served X{Serve};");
  open_trace();
  choose("Model", "MMPP");
  type("States", "1:2");
  click("Fit");
  wait_for_traffic();
  EXPECT_THAT(cell("Fits", "MMPP, 2 states", 2), testing::HasSubstr("★"));
  choose("Chart", "Autocorrelation");
  EXPECT_EQ(find<FigurePlot>("Traffic plot 1").figure().series.size(), 2);

  click("Insert into net…");
  click("Insert");
  settle();
  EXPECT_EQ(page().document().model().events[1].timing, Timing::Immediate);
  EXPECT_EQ(page().document().model().places.size(), 3);
  page().document().undo_stack().undo();
  EXPECT_EQ(page().document().model().places.size(), 1);
}

TEST_F(Traffic, CancelsAFitAndOpensAQueueForTheNext) {
  open_trace();
  type("States", "30");
  click("Fit");
  click("Cancel");
  wait_for_traffic();
  EXPECT_EQ(find<QTableWidget>("Fits").rowCount(), 0);
  choose("Model", "Hyper-Erlang");
  click("Fit");
  wait_for_traffic();
  click("New queue");
  click("Solve");
  settle();
  EXPECT_GT(value_of("Length"), 0.7);
  EXPECT_TRUE(page().has_unsaved_work());
}

TEST_F(Traffic, KeepsAFitOverAnotherReadingAndAsksBeforeItIsLost) {
  open_trace();
  choose("Model", "Poisson");
  click("Fit");
  wait_for_traffic();
  for (const auto& [unit, fits] : {std::pair{"ms", 0}, std::pair{"Automatic", 1}}) {
    choose("Unit", unit);
    wait_for_traffic();
    EXPECT_EQ(find<QTableWidget>("Fits").rowCount(), fits);
  }
  press(Qt::Key_Q, Qt::ControlModifier);
  EXPECT_THAT(question(), testing::HasSubstr("has a fit that is not saved"));
  answer("Cancel");
  press(Qt::Key_W, Qt::ControlModifier);
  answer("Save");
  pick_file("fit.json");
  ASSERT_TRUE(QTest::qWaitFor([&] { return window_.current_page() == nullptr; }, 60'000));

  EXPECT_TRUE(QDir(RecoveryFile::folder()).entryList({"*.json"}).isEmpty());

  QProcess command;
  command.start(SOJOURN_COMMAND, {"fit", "poisson", folder_.filePath("trace.txt"), "-o",
                                  folder_.filePath("command.json")});
  ASSERT_TRUE(command.waitForFinished(60'000));
  EXPECT_THAT(read_file("fit.json").toStdString(), testing::HasSubstr("log_likelihood"));
  EXPECT_EQ(read_file("fit.json"), read_file("command.json"));
}

TEST_F(Traffic, BringsAnUnsavedFitBackAfterAKillButNotAfterItWasDiscarded) {
  open_trace();
  choose("Model", "Poisson");
  click("Fit");
  wait_for_traffic();
  const QDir folder(RecoveryFile::folder());
  const QStringList kept = folder.entryList({"*.json"});
  ASSERT_EQ(kept.size(), 1);
  QFile::copy(folder.filePath(kept[0]), folder.filePath("killed.json"));
  press(Qt::Key_W, Qt::ControlModifier);
  answer("Discard");
  ASSERT_TRUE(QTest::qWaitFor([&] { return window_.current_page() == nullptr; }, 60'000));
  EXPECT_EQ(folder.entryList({"*.json"}), QStringList{"killed.json"});

  window_.restore_unsaved_work();
  settle();
  EXPECT_EQ(page().source().title(), "Fit of trace.txt");
  EXPECT_THAT(find<QLabel>("Hint").text().toStdString(), testing::StartsWith("Drag to move"));
  click("Solve");
  settle();
  EXPECT_GT(value_of("Length"), 0.7);
}

}  // namespace
}  // namespace sojourn
