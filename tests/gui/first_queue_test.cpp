#include <QTest>
#include <cmath>
#include <numeric>
#include <vector>

#include "editor/canvas/model_view.h"
#include "editor/net/net_scene.h"
#include "tests/gui/window_fixture.h"

namespace sojourn {
namespace {

/// The mean number in an M/D/1/K queue, from the chain of what departures leave behind.
double md1k_length(double load, int room) {
  std::vector<double> arrivals{std::exp(-load)};
  for (int n = 1; n < room; ++n) arrivals.push_back(arrivals.back() * load / n);
  std::vector<double> left{1};
  for (int n = 0; n + 1 < room; ++n) {
    double rest = left[n] - left[0] * arrivals[n];
    for (int i = 1; i <= n; ++i) rest -= left[i] * arrivals[n - i + 1];
    left.push_back(rest / arrivals[0]);
  }
  const double total = std::accumulate(left.begin(), left.end(), 0.0);
  const double scale = left[0] + load * total;
  double length = room * (1 - total / scale);
  for (int n = 1; n < room; ++n) length += n * left[n] / scale;
  return length;
}

/// A newcomer's first minutes, with nothing but the mouse and the keyboard.
TEST_F(Window, AQueueIsDrawnSolvedAnimatedSavedAndReopened) {
  const QPointF room(0, -120);
  const QPointF arrive(-120, 0);
  const QPointF queue(0, 120);
  const QPointF serve(120, 0);
  const auto tokens = [this](std::size_t place) {
    return page().view().net_scene().places().at(place)->tokens();
  };

  click("New net");
  click_canvas(room);
  type_keys("10\n");
  drag_on_canvas(room, arrive);
  drag_on_canvas(arrive, queue);
  click("Deterministic tool");
  drag_on_canvas(queue, serve);
  drag_on_canvas(serve, room);
  click("Select tool");
  click_canvas(arrive);
  type("Rate", "0.8");
  click_canvas(queue);
  type("Name", "Queue");
  click("Measure mean tokens");
  click("Solve");
  settle();
  const double known = md1k_length(0.8, 10);
  EXPECT_NEAR(value_of("MeanQueue"), known, 1e-6 * known);
  const Model drawn = page().document().model();

  press(Qt::Key_F7);
  for (const QPointF transition : {arrive, arrive, serve}) click_canvas(transition);
  EXPECT_TRUE(QTest::qWaitFor([&] { return tokens(0) == 9 && tokens(1) == 1; }));
  press(Qt::Key_F8);
  EXPECT_TRUE(QTest::qWaitFor([&] { return tokens(0) == 10; }));
  press(Qt::Key_F9, Qt::ShiftModifier);
  EXPECT_TRUE(QTest::qWaitFor([&] { return tokens(1) == 1; }));
  click("Stop");
  EXPECT_EQ(tokens(0), 10);

  press(Qt::Key_S, Qt::ControlModifier);
  pick_file("queue");
  press(Qt::Key_W, Qt::ControlModifier);
  click("queue.sjn");
  EXPECT_EQ(page().document().model(), drawn);
  press(Qt::Key_F5);
  settle();
  EXPECT_NEAR(value_of("MeanQueue"), known, 1e-6 * known);
}

}  // namespace
}  // namespace sojourn
