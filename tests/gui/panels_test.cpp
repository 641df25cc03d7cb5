#include <QAbstractItemView>
#include <QApplication>
#include <QLineEdit>
#include <QMenu>
#include <QTableWidget>
#include <QTest>

#include "editor/document/model_text.h"
#include "editor/text/text_view.h"
#include "tests/gui/window_fixture.h"

namespace sojourn {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::Not;

constexpr auto kShop = R"(# A shop.
CONST lambda 1;
PLACE Idle 1;
PLACE Busy 0;
EXP Come lambda;
EXP Go 3;
ARC Idle -> Come -> Busy -> Go -> Idle;
MEASURE Load E{Busy};
NOTE "Open" (0, -80);
AT Idle (0, 0); AT Come (100, 0); AT Busy (200, 0); AT Go (100, 100);
)";
constexpr ItemRef kShopBusy{ItemRef::Kind::Place, 1};
constexpr ItemRef kShopCome{ItemRef::Kind::Event, 0};
constexpr ItemRef kShopGo{ItemRef::Kind::Event, 1};

class Panels : public Window {
 protected:
  Panels() { open_text(kShop); }

  const Model& model() { return page().document().model(); }
  void select(const Selection& items) { page().document().select(items); }
  void enter(const QString& field, const QString& text) {
    type(field, text);
    type_keys("\n");
  }
  std::string shown_text() { return page().text_view().exact_text().toStdString(); }
};

TEST_F(Panels, EditSeveralItemsInOneStep) {
  select({kShopBusy, kShopCome, kShopGo});
  EXPECT_EQ(find<QLineEdit>("Rate").placeholderText(), "mixed");
  enter("Guard", "Busy < 2");
  EXPECT_EQ(model().events[0].guard.text, "Busy < 2");
  EXPECT_EQ(model().events[1].guard.text, "Busy < 2");
  EXPECT_EQ(model().events[0].value.text, "lambda");
  EXPECT_EQ(page().document().undo_stack().count(), 1);

  select({kShopGo});
  choose("Kind", "Deterministic");
  enter("Delay", "0.5");
  enter("Servers", "INF");
  EXPECT_THAT(page().file().text(), HasSubstr("DET Go 0.5 GUARD Busy < 2 SERVERS INF;"));
}

TEST_F(Panels, EditArcsAndNotes) {
  select({{ItemRef::Kind::Arc, 0}, {ItemRef::Kind::Arc, 1}});
  enter("Multiplicity", "2");
  click("Inhibitor");
  EXPECT_TRUE(model().arcs[0].inhibitor);
  EXPECT_FALSE(model().arcs[1].inhibitor) << "it leads to a place";
  EXPECT_EQ(model().arcs[1].multiplicity.text, "2");

  select({{ItemRef::Kind::Note, 0}});
  QTest::mouseClick(find<QPlainTextEdit>("Note").viewport(), Qt::LeftButton);
  type_keys(" late");
  EXPECT_EQ(model().notes[0].text, "Open late");
  EXPECT_EQ(page().document().undo_stack().count(), 3);
}

TEST_F(Panels, ARenameReachesExpressionsAndATakenNameIsRefused) {
  select({kShopBusy});
  enter("Name", "Serving");
  EXPECT_EQ(cell("Measures", "Load", 1), "E{Serving}");
  enter("Name", "Idle");
  EXPECT_THAT(message("Property message"), HasSubstr("Not renamed"));
  EXPECT_EQ(find<QLineEdit>("Name").text(), "Serving");
}

TEST_F(Panels, AFieldShowsFaultsAndCompletesNamesWhileItIsTyped) {
  select({kShopGo});
  type("Rate", "2 *");
  EXPECT_THAT(message("Property message"), HasSubstr("expected"));
  type_keys(" lam");
  EXPECT_THAT(message("Property message"), HasSubstr("lam"));
  ASSERT_NE(QApplication::activePopupWidget(), nullptr);
  type_keys("\n");
  EXPECT_EQ(find<QLineEdit>("Rate").text(), "2 * lambda");
  EXPECT_EQ(message("Property message"), "");
  EXPECT_EQ(model().events[1].value.text, "3");
  press(Qt::Key_F5);
  settle();
  EXPECT_NEAR(value_of("Load"), 1.0 / 3, 1e-6);
}

TEST_F(Panels, OneClickMeasuresATransition) {
  select({kShopGo});
  click("Measure throughput");
  click("Solve");
  settle();
  EXPECT_NEAR(value_of("ThroughputGo"), 0.75, 1e-6);

  click("Add measure");
  auto* menu = qobject_cast<QMenu*>(QApplication::activePopupWidget());
  ASSERT_NE(menu, nullptr);
  QTest::mouseClick(menu, Qt::LeftButton, {}, menu->actionGeometry(menu->actions()[0]).center());
  EXPECT_EQ(cell("Measures", "MeanIdle", 1), "E{Idle}");
}

