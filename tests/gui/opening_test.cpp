#include <QDropEvent>
#include <QMessageBox>
#include <QMimeData>
#include <QTabWidget>
#include <QTest>
#include <QTextDocument>
#include <QToolTip>

#include "app/studio/window/application.h"
#include "editor/canvas/model_view.h"
#include "editor/chart/chart_scene.h"
#include "editor/net/net_scene.h"
#include "tests/gui/window_fixture.h"

namespace sojourn {
namespace {

using testing::AllOf;
using testing::Contains;
using testing::HasSubstr;

constexpr auto kLampDiagram =
    "@startuml\n[*] --> Off\nOff --> On : up\nOn --> Off : down\n@enduml\n";
constexpr auto kLampTiming = "EXP up 1; EXP down 3; MEASURE Lit P{On};\n";

TEST_F(Window, OpensAnExampleFromTheStartPageAndClosesIt) {
  click("Drawing of M/M/1/K queue");
  settle();
  const auto* scene = qobject_cast<NetScene*>(page().view().scene());
  ASSERT_NE(scene, nullptr);
  EXPECT_EQ(scene->places().size(), 2U);
  EXPECT_EQ(scene->arcs().size(), 4U);
  EXPECT_EQ(scene->places()[0]->tokens(), 10);

  press(Qt::Key_W, Qt::ControlModifier);
  EXPECT_EQ(window_.current_page(), nullptr);
}

TEST_F(Window, OpensAFileFromTheDialog) {
  press(Qt::Key_O, Qt::ControlModifier);
  pick_file(write_file("picked.sjn", "PLACE P 1;"));
  EXPECT_EQ(page().source().title(), "picked.sjn");
}

TEST_F(Window, OpensADroppedFileOnce) {
  QMimeData data;
  data.setUrls({QUrl::fromLocalFile(write_file("dropped.sjn", "PLACE P 1;"))});
  for (int i = 0; i < 2; ++i) {
    QDragEnterEvent enter({300, 300}, Qt::CopyAction, &data, Qt::LeftButton, {});
    QCoreApplication::sendEvent(window_.windowHandle(), &enter);
    QDropEvent drop({300, 300}, Qt::CopyAction, &data, Qt::LeftButton, {});
    QCoreApplication::sendEvent(window_.windowHandle(), &drop);
    settle();
    EXPECT_TRUE(drop.isAccepted());
  }
  EXPECT_EQ(page().source().title(), "dropped.sjn");
  EXPECT_EQ(find<QTabWidget>("Open models").count(), 1);
}

TEST_F(Window, OpensAFileDroppedOnTheDrawingOrTheText) {
  for (const Qt::Key view : {Qt::Key_1, Qt::Key_2}) {
    click("Drawing of M/M/1/K queue");
    press(view, Qt::ControlModifier);
    settle();
    QMimeData data;
    data.setUrls({QUrl::fromLocalFile(write_file("dropped.sjn", "PLACE P 1;"))});
    QDragEnterEvent enter({600, 300}, Qt::CopyAction, &data, Qt::LeftButton, {});
    QCoreApplication::sendEvent(window_.windowHandle(), &enter);
    QDropEvent drop({600, 300}, Qt::CopyAction, &data, Qt::LeftButton, {});
    QCoreApplication::sendEvent(window_.windowHandle(), &drop);
    EXPECT_EQ(page().source().title(), "dropped.sjn");
    press(Qt::Key_Tab, Qt::ControlModifier);
    EXPECT_EQ(page().source().title(), "M/M/1/K queue");
    for (int tab = 0; tab < 2; ++tab) press(Qt::Key_W, Qt::ControlModifier);
  }
}

TEST_F(Window, ListsSyntaxErrorsAndReloadsTheMendedFile) {
  open_text("PLACE P 1;\n  PLAEC Q 2;\n");
  EXPECT_THAT(rows_of("Problems"), Contains(HasSubstr("model.sjn:2:3: ")));
  write_file("model.sjn", "PLACE P 1;\nPLACE Q 2;\n");
  press(Qt::Key_R, Qt::ControlModifier);
  EXPECT_EQ(page().document().model().places.size(), 2U);
}

TEST_F(Window, SaysThatAFileIsMissing) {
  window_.open_file(folder_.filePath("absent.sjn"));
  EXPECT_THAT(message("File message"), HasSubstr("absent.sjn could not be opened"));
}

TEST_F(Window, ListsAModelsFaultsAndRefusesToSolveIt) {
  open_text("PLACE Queue 1;\nMEASURE M E{Queu};\n");
  EXPECT_THAT(rows_of("Problems"),
              Contains(AllOf(HasSubstr("model.sjn:2:13"), HasSubstr("Queue"))));
  click("Solve");
  settle();
  EXPECT_THAT(message("Results message"), HasSubstr("Not solved"));
  EXPECT_EQ(rows_of("Problems").size(), 1U);
}

TEST_F(Window, FindsTheTimingBesideADiagram) {
  write_file("lamp.timing", kLampTiming);
  write_file("other.sjn", QByteArray("DIAGRAM \"linked.puml\";\n") + kLampTiming);
  for (const char* name : {"lamp.puml", "linked.puml"}) {
    window_.open_file(write_file(name, kLampDiagram));
    click("Solve");
    settle();
    EXPECT_NEAR(value_of("Lit"), 0.25, 1e-6);
  }
}

TEST_F(Window, DrawsABareDiagramAndAsksForItsTiming) {
  window_.open_file(write_file("lamp.puml", kLampDiagram));
  settle();
  const auto* scene = qobject_cast<ChartScene*>(page().view().scene());
  ASSERT_NE(scene, nullptr);
  EXPECT_EQ(scene->transitions().size(), 3U);
  click("Choose timing file…");
  pick_file(write_file("rates.txt", kLampTiming));
  click("Solve");
  settle();
  EXPECT_NEAR(value_of("Lit"), 0.25, 1e-6);
}

TEST_F(Window, ShowsMarkupInNamesAsText) {
  open_text("PLACE \"<b>P</b>\" 1;");
  const ModelView& view = page().view();
  const QPoint spot = view.mapFromScene(view.net_scene().places()[0]->scenePos());
  QHelpEvent hover(QEvent::ToolTip, spot, view.viewport()->mapToGlobal(spot));
  QCoreApplication::sendEvent(view.viewport(), &hover);
  QTextDocument tooltip;
  tooltip.setHtml(QToolTip::text());
  EXPECT_THAT(tooltip.toPlainText().toStdString(), HasSubstr("<b>P</b>"));
}

TEST_F(Window, ZoomsAndFits) {
  click("Drawing of M/M/1/K queue");
  settle();
  const double fitted = find<ModelView>("Drawing").zoom();
  press(Qt::Key_Minus, Qt::ControlModifier);
  EXPECT_LT(page().view().zoom(), fitted);
  press(Qt::Key_0, Qt::ControlModifier);
  EXPECT_DOUBLE_EQ(page().view().zoom(), fitted);
}

TEST_F(Window, RepaintsTheDrawingInTheChosenTheme) {
  click("Drawing of M/M/1/K queue");
  settle();
  choose_scheme(Scheme::Dark);
  EXPECT_EQ(page().view().grab().toImage().pixelColor(3, 3), Theme::dark().surface);
  choose_scheme(Scheme::Light);
  EXPECT_EQ(page().view().grab().toImage().pixelColor(3, 3), Theme::light().surface);
}

TEST_F(Window, CreditsQwt) {
  show_about(&window_);
  EXPECT_THAT(window_.findChild<QMessageBox*>()->text().toStdString(), HasSubstr("Qwt project"));
}

}  // namespace
}  // namespace sojourn
