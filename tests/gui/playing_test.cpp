#include <QLabel>
#include <QListWidget>
#include <QSlider>

#include "tests/gui/insight_fixture.h"

namespace sojourn {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

TEST_F(Insight, AClickFiresAGlowingTransitionAndItsTokenTravels) {
  open_text(kForkNet);
  press(Qt::Key_F7);
  EXPECT_TRUE(page().document().is_locked());
  EXPECT_THAT(nodes_where(&NodeItem::glows), ElementsAre("Left", "Right"));
  click_node("Home");
  EXPECT_THAT(message("Game message"), HasSubstr("Home cannot fire"));

  click_node("Left");
  EXPECT_EQ(motion().tokens().size(), 1);
  EXPECT_THAT(marking(), ElementsAre(0, 0, 0));
  EXPECT_TRUE(comes_to({0, 1, 0}));
  EXPECT_THAT(nodes_where(&NodeItem::glows), ElementsAre("Home", "Fail"));
  click_node("Fail");
  EXPECT_THAT(message("Game message"), HasSubstr("Deadlock"));

  click("Stop");
  EXPECT_FALSE(page().document().is_locked());
  EXPECT_THAT(marking(), ElementsAre(1, 0, 0));
  EXPECT_THAT(nodes_where(&NodeItem::glows), IsEmpty());
}

TEST_F(Insight, TheDrawingStaysWhereItIsWhenPlayBegins) {
  open_text(kForkNet);
  const auto on_screen = [&] {
    QCoreApplication::processEvents();
    const ModelView& view = page().view();
    return view.viewport()->mapToGlobal(view.mapFromScene(node("Home").pos())).y();
  };
  const int before = on_screen();
  press(Qt::Key_F7);
  ASSERT_TRUE(page().document().is_locked());
  EXPECT_NEAR(on_screen(), before, 2);
}

TEST_F(Insight, ABranchKeepsTheHistory) {
  open_text(kForkNet);
  press(Qt::Key_F7);
  click_node("Left");
  click_node("Fail");
  click("Back");
  EXPECT_THAT(marking(), ElementsAre(0, 1, 0));
  press(Qt::Key_Left, Qt::AltModifier);
  click_node("Right");
  click_row("Enabled transitions", 0);
  EXPECT_THAT(outline_of("History"),
              ElementsAre("Start", ".Branch 1", "..1 Right", "..2 Home", "1 Left", "2 Fail"));

  click_outline("History", "Fail");
  EXPECT_THAT(marking(), ElementsAre(0, 0, 1));
  click("To start");
  click("Forward");
  click_node("Fail");
  EXPECT_EQ(find<QTreeWidget>("History").currentItem()->text(0).simplified(), "2 Fail");
  EXPECT_EQ(outline_of("History").size(), 6);
}

TEST_F(Insight, AChangedParameterBeginsThePlayAgain) {
  open_text(kForkNet);
  press(Qt::Key_F7);
  click_node("Left");
  set_parameter("n", "3");
  EXPECT_TRUE(comes_to({3, 0, 0}));
  EXPECT_THAT(outline_of("History"), ElementsAre("Start"));
}

TEST_F(Insight, AFaultyNetIsNotPlayed) {
  open_text("PLACE P 1; EXP T missing; ARC P -> T; AT P (0, 0); AT T (90, 0);");
  press(Qt::Key_F8);
  EXPECT_THAT(message("Start message"), HasSubstr("missing"));
  EXPECT_FALSE(page().document().is_locked());
}

TEST_F(Insight, TimedPlayShowsClocksAndEndsInADeadlockThatIsExported) {
  open_text("PLACE \"=P\" 2; DET T 1.5; ARC \"=P\" -> T; AT \"=P\" (0, 0); AT T (90, 0);");
  press(Qt::Key_F8);
  ASSERT_TRUE(QTest::qWaitFor([&] { return motion().rings().at(0).fraction > 0; }, kWaitMs));
  click("Pause");
  const double now = find<QLabel>("Model time").text().mid(5).toDouble();
  EXPECT_NEAR(motion().rings().at(0).fraction, now / 1.5, 1e-5);
  click("Step");
  EXPECT_EQ(find<QLabel>("Model time").text(), "Time 1.5");
  EXPECT_THAT(marking(), ElementsAre(1));

  QTest::keyClick(&find<QSlider>("Speed"), Qt::Key_End);
  click("Resume");
  ASSERT_TRUE(comes_to({0}));
  EXPECT_THAT(message("Play message"), HasSubstr("Deadlock at time 3"));
  click("Export trace…");
  pick_file(folder_.filePath("run.csv"));
  EXPECT_EQ(read_file("run.csv").toStdString(), "time,event,'=P\n0,,2\n1.5,T,1\n3,T,0\n");
}

TEST_F(Insight, AnEndlessPlayAtFullSpeedStillAnswers) {
  click("Drawing of M/D/1/K queue");
  settle();
  press(Qt::Key_F8);
  QTest::keyClick(&find<QSlider>("Speed"), Qt::Key_End);
  const QLabel& time = find<QLabel>("Model time");
  ASSERT_TRUE(QTest::qWaitFor([&] { return time.text().mid(5).toDouble() > 2000; }, kWaitMs));
  press(Qt::Key_F9);
  EXPECT_TRUE(find<QWidget>("Resume").isEnabled());
  EXPECT_TRUE(QTest::qWaitFor([&] { return marking()[0] + marking()[1] == 10; }, kWaitMs));
  press(Qt::Key_F9);
  press(Qt::Key_W, Qt::ControlModifier);
  EXPECT_EQ(window_.current_document_page(), nullptr);
}

TEST_F(Insight, ACycleWithoutTimeIsAFault) {
  open_text("PLACE P 1; IMM T 1; ARC P -> T -> P; AT P (0, 0); AT T (90, 0);");
  press(Qt::Key_F8);
  ASSERT_TRUE(QTest::qWaitFor([&] { return !message("Play message").empty(); }, kWaitMs));
  EXPECT_THAT(message("Play message"), HasSubstr("without time passing"));
}

}  // namespace
}  // namespace sojourn
