#include <QLabel>
#include <QTabWidget>
#include <QTest>
#include <algorithm>

#include "app/studio/gallery/example_card.h"
#include "app/studio/plot/plot_panel.h"
#include "editor/canvas/model_view.h"
#include "editor/theme/text.h"
#include "tests/gui/window_fixture.h"

namespace sojourn {
namespace {

constexpr int kGalleryPatienceMs = 400'000;

class EachExample : public Window, public testing::WithParamInterface<int> {};

TEST_P(EachExample, ShowsACurveAfterOneClickAndIsDrawnWithoutAProblem) {
  const Example& example = examples().at(GetParam());
  SCOPED_TRACE(example.name);
  click(to_qt(example.title));
  EXPECT_TRUE(page().plot().isVisible());
  const auto has_a_point = [this] {
    if (!page().plot().has_figures()) return false;
    const FigureSheet sheet = page().plot().sheet();
    return std::ranges::any_of(sheet.figures.at(0).series, [](const Figure::Series& series) {
      return std::ranges::any_of(series.samples, [](const auto& each) { return each.gap.empty(); });
    });
  };
  EXPECT_TRUE(QTest::qWaitFor(has_a_point, kGalleryPatienceMs)) << message("Plot message");
  EXPECT_FALSE(find<QLabel>("Description").text().isEmpty());
  show_tab("Drawing");
  page().cancel();
  settle();
  EXPECT_FALSE(page().view().scene()->items().isEmpty());
  if (example.name == "workflow") {
    EXPECT_THAT(rows_of("Problems"), testing::ElementsAre(testing::HasSubstr("runs overlap")));
  } else {
    EXPECT_THROW(rows_of("Problems"), std::runtime_error);
  }
  EXPECT_FALSE(page().has_unsaved_work());
}

INSTANTIATE_TEST_SUITE_P(Gallery, EachExample,
                         testing::Range(0, static_cast<int>(examples().size())));

TEST_F(Window, TheGalleryIsSketchedAndComesBackAsOneTab) {
  const QList<ExampleCard*> cards = window_.findChildren<ExampleCard*>();
  EXPECT_GE(cards.size(), 12);
  EXPECT_TRUE(QTest::qWaitFor([&] { return std::ranges::all_of(cards, &ExampleCard::has_sketch); },
                              kGalleryPatienceMs));
  click("New net");
  for (int i = 0; i < 2; ++i) press(Qt::Key_E, Qt::ControlModifier);
  EXPECT_EQ(find<QTabWidget>("Open models").count(), 2);
  click("Drawing of M/M/1/K queue");
  EXPECT_TRUE(page().view().isVisible());
}

TEST_F(Window, CommentsDescribeTheModelAndItsSliders) {
  open_text(
      "# A <b>lamp</b>\n# that fails.\n#\n# Second.\n\n# Not this.\n"
      "CONST \"a#\" 1;\nCONST b 2;  # <i>repairs</i> a day\nSLIDER b FROM 1 TO 3;\n"
      "PLACE P 1; EXP T b; ARC P -> T -> P; MEASURE M X{T};");
  EXPECT_EQ(find<QLabel>("Description").text(), "A <b>lamp</b> that fails.\n\nSecond.");
  show_tab("Sliders");
  EXPECT_EQ(find<QLabel>("b meaning").text(), "<i>repairs</i> a day");
  EXPECT_THROW(find<QLabel>("a# meaning"), std::runtime_error);
  EXPECT_LT(find<QWidget>("b slider").parentWidget()->y(),
            find<QWidget>("a# slider").parentWidget()->y());
}

}  // namespace
}  // namespace sojourn
