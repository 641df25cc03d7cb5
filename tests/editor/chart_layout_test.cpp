#include "editor/layout/chart_layout.h"

#include <gtest/gtest.h>

#include <random>

namespace sojourn {
namespace {

/// Nested states and regions, with transitions between any two states.
Statechart random_chart(std::mt19937& random) {
  const auto below = [&](std::size_t count) { return static_cast<int>(random() % count); };
  Statechart chart;
  chart.regions.emplace_back();
  for (int count = 2 + below(12); count > 0; --count) {
    Statechart::Vertex state;
    state.name = "State" + std::to_string(count);
    state.region = below(chart.regions.size());
    if (!chart.vertices.empty() && below(3) == 0) {
      state.region = static_cast<int>(chart.regions.size());
      chart.regions.push_back({below(chart.vertices.size())});
    }
    chart.vertices.push_back(state);
  }
  for (int count = below(14); count > 0; --count) {
    Statechart::Transition& transition = chart.transitions.emplace_back();
    transition.source = below(chart.vertices.size());
    transition.target = below(chart.vertices.size());
    transition.label = below(2) == 0 ? "" : "<b>go</b> [x < 1] / x++";
  }
  return chart;
}

TEST(ChartLayout, NestsStatesAndKeepsSiblingsApart) {
  for (unsigned seed = 0; seed < 50; ++seed) {
    SCOPED_TRACE(seed);
    std::mt19937 random(seed);
    const Statechart chart = random_chart(random);
    const std::optional<ChartLayout> layout = lay_out_chart(chart);
    ASSERT_TRUE(layout);
    const auto owner_of = [&](std::size_t i) {
      return chart.regions[chart.vertices[i].region].owner;
    };
    for (std::size_t i = 0; i < chart.vertices.size(); ++i) {
      const QRectF box = layout->vertices[i];
      if (owner_of(i) != Statechart::kNone) {
        EXPECT_TRUE(layout->vertices[owner_of(i)].contains(box));
      }
      for (std::size_t j = 0; j < i; ++j) {
        EXPECT_FALSE(owner_of(i) == owner_of(j) && box.intersects(layout->vertices[j]));
      }
    }
    for (const BoxLayout::Route& route : layout->transitions) EXPECT_GT(route.path.length(), 0);
  }
}

TEST(ChartLayout, KeepsTheExportsArrangementAndMakesRoomForItsTexts) {
  Statechart chart;
  chart.regions.emplace_back();
  for (const Point corner : {Point{200, 100}, Point{100, 0}}) {
    Statechart::Vertex& state = chart.vertices.emplace_back();
    state.name = "WaitingForPayment";
    state.box = Statechart::Box{corner.x, corner.y, 60, 30};
  }
  chart.transitions.resize(2);
  chart.transitions[0].target = chart.transitions[1].source = 1;
  chart.transitions[0].label = chart.transitions[1].label = "pay by card";
  const ChartLayout layout = lay_out_chart(chart).value();
  const QPointF step = layout.vertices[0].center() - layout.vertices[1].center();
  EXPECT_GE(step.x(), 100);
  EXPECT_NEAR(step.x(), step.y(), 1e-9);
  EXPECT_GT(layout.vertices[0].width(), 100);
  EXPECT_FALSE(layout.transitions[0].label.intersects(layout.transitions[1].label));

  chart.vertices[1].box = chart.vertices[0].box;
  const ChartLayout apart = lay_out_chart(chart).value();
  EXPECT_FALSE(apart.vertices[0].intersects(apart.vertices[1]));
}

TEST(ChartLayout, RefusesAChartTooLargeForGraphviz) {
  Statechart chart;
  chart.regions.emplace_back();
  chart.vertices.resize(kMaxGraphvizElements + 1);
  EXPECT_FALSE(lay_out_chart(chart));
}

}  // namespace
}  // namespace sojourn
