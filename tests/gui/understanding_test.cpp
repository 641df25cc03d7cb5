#include <QApplication>
#include <QLabel>
#include <QMenu>
#include <QTableView>

#include "app/studio/graph/graph_view.h"
#include "editor/theme/theme.h"
#include "tests/gui/insight_fixture.h"

namespace sojourn {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

TEST_F(Insight, FindingsAreListedAndShownOnTheNet) {
  open_text(kForkNet);
  press(Qt::Key_F5, Qt::ControlModifier);
  settle();
  EXPECT_THAT(
      outline_of("Findings"),
      ElementsAre("Deadlocks", ".After Left, Fail: C = 1", "Dead transitions", ".Never",
                  "Place invariants", ".A + B + C = 1", "Transition invariants", ".Left + Home",
                  ".Right + Home", ".Never", "Most tokens", ".A: 1", ".B: 1", ".C: 1"));
  click_outline("Findings", "Right + Home");
  EXPECT_THAT(nodes_where(&NodeItem::is_highlighted), ElementsAre("Right", "Home"));

  click_outline("Findings", "After Left");
  EXPECT_THAT(nodes_where(&NodeItem::is_highlighted), IsEmpty());
  EXPECT_THAT(marking(), ElementsAre(0, 0, 1));
  click("Replay in the token game");
  EXPECT_THAT(marking(), ElementsAre(1, 0, 0));
  click("Forward");
  click("Forward");
  EXPECT_THAT(message("Game message"), HasSubstr("Deadlock"));
}

TEST_F(Insight, AnEndlessSearchCanBeCancelled) {
  open_text("PLACE P 0; EXP T 1; ARC T -> P; AT P (0, 0); AT T (90, 0);");
  press(Qt::Key_F5, Qt::ControlModifier);
  click("Cancel");
  EXPECT_EQ(message("Structure message"), "Cancelled.");
  EXPECT_THAT(outline_of("Findings"), IsEmpty());
}

TEST_F(Insight, ASmallGraphIsDrawnAndAStateIsShownOnTheNet) {
  open_text(kForkNet);
  press(Qt::Key_F6, Qt::ControlModifier);
  settle();
  auto& graph = find<GraphView>("State graph");
  ASSERT_TRUE(graph.position_of(2));
  QTest::mouseClick(graph.viewport(), Qt::LeftButton, {}, graph.position_of(2).value_or(QPoint()));
  EXPECT_THAT(marking(), ElementsAre(0, 0, 1));
  const QModelIndex row = find<QTableView>("States").currentIndex();
  EXPECT_EQ(row.siblingAtColumn(0).data().toString(), "C = 1");
  EXPECT_EQ(row.siblingAtColumn(1).data().toString(), "1");

  set_parameter("n", "2");
  EXPECT_THAT(marking(), ElementsAre(2, 0, 0));
  EXPECT_FALSE(graph.position_of(2));
}

TEST_F(Insight, ALargeGraphIsSearchedAndDrawnAroundOneState) {
  click("Drawing of M/M/1/K queue");
  set_parameter("K", "100");
  press(Qt::Key_F6, Qt::ControlModifier);
  settle();
  type("Search states", "Queue = 3, Free > 0");
  settle();
  auto& table = find<QTableView>("States");
  ASSERT_EQ(table.model()->rowCount(), 1);
  EXPECT_NEAR(table.model()->index(0, 1).data().toDouble(), 0.2 * 0.8 * 0.8 * 0.8, 1e-7);
  EXPECT_TRUE(table.model()->index(0, 2).data().toString().startsWith("±"));
  QTest::mouseClick(table.viewport(), Qt::LeftButton, {}, {20, 8});
  settle();
  EXPECT_THAT(marking(), ElementsAre(97, 3));
  const auto& graph = find<GraphView>("State graph");
  EXPECT_TRUE(graph.position_of(2) && graph.position_of(4) && !graph.position_of(5));

  type("Search states", "Qeue > 3");
  settle();
  EXPECT_THAT(find<QLabel>("States listed").text().toStdString(),
              HasSubstr("did you mean `Queue`"));
}

TEST_F(Insight, ASolutionIsWrittenOnTheNetUntilAParameterChanges) {
  open_text(
      "CONST mend 3; PLACE Up 1; PLACE Down 0; EXP Fail 1; EXP Mend mend;\n"
      "ARC Up -> Fail -> Down -> Mend -> Up; MEASURE M P{Up};\n"
      "AT Up (0, 0); AT Fail (90, 0); AT Down (90, 90); AT Mend (0, 90);");
  press(Qt::Key_F5);
  settle();
  EXPECT_EQ(node("Down").annotation(), "mean 0.250");
  EXPECT_EQ(node("Mend").annotation(), "flow 0.750");
  EXPECT_TRUE(node("Fail").tint() && !node("Mend").tint());
  EXPECT_THAT(find<QLabel>("Legend").text().toStdString(),
              AllOf(HasSubstr("In colour: Fail, with a utilisation of 0.75"),
                    HasSubstr("the bottleneck is Mend, with a utilisation of 0.25")));
  set_parameter("mend", "1");
  EXPECT_EQ(node("Down").annotation(), "");
  EXPECT_FALSE(node("Fail").tint());
}

TEST_F(Insight, AnExportIsLightAndShowsNothingOfThePlay) {
  open_text(kForkNet);
  const auto exported = [&](const QString& file) {
    for (QMenu* menu : window_.findChildren<QMenu*>()) {
      for (QAction* action : menu->actions()) {
        if (action->text() != "Drawing as SVG…") continue;
        menu->popup({});
        QTest::mouseClick(menu, Qt::LeftButton, {}, menu->actionGeometry(action).center());
      }
    }
    pick_file(folder_.filePath(file));
    return read_file(file).toStdString();
  };
  const std::string plain = exported("plain.svg");
  EXPECT_THAT(plain, HasSubstr(">Never</text>"));
  press(Qt::Key_F7);
  click_node("Left");
  const QPalette before = QApplication::palette();
  QApplication::setPalette(QPalette(Theme::dark().window));
  EXPECT_EQ(&Theme::current(), &Theme::dark());
  EXPECT_EQ(exported("dark.svg"), plain);
  QApplication::setPalette(before);
}

}  // namespace
}  // namespace sojourn
