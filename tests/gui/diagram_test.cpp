#include <QComboBox>
#include <QLabel>
#include <QListWidget>
#include <QTableWidget>
#include <QTest>

#include "editor/animation/motion_item.h"
#include "editor/canvas/arrow_item.h"
#include "editor/canvas/model_view.h"
#include "editor/chart/chart_scene.h"
#include "editor/chart/vertex_item.h"
#include "tests/gui/window_fixture.h"

namespace sojourn {
namespace {

constexpr auto kDoorDiagram =
    "@startuml\n[*] --> Shut\nShut --> Open : push [not locked up]\nOpen --> Shut : "
    "pull\n@enduml\n";

class Diagrams : public Window {
 protected:
  const ChartScene& drawing() {
    settle();
    return *page().view().chart_scene();
  }

  const VertexMark& mark_of(const std::string& state) {
    const auto& vertices = page().document().model().chart.value().vertices;
    const auto found = std::ranges::find(vertices, state, &Statechart::Vertex::name);
    return drawing().vertices().at(found - vertices.begin())->mark();
  }

  void click_timing(int row, int column) {
    const auto& table = find<QTableWidget>("Timing table");
    QTest::mouseClick(table.viewport(), Qt::LeftButton, {},
                      table.visualItemRect(table.item(row, column)).center());
  }

  void choose_meaning(int row, const QString& meaning) {
    click_timing(row, 1);
    auto& choice = find<QComboBox>("Meaning");
    choice.hidePopup();
    Q_EMIT choice.activated(choice.findText(meaning));
  }
};

TEST_F(Diagrams, IsTimedInTheTableSolvedShadedAndSaved) {
  window_.open_file(write_file("door.puml", kDoorDiagram));
  settle();
  EXPECT_THAT(message("Timing table message"), testing::HasSubstr("3"));
  click_timing(1, 2);
  EXPECT_EQ(drawing().glowing().size(), 1U);
  type("Value", "3");
  press(Qt::Key_Return);
  choose_meaning(2, "Probability");
  click("Accept defaults and solve");
  ASSERT_TRUE(QTest::qWaitFor([&] { return !mark_of("Open").note.isEmpty(); }));
  EXPECT_NEAR(value_of("Open"), 0.5 / 3.5, 1e-6);
  EXPECT_NEAR(mark_of("Shut").shade, 3 / 3.5, 1e-3);

  press(Qt::Key_S, Qt::ControlModifier);
  pick_file("door.sjn");
  EXPECT_THAT(read_file("door.sjn").toStdString(),
              testing::AllOf(testing::HasSubstr("DIAGRAM \"door.puml\";"),
                             testing::HasSubstr("BIND \"[not locked up]\" PROB 0.5;")));
}

TEST_F(Diagrams, AChangedExportIsReloadedAndKeepsItsTiming) {
  write_file("door.timing", "EXP push 2; EXP pull 3; BIND \"[not locked up]\" IGNORE;");
  window_.open_file(write_file("door.puml", kDoorDiagram));
  write_file("door.puml", "@startuml\n[*] --> Shut\nstate Half {\n");
  page().file().inspect();
  EXPECT_THAT(message("Disk message"), testing::HasSubstr("cannot be read"));

  write_file("door.puml", QByteArray(kDoorDiagram).replace("pull", "slam"));
  page().file().inspect();
  EXPECT_THAT(message("Save message"), testing::HasSubstr("No longer in it: pull"));
  EXPECT_EQ(message("Disk message"), "");
  EXPECT_FALSE(page().file().is_modified());
  choose_meaning(0, "Use for slam");
  EXPECT_EQ(cell("Timing table", "slam", 2), "3");
  EXPECT_EQ(cell("Timing table", "push", 2), "2");
}

TEST_F(Diagrams, IsPlayedOnTheDrawingAndStepsBack) {
  write_file("lamp.timing", "VAR n 0; EXP touch 1;");
  window_.open_file(write_file("lamp.puml",
                               "@startuml\n[*] --> Dark\nDark --> Lit : touch / n++\nLit --> Dark "
                               ": after(2 s)\n@enduml\n"));
  settle();
  press(Qt::Key_F7);
  EXPECT_EQ(mark_of("Dark").tokens, 1);
  click_canvas(drawing().transitions()[1]->path().pointAtPercent(0.5));
  EXPECT_EQ(mark_of("Lit").tokens, 1);
  EXPECT_EQ(find<QLabel>("Variables and clocks").text(), "n = 1");
  click("Back");
  EXPECT_EQ(mark_of("Lit").tokens, 0);

  press(Qt::Key_F8);
  while (mark_of("Lit").tokens == 0) click("Step");
  EXPECT_EQ(drawing().motion().rings().size(), 1U);
  click("Back");
  EXPECT_EQ(mark_of("Dark").tokens, 1);
  EXPECT_TRUE(drawing().motion().rings().empty());
}

TEST_F(Diagrams, AFileOfSeveralMachinesAsksWhich) {
  window_.open_file(write_file(
      "two.puml", QByteArray(kDoorDiagram) + "@startuml bell\n[*] --> Quiet\n@enduml\n"));
  find<QListWidget>("Models in the file").setCurrentRow(1);
  click("Open the chosen model");
  EXPECT_EQ(drawing().vertices().size(), 2U);
  EXPECT_THAT(page().file().text(), testing::HasSubstr("\"two.puml\" \"bell\""));
}

TEST_F(Diagrams, AnotherToolsNetIsNeverOverwritten) {
  const QByteArray pnml =
      R"(<pnml><net id="n" type="http://www.pnml.org/version-2009/grammar/ptnet"><page id="g">)"
      R"(<place id="P"/><transition id="T"/><arc id="a" source="P" target="T"/></page></net></pnml>)";
  window_.open_file(write_file("net.pnml", pnml));
  settle();
  EXPECT_THROW(page().file().save_as(folder_.filePath("net.pnml")), UsageError);
  press(Qt::Key_S, Qt::ControlModifier);
  pick_file("net.sjn");
  EXPECT_EQ(read_file("net.pnml"), pnml);
  EXPECT_THAT(read_file("net.sjn").toStdString(), testing::HasSubstr("PLACE P 0;"));
}

}  // namespace
}  // namespace sojourn