TEST_F(Panels, AddRenameEditAndDeleteAParameter) {
  click("Add parameter");
  type_keys("mu\n");
  set_cell("Parameters", "mu", 1, "4 * lambda");
  set_parameter("lambda", "2");
  set_cell("Parameters", "lambda", 0, "rate");
  EXPECT_EQ(model().events[0].value.text, "rate");
  EXPECT_EQ(cell("Parameters", "mu", 1), "4 * rate");
  EXPECT_EQ(cell("Parameters", "mu", 2), "8") << "the override has followed the name";

  click("Delete parameter");
  EXPECT_THAT(message("Parameter message"), HasSubstr("`Come`"));
  EXPECT_EQ(model().parameters.size(), 1U);
}

TEST_F(Panels, AnOverrideDoesNotModifyTheModel) {
  set_parameter("lambda", "3");
  EXPECT_FALSE(page().file().is_modified());
  set_cell("Parameters", "lambda", 1, "5");
  EXPECT_TRUE(page().file().is_modified());
  EXPECT_EQ(cell("Parameters", "lambda", 2), "5");
}

TEST_F(Panels, AProblemLeadsToItsItemAndToItsLineAfterEdits) {
  click("Add parameter");
  type_keys("mu\n");
  select({kShopGo});
  enter("Rate", "2 * unknown");
  select({});
  settle();
  // FORMAT and the parameter have added a line each.
  EXPECT_THAT(rows_of("Problems"), ElementsAre(HasSubstr("model.sjn:8:12: ")));
  click_row("Problems", 0);
  EXPECT_EQ(page().document().selection(), Selection{kShopGo});

  press(Qt::Key_2, Qt::ControlModifier);
  click_row("Problems", 0);
  const QTextCursor cursor = page().text_view().textCursor();
  EXPECT_TRUE(page().text_view().exact_text().mid(cursor.position()).startsWith("unknown"));
}

TEST_F(Panels, AProblemLeadsToItsRow) {
  set_cell("Measures", "Load", 1, "E{Nobody}");
  select({kShopGo});
  type("Rate", "3");
  settle();
  click_row("Problems", 0);
  EXPECT_TRUE(find<QTableWidget>("Measures").hasFocus());
}

TEST_F(Panels, AFaultFoundBySolvingIsLocatedInTheEditedText) {
  set_cell("Parameters", "lambda", 1, "2");
  page().file().set_text("PLACE P 0; EXP T 1 / P; ARC T -> P; MEASURE M E{P};", "Typing");
  click("Add parameter");
  click("Solve");
  settle();
  const std::string text = page().file().text();
  EXPECT_THAT(rows_of("Problems"), ElementsAre(HasSubstr("model.sjn:2:"))) << text;
}

TEST_F(Panels, TheTextAndTheDrawingFollowEachOtherAndShareTheirHistory) {
  select({kShopBusy});
  enter("Tokens", "2");
  press(Qt::Key_2, Qt::ControlModifier);
  EXPECT_THAT(shown_text(), HasSubstr("# A shop.\nCONST lambda 1;\nPLACE Idle 1;\nPLACE Busy 2;"));
  QTest::keyClick(&page().text_view(), Qt::Key_End, Qt::ControlModifier);
  type_keys("PLACE Extra 7;");
  ASSERT_TRUE(QTest::qWaitFor([&] { return model().places.size() == 3; }));

  QTest::keyClick(&page().text_view(), Qt::Key_Z, Qt::ControlModifier);
  EXPECT_THAT(shown_text(), Not(HasSubstr("Extra")));
  QTest::keyClick(&page().text_view(), Qt::Key_Z, Qt::ControlModifier);
  EXPECT_EQ(shown_text(), kShop);
  EXPECT_FALSE(page().file().is_modified());
}

TEST_F(Panels, TextThatCannotBeReadIsKeptAndNothingOlderIsSolved) {
  type_model("PLACE P 1;\nEXP T (");
  press(Qt::Key_1, Qt::ControlModifier);
  settle();
  EXPECT_THAT(message("Text message"), HasSubstr("The text has errors"));
  press(Qt::Key_F5);
  click("Solve");
  settle();
  EXPECT_EQ(cell("Results", "Load", 1), "–");

  click_row("Problems", 0);
  EXPECT_EQ(shown_text(), "PLACE P 1;\nEXP T (");
  type_keys("2);");
  press(Qt::Key_1, Qt::ControlModifier);
  EXPECT_FALSE(has_draft(model()));
  EXPECT_EQ(model().events.at(0).name, "T");
}

TEST_F(Panels, NothingIsEditedWhileTheDocumentIsLocked) {
  select({kShopBusy});
  page().document().set_locked(true);
  EXPECT_FALSE(find<QLineEdit>("Tokens").isEnabled());
  type_model("x");
  EXPECT_EQ(shown_text(), kShop);
}

}  // namespace
}  // namespace sojourn
