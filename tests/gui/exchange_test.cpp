#include <QCheckBox>
#include <QFile>
#include <QLineEdit>
#include <QMenu>
#include <QTest>

#include "app/studio/exchange/exporter.h"
#include "importers/formats.h"
#include "tests/gui/window_fixture.h"

namespace sojourn {
namespace {

class Exchange : public Window {
 protected:
  Exchange() {
    open_text(
        "PLACE Idle 1; PLACE Busy 0; EXP Come 1; DET Go 1; ARC Idle -> Come -> Busy -> Go -> Idle;"
        "AT Idle (0, 0); AT Come (100, 0); AT Busy (200, 0); AT Go (100, 100);");
  }

  void export_as(const QString& command, const QString& file) {
    for (QAction* action : window_.findChildren<QAction*>()) {
      if (action->text() == command) action->trigger();
    }
    pick_file(folder_.filePath(file));
    ASSERT_TRUE(QTest::qWaitFor(
        [&] { return QFile::exists(folder_.filePath(file)) || !question().empty(); }));
  }
};

TEST_F(Exchange, RareClausesAreEditedOnRequestAndAnExportWarnsOfThem) {
  page().document().select({{ItemRef::Kind::Event, 1}});
  EXPECT_THROW(find<QLineEdit>("Sets"), std::runtime_error);
  find<QCheckBox>("More clauses").click();
  type("Sets", "Busy := 0, Idle := 1");
  EXPECT_EQ(message("Property message"), "");
  type_keys("\n");
  find<QCheckBox>("Resume after a pause").click();
  const Event& go = page().document().model().events.at(1);
  EXPECT_EQ(go.updates.text, "Busy := 0, Idle := 1");
  EXPECT_TRUE(go.resumes);

  export_as("Net as GreatSPN…", "shop.PNPRO");
  ASSERT_TRUE(QTest::qWaitFor([] { return !question().empty(); }));
  EXPECT_THAT(question(), testing::HasSubstr("cannot hold SET"));
  answer("OK");
  EXPECT_EQ(read_model(read_file("shop.PNPRO").toStdString(), "shop").model.arcs.size(), 4);
}

TEST_F(Exchange, StatesAreExportedOrRefusedWithTheCause) {
  export_as("State probabilities as CSV…", "states.csv");
  EXPECT_THAT(read_file("states.csv").toStdString(),
              testing::StartsWith("state,Idle,Busy,probability,error\n0,1,0,0."));
  ASSERT_TRUE(QTest::qWaitFor(
      [&] { return !page().findChild<Exporter*>()->findChild<Job*>()->running(); }));
  export_as("State graph as PRISM…", "states.tra");
  EXPECT_THAT(question(), testing::HasSubstr("none for `Go`"));
  answer("OK");
}

}  // namespace
}  // namespace sojourn
