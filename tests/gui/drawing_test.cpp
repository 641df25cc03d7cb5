#include <QApplication>
#include <QClipboard>
#include <QLabel>
#include <QLineEdit>
#include <QMenu>
#include <QTest>
#include <cmath>

#include "editor/canvas/model_view.h"
#include "editor/edits/arranging.h"
#include "editor/edits/fragment.h"
#include "editor/net/net_scene.h"
#include "tests/gui/window_fixture.h"

namespace sojourn {
namespace {

constexpr const char* kDrawnPair =
    "CONST K 2; PLACE P K; EXP T 1; ARC P -> T; MEASURE L E{P}; AT P (0, 0); AT T (200, 0);";

/// Points are in the drawing's units. Events enter by the window, as real ones do.
class Drawing : public Window {
 protected:
  void open_net(const QByteArray& text) {
    open_text(text);
    page().view().zoom_by(0.8 / page().view().zoom());
    page().view().setFocus();
  }
  QPoint pixel(QPointF point) {
    QCoreApplication::processEvents();
    return page().view().viewport()->mapTo(&window_, page().view().mapFromScene(point));
  }
  void click_at(QPointF point, Qt::KeyboardModifiers keys = {}) {
    QTest::mouseClick(window_.windowHandle(), Qt::LeftButton, keys, pixel(point));
  }
  void double_click_at(QPointF point) {
    QTest::mouseDClick(window_.windowHandle(), Qt::LeftButton, {}, pixel(point));
  }
  void begin_drag(QPointF from, QPointF to) {
    QTest::mousePress(window_.windowHandle(), Qt::LeftButton, {}, pixel(from));
    QTest::mouseMove(window_.windowHandle(), pixel((from + to) / 2));
    QTest::mouseMove(window_.windowHandle(), pixel(to));
  }
  void end_drag(QPointF at) {
    QTest::mouseRelease(window_.windowHandle(), Qt::LeftButton, {}, pixel(at));
  }
  void drag(QPointF from, QPointF to) {
    begin_drag(from, to);
    end_drag(to);
  }
  void key(Qt::Key code, Qt::KeyboardModifiers modifiers = {}) {
    QTest::keyClick(window_.windowHandle(), code, modifiers);
    QCoreApplication::sendPostedEvents(nullptr, QEvent::DeferredDelete);
  }
  void keys(std::string_view text) {
    for (const char c : text) {
      c == '\n' ? key(Qt::Key_Return) : QTest::keyClick(window_.windowHandle(), c);
    }
  }
  void choose_from_context_menu(QPointF point, const QString& text) {
    QTest::mouseClick(window_.windowHandle(), Qt::RightButton, {}, pixel(point));
    auto& menu = find<QMenu>("Drawing commands");
    for (QAction* action : menu.actions()) {
      if (!action->text().remove('&').startsWith(text)) continue;
      QTest::mouseClick(&menu, Qt::LeftButton, {}, menu.actionGeometry(action).center());
      return;
    }
    FAIL() << "no such command";
  }
  bool says(const QString& text) {
    return std::ranges::any_of(window_.findChildren<QLabel*>(), [&](const QLabel* label) {
      return label->isVisible() && label->text().contains(text);
    });
  }
  const Model& net() { return page().document().model(); }
  int steps() { return page().document().undo_stack().index(); }
  Point place_at(std::size_t index) { return net().places.at(index).placement.value().centre; }
};

TEST_F(Drawing, AQueueFromAnEmptyCanvasGivesItsKnownLength) {
  window_.new_net();
  EXPECT_TRUE(page().view().notice().startsWith("Click"));
  click_at({0, -120});
  keys("2\n");
  drag({0, -120}, {-120, 0});
  keys("0.8\n");
  drag({-120, 0}, {0, 120});
  keys("\nQueue\nd");
  drag({0, 120}, {120, 0});
  drag({120, 0}, {0, -120});
  choose_from_context_menu({0, 120}, "Measure");
  EXPECT_EQ(net(),
            read_fragment("PLACE P1 2; PLACE Queue 0; EXP T1 0.8; DET T2 1;"
                          "ARC P1 -> T1 -> Queue -> T2 -> P1; MEASURE MeanQueue E{Queue};"
                          "AT P1 (0, -120); AT T1 (-120, 0); AT Queue (0, 120); AT T2 (120, 0);"))
      << write_model(net());
  click("Solve");
  settle();
  const double idle = std::exp(-0.8);  // M/D/1/2, from the chain at departures.
  EXPECT_NEAR(value_of("MeanQueue"), 2 - (1 + idle) / (idle + 0.8), 1e-6);
}

TEST_F(Drawing, ADragIsOneStepAndEscapeCancelsIt) {
  open_net(kDrawnPair);
  const PlaceItem& place = *page().view().net_scene().places()[0];
  begin_drag({0, 0}, {43, 98});
  EXPECT_EQ(place.pos(), QPointF(40, 100));
  key(Qt::Key_Escape);
  end_drag({43, 98});
  EXPECT_EQ(place.pos(), QPointF(0, 0));
  EXPECT_EQ(steps(), 0);

  drag({0, 0}, {43, 98});
  key(Qt::Key_Right);
  key(Qt::Key_Down, Qt::ShiftModifier);
  EXPECT_EQ(place_at(0), (Point{60, 101}));
  EXPECT_EQ(steps(), 2);
  key(Qt::Key_Z, Qt::ControlModifier);
  key(Qt::Key_Z, Qt::ControlModifier);
  EXPECT_EQ(net(), read_fragment(kDrawnPair));
}

TEST_F(Drawing, TheEndsOfASelectedArcMoveToOtherNodesOfTheirKind) {
  open_net(
      "PLACE P 1; PLACE Q 0; EXP T 1; EXP U 1; ARC P -> T TIMES 3; ARC Q -> U;"
      "AT P (0, 0); AT Q (0, 160); AT T (200, 0); AT U (200, 160);");
  const auto near_end = [&](double share) {
    const QPolygonF& corners = page().view().net_scene().arcs()[0]->corners();
    return QLineF(corners.first(), corners.last()).pointAt(share);
  };
  click_at({100, 0});
  drag(near_end(0.94), {0, 160});
  EXPECT_TRUE(says("belongs on a transition"));
  EXPECT_EQ(steps(), 0);

  drag(near_end(0.94), {200, 160});
  EXPECT_EQ(net().arcs[0], (Arc{"P", "U", false, Formula("3"), {}, {}}));
  drag(near_end(0.05), {0, 160});
  EXPECT_TRUE(says("that one exists"));
  EXPECT_EQ(steps(), 1);

  key(Qt::Key_Z, Qt::ControlModifier);
  click_at({100, 0});
  drag(near_end(0.06), {0, 160});
  EXPECT_EQ(net().arcs[0], (Arc{"Q", "T", false, Formula("3"), {}, {}}));
}

TEST_F(Drawing, BendPointsAreAddedMovedAndRemoved) {
  open_net(kDrawnPair);
  drag({100, 0}, {100, 80});
  drag({100, 80}, {140, -60});
  EXPECT_EQ(net().arcs[0].bends, (std::vector<Point>{{140, -60}}));
  double_click_at({140, -60});
  EXPECT_TRUE(net().arcs[0].bends.empty());
}

TEST_F(Drawing, ArcsComeFromTheHandleOrFromClicks) {
  open_net(kDrawnPair);
  drag({0, -31}, {16, -120});
  EXPECT_EQ(net().events.back().placement->centre, (Point{0, -120}));
  EXPECT_EQ(net().arcs.back().to, "T1");
  EXPECT_EQ(net().events.back().placement->rotation, 90);
  EXPECT_LT(net().events.back().placement->label.y, 0) << "the label should be off the arc";
  keys("h");
  click_at({200, 0});
  click_at({200, 100});
  click_at({0, 100});
  click_at({0, 0});
  keys("=K\n");
  EXPECT_EQ(net().arcs.back(), (Arc{"P", "T", true, Formula("K"), {{0, 100}, {200, 100}}, {}}));
  keys("a");
  drag({200, 0}, {0, -120});
  EXPECT_EQ(net().places.size(), 2U);
  EXPECT_EQ(net().arcs.size(), 5U);
}

TEST_F(Drawing, AnArcGoesAroundTheNodesInItsWay) {
  open_net("PLACE P 1; EXP T 1; EXP U 1; ARC P -> U; AT P (0, 0); AT T (100, 0); AT U (200, 0);");
  keys("p");
  drag({180, 0}, {0, 0});
  ASSERT_EQ(net().arcs.size(), 2U);
  EXPECT_EQ(net().arcs[1].bends, (std::vector<Point>{{200, -80}, {0, -80}}));
}

TEST_F(Drawing, RenamingInPlaceRefusesATakenName) {
  open_net(kDrawnPair);
  double_click_at({0, 0});
  keys("K\n");
  EXPECT_TRUE(says("is taken"));
  keys("Wait here\t3\n");
  EXPECT_EQ(net().measures[0].value.text, "E{\"Wait here\"}");
  EXPECT_EQ(net().places[0].tokens.text, "3");
  EXPECT_EQ(steps(), 1);
  keys("++-");
  EXPECT_EQ(net().places[0].tokens.text, "4");
}

TEST_F(Drawing, SolvingAndSavingTakeInWhatIsBeingTyped) {
  open_net(kDrawnPair);
  click_at({200, 0});
  keys("7");
  key(Qt::Key_F5);
  EXPECT_EQ(net().events[0].value.text, "7");
  keys("n");
  click_at({60, 100});
  keys("kept");
  key(Qt::Key_S, Qt::ControlModifier);
  EXPECT_EQ(load_model(folder_.filePath("model.sjn").toStdString()).model.notes.size(), 1U);
  EXPECT_TRUE(page().view().hasFocus());
}

TEST_F(Drawing, LabelsNotesRotationAndKinds) {
  open_net(kDrawnPair);
  drag({0, 30}, {0, -30});
  EXPECT_EQ(net().places[0].placement->label, (Point{0, -60}));
  click_at({200, 0});
  key(Qt::Key_R);
  EXPECT_EQ(net().events[0].placement->rotation, 90);
  keys("n");
  click_at({60, 100});
  keys("<b>a</b>\n");
  EXPECT_EQ(net().notes, (std::vector<Note>{{"<b>a</b>", {60, 100}, {}}}));
  choose_from_context_menu({200, 0}, "Immediate");
  choose_from_context_menu({100, 0}, "Inhibitor");
  EXPECT_EQ(net().events[0].timing, Timing::Immediate);
  EXPECT_TRUE(net().arcs[0].inhibitor);
}

TEST_F(Drawing, CopiesGoBetweenDocumentsAsText) {
  open_net(kDrawnPair);
  drag({-70, -70}, {260, 70});
  key(Qt::Key_C, Qt::ControlModifier);
  key(Qt::Key_D, Qt::ControlModifier);
  EXPECT_EQ(net().arcs.back().from, "P2");
  window_.new_net();
  key(Qt::Key_V, Qt::ControlModifier);
  EXPECT_THAT(write_model(net()), testing::HasSubstr("CONST K 2;"));
  QApplication::clipboard()->setText("PLACE P 1;\r\nDET T 2; ARC T -> P;");
  key(Qt::Key_V, Qt::ControlModifier);
  EXPECT_EQ(net().arcs.back().from, "T2");
  QApplication::clipboard()->setText("Dear reader");
  key(Qt::Key_V, Qt::ControlModifier);
  EXPECT_TRUE(says("Nothing was pasted"));
  EXPECT_EQ(steps(), 2);
}

TEST_F(Drawing, FindSelectsAndFieldsKeepTheirKeys) {
  open_net(kDrawnPair);
  key(Qt::Key_F, Qt::ControlModifier);
  keys("p");
  EXPECT_EQ(page().document().selection(), (Selection{{ItemRef::Kind::Place, 0}}));
  key(Qt::Key_A, Qt::ControlModifier);
  key(Qt::Key_Delete);
  EXPECT_EQ(find<QLineEdit>("Find").text(), "");
  EXPECT_EQ(steps(), 0);
  key(Qt::Key_Escape);
  key(Qt::Key_Delete);
  EXPECT_TRUE(net().places.empty());
  EXPECT_TRUE(says("still used in the measure `L`"));
}

TEST_F(Drawing, AComputedLayoutIsWrittenWithTheFirstMove) {
  open_net("PLACE P 1; EXP T 1; ARC P -> T;");
  const QPointF place = page().view().net_scene().places()[0]->pos();
  const QPointF transition = page().view().net_scene().transitions()[0]->pos();
  click_at(place);
  keys("\nQ\n");
  EXPECT_FALSE(net().places[0].placement);
  drag(place, place + QPointF(0, 100));
  EXPECT_EQ(position_of(net(), {ItemRef::Kind::Event, 0}), transition);
  key(Qt::Key_L, Qt::ControlModifier);
  ASSERT_TRUE(QTest::qWaitFor([&] { return steps() == 3; }, 60'000));
  EXPECT_EQ(to_qt(place_at(0)), place);
  page().document().undo_stack().setIndex(1);
  EXPECT_FALSE(net().events[0].placement);
  EXPECT_EQ(page().view().net_scene().places()[0]->pos(), place);
}

TEST_F(Drawing, NothingEditsWhileLocked) {
  open_net(kDrawnPair);
  key(Qt::Key_A, Qt::ControlModifier);
  begin_drag({0, 0}, {0, 100});
  page().document().set_locked(true);
  end_drag({0, 100});
  int clicks = 0;
  QObject::connect(&page().view(), &ModelView::transition_clicked, [&] { ++clicks; });
  click_at({200, 0});
  key(Qt::Key_Delete);
  keys("p+");
  click_at({100, 100});
  EXPECT_EQ(steps(), 0);
  EXPECT_EQ(clicks, 1);
  EXPECT_EQ(page().view().net_scene().places()[0]->pos(), QPointF(0, 0));
}

TEST_F(Drawing, ADiagramStaysReadOnly) {
  window_.open_file(write_file("a.puml", "@startuml\n[*] --> A\n@enduml\n"));
  settle();
  page().view().setFocus();
  keys("p");
  double_click_at(page().view().visible_rect().center());
  QApplication::clipboard()->setText("PLACE P 1;");
  key(Qt::Key_V, Qt::ControlModifier);
  EXPECT_EQ(steps(), 0);
}

}  // namespace
}  // namespace sojourn
