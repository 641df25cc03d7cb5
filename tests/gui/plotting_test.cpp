#include <QClipboard>
#include <QComboBox>
#include <QGuiApplication>
#include <QLabel>
#include <QLineEdit>
#include <QProcess>
#include <QSlider>
#include <QTest>
#include <cmath>

#include "app/studio/plot/figure_plot.h"
#include "app/studio/plot/plot_panel.h"
#include "tests/gui/window_fixture.h"

namespace sojourn {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

class Studying : public Window {
 protected:
  void open_queue(const QByteArray& more = {}) {
    open_text(
        "CONST lambda 0.8; CONST mu 1; CONST K 10; PLACE Queue 0; EXP Arrive lambda GUARD Queue < "
        "K;\n"
        "EXP Serve mu; ARC Arrive -> Queue -> Serve; MEASURE Length E{Queue}; MEASURE Full P{Queue "
        "== K};\n" +
        more);
    show_tab("Study");
    settle();
  }

  void enter(const QString& field, const QString& text) {
    type(field, text);
    type_keys("\n");
    settle();
  }

  const Figure& figure() { return find<FigurePlot>("Figure").figure(); }
  std::vector<Figure::Sample> curve(std::size_t index = 0) {
    return figure().series.at(index).samples;
  }

  QWidget& area() { return find<QWidget>("Plot area"); }
};

TEST_F(Studying, ASliderMovesTheCurveToTheCommandLinesValues) {
  open_queue("STUDY load PLOT Full VARY lambda FROM 0.2 TO 1.4 STEP 0.2;");
  const double before = curve().at(3).y;
  auto& slider = find<QSlider>("mu slider");
  QTest::mousePress(&slider, Qt::LeftButton, {}, slider.rect().center());
  for (const int way : {10, 20, 30})
    QTest::mouseMove(&slider, slider.rect().center() + QPoint(way, 0));
  QTest::mouseRelease(&slider, Qt::LeftButton, {}, slider.rect().center() + QPoint(30, 0));
  settle();
  const QString mu = find<QLineEdit>("mu value").text();
  EXPECT_GT(mu.toDouble(), 1.2);
  EXPECT_LT(curve().at(3).y, before / 2);

  QProcess command;
  command.start(SOJOURN_COMMAND, {"study", folder_.filePath("model.sjn"), "load", "--set",
                                  "mu=" + mu, "-o", folder_.filePath("out.csv")});
  ASSERT_TRUE(command.waitForFinished(60'000));
  const QList<QByteArray> rows = read_file("out.csv").trimmed().split('\n');
  ASSERT_EQ(rows.size(), 8);
  ASSERT_EQ(curve().size(), 7U);
  for (int i = 0; i < 7; ++i) {
    const QList<QByteArray> cells = rows[i + 1].split(',');
    EXPECT_EQ(curve()[i].x, cells[1].toDouble());
    EXPECT_NEAR(curve()[i].y, cells[2].toDouble(), curve()[i].error + cells[3].toDouble());
  }
  EXPECT_NEAR(value_of("Full"), curve()[3].y, 1e-9);
}

TEST_F(Studying, PlotsAgainstTimeAndLeavesZeroOutOfALogAxis) {
  open_text("PLACE P 1; EXP T 2; ARC P -> T; MEASURE Done P{P == 0};");
  press(Qt::Key_F6);
  enter("Values", "0:2:0.25");
  ASSERT_EQ(curve().size(), 9U);
  for (const Figure::Sample& point : curve())
    EXPECT_NEAR(point.y, 1 - std::exp(-2 * point.x), 2e-6);
  click("Log y");
  settle();
  EXPECT_THAT(rows_of("Gaps and warnings"), ElementsAre(HasSubstr("Time = 0: ")));
}

TEST_F(Studying, AFailedPointIsAGapWithItsReason) {
  open_queue();
  enter("Values", "1, -1, 2");
  ASSERT_EQ(curve().size(), 3U);
  EXPECT_EQ(curve()[1].gap, "");
  EXPECT_THAT(rows_of("Gaps and warnings"), ElementsAre(HasSubstr("lambda = -1: not solved")));
  for (const char* values : {"one:two", "", "1:100000:1"}) {
    enter("Values", values);
    EXPECT_THAT(message("Plot message"), HasSubstr("Not plotted"));
  }
}

TEST_F(Studying, ShowsPointsAsTheyFinishAndKeepsThemOnCancel) {
  window_.open_example(*find_example("kanban"));
  show_tab("Study");
  settle();
  type("Values", "1, 9");
  type_keys("\n");
  ASSERT_TRUE(QTest::qWaitFor([&] { return curve().size() == 1; }, 60'000));
  EXPECT_TRUE(page().is_busy());
  press(Qt::Key_Escape);
  EXPECT_THAT(message("Plot message"), HasSubstr("not complete"));
  EXPECT_EQ(curve().size(), 1U);
}

TEST_F(Studying, TheExampleOpensWithThummlersFigure) {
  window_.open_example(*find_example("mmppd2k"));
  ASSERT_TRUE(QTest::qWaitFor([&] { return page().plot().has_figures(); }, 60'000));
  EXPECT_EQ(figure().x_title, "Burst factor B");
  EXPECT_EQ(figure().series.size(), 5U);
  EXPECT_TRUE(figure().log_y);
  choose("Study", "Loss against capacity");
  type("Second values", "150");
  enter("Values", "300, 310");
  EXPECT_EQ(figure().threshold, 1e-6);
  EXPECT_GT(curve().at(0).y, 1e-6);
  EXPECT_NEAR(curve().at(1).y, 9.0457e-7, 1e-11);
}

TEST_F(Studying, APinnedCurveStaysAndTheLegendHidesIt) {
  open_queue();
  const double before = curve().back().y;
  click("Pin");
  enter("K value", "3");
  EXPECT_EQ(figure().series.at(1).label, "pin 1: K = 10");
  EXPECT_EQ(curve(1).back().y, before);
  EXPECT_LT(curve().back().y, 3);
  QWidget* entry = nullptr;
  for (QWidget* child : find<QWidget>("Legend").findChildren<QWidget*>()) {
    if (child->inherits("QwtLegendLabel")) entry = child;
  }
  ASSERT_NE(entry, nullptr);
  QTest::mouseClick(entry, Qt::LeftButton);
  EXPECT_THAT(find<FigurePlot>("Figure").view().hidden, ElementsAre("pin 1: K = 10"));
}

TEST_F(Studying, ReadsOutZoomsAndExports) {
  open_queue("STUDY \"<b>\" PLOT Length VARY lambda IN (0.5, 1, 1.5) YLABEL \"a < b & c\";");
  QTest::mouseMove(window_.windowHandle(), area().mapTo(&window_, area().rect().center()));
  EXPECT_THAT(find<QLabel>("Read-out").text().toStdString(),
              HasSubstr("lambda = 1\na < b & c: 5 "));
  QTest::mousePress(&area(), Qt::LeftButton, Qt::ShiftModifier, area().rect().center());
  QTest::mouseMove(&area(), area().rect().bottomRight());
  QTest::mouseRelease(&area(), Qt::LeftButton, Qt::ShiftModifier, area().rect().bottomRight());
  EXPECT_NEAR(find<FigurePlot>("Figure").view().zoom.value().left, 1, 0.05);
  QTest::mouseDClick(&area(), Qt::LeftButton);
  EXPECT_FALSE(find<FigurePlot>("Figure").view().zoom);

  const FigureSheet sheet = page().plot().sheet();
  EXPECT_TRUE(export_figures(sheet, "svg").contains("a &lt; b &amp; c"));
  EXPECT_TRUE(export_figures(sheet, "pdf").startsWith("%PDF"));
  EXPECT_GT(QImage::fromData(export_figures(sheet, "png")).width(), 1500);
  for (QAction* action : page().plot().findChildren<QAction*>()) {
    if (action->text() == "Copy numbers") action->trigger();
  }
  EXPECT_THAT(QGuiApplication::clipboard()->text().toStdString(), HasSubstr("a < b & c,,1,"));
}

TEST_F(Studying, AStudyIsSavedWithItsSlidersAndFollowsARenaming) {
  open_queue();
  choose("Second", "K");
  enter("mu value", "2");
  type("Study name", "Mine");
  click("Save study");
  show_tab("Drawing");
  set_cell("Parameters", "K", 0, "Room");
  press(Qt::Key_S, Qt::ControlModifier);
  EXPECT_THAT(read_file("model.sjn").toStdString(),
              HasSubstr("STUDY Mine PLOT Length\n  VARY lambda FROM 0.08 TO 2, Room IN (5, 10, "
                        "15)\n  SET mu = 2;"));
  show_tab("Study");
  settle();
  EXPECT_EQ(figure().series.at(2).label, "Room = 15");
}

TEST_F(Studying, EveryKindOfQuestionIsAnsweredAtOnce) {
  open_queue();
  for (const char* kind : {"Heat map", "Distribution", "Tail", "Sensitivity", "Minimize"}) {
    choose("Question", kind);
    settle();
    EXPECT_FALSE(curve().empty()) << kind;
    EXPECT_THAT(message("Plot message"), testing::Not(HasSubstr("Not plotted"))) << kind;
  }
}

TEST_F(Studying, ASearchMovesTheSlidersToItsAnswer) {
  open_queue("STUDY s MINIMIZE K VARY K FROM 1 TO 200 WHERE Full <= 1e-6;");
  EXPECT_THAT(message("Plot message"), HasSubstr("Best: K = 55"));
  click("Move the sliders there");
  settle();
  EXPECT_NEAR(value_of("Full"), 9.353645e-7, 1e-12);
}

}  // namespace
}  // namespace sojourn
