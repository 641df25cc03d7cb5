#include <QListWidget>
#include <QScrollBar>
#include <QTest>
#include <QTextBlock>

#include "app/studio/help/manual_view.h"
#include "app/studio/help/manual_window.h"
#include "tests/gui/window_fixture.h"

namespace sojourn {
namespace {

class Manual : public Window {
 protected:
  ManualView& view() { return find<ManualView>("Manual page"); }
};

TEST_F(Manual, OpensOnF1AndShowsEveryListedPageWithinItsWidth) {
  press(Qt::Key_F1);
  auto& pages = find<QListWidget>("Manual pages");
  ASSERT_GT(pages.count(), 20);
  for (int row = 0; row < pages.count(); ++row) {
    if (pages.item(row)->flags() == Qt::NoItemFlags) continue;
    pages.setCurrentRow(row);
    SCOPED_TRACE(view().page().toStdString());
    EXPECT_EQ(view().document()->begin().blockFormat().headingLevel(), 1);
    EXPECT_FALSE(view().toPlainText().contains("\\|"));
    EXPECT_EQ(view().horizontalScrollBar()->maximum(), 0);
  }
}

TEST_F(Manual, FollowsALinkToAHeadingAndGoesBack) {
  click("Ask what if");
  EXPECT_EQ(view().page(), "tutorial-what-if.md");
  Q_EMIT view().anchorClicked(QUrl("studies.md#balance"));
  EXPECT_EQ(view().page(), "studies.md");
  EXPECT_EQ(view().cursorForPosition({40, 4}).block().text(), "BALANCE");
  EXPECT_EQ(find<QListWidget>("Manual pages").selectedItems().value(0)->text(), "Studies");
  click("Back");
  EXPECT_EQ(view().page(), "tutorial-what-if.md");
}

TEST_F(Manual, SearchesAllPages) {
  press(Qt::Key_F1);
  type("Search the manual", "jackknife");
  EXPECT_EQ(view().page(), "simulation.md");
  EXPECT_EQ(view().textCursor().selectedText(), "jackknife");
  type("Search the manual", "no such words");
  EXPECT_TRUE(find<QListWidget>("Manual pages").item(0)->isHidden());
}

}  // namespace
}  // namespace sojourn
