// The time from a mouse event to the painted frame, in the real window with a net of 2,000 nodes.

#include <fmt/core.h>

#include <QApplication>
#include <QElapsedTimer>
#include <QTemporaryDir>
#include <QTest>
#include <QWheelEvent>
#include <algorithm>
#include <ctime>
#include <functional>

#include "app/studio/page/document_page.h"
#include "app/studio/window/application.h"
#include "app/studio/window/main_window.h"
#include "editor/canvas/model_view.h"
#include "editor/net/net_scene.h"
#include "importers/text/file.h"

namespace sojourn {
namespace {

constexpr int kRows = 40;
constexpr int kPairsInRow = 25;
constexpr int kFrames = 60;

/// Rows of places and transitions in turn, each transition also feeding the row below.
std::string grid_net() {
  std::string text;
  for (int i = 0; i < kRows * kPairsInRow; ++i) {
    const int x = 200 * (i % kPairsInRow);
    const int y = 100 * (i / kPairsInRow);
    text += fmt::format(
        "PLACE P{0} {1}; EXP T{0} 1; ARC P{0} -> T{0}; AT P{0} ({2}, {4}); AT T{0} ({3}, {4});\n",
        i, i % 3, x, x + 100, y);
    if ((i + 1) % kPairsInRow != 0) text += fmt::format("ARC T{} -> P{};\n", i, i + 1);
    if (i / kPairsInRow + 1 < kRows) text += fmt::format("ARC T{} -> P{};\n", i, i + kPairsInRow);
  }
  return text;
}

class FrameTimer : public QObject {
 public:
  explicit FrameTimer(ModelView& view) : view_(view) { view.viewport()->installEventFilter(this); }

  void zoom(const std::string& title) {
    const QPointF at = view_.viewport()->rect().center();
    measure(title, kFrames, [&](int frame) {
      QWheelEvent wheel(at, view_.viewport()->mapToGlobal(at), {}, {0, frame % 4 < 2 ? 60 : -60},
                        Qt::NoButton, Qt::ControlModifier, Qt::NoScrollPhase, false);
      QApplication::sendEvent(view_.viewport(), &wheel);
    });
  }

  /// The letting go is measured by itself, since it is what changes the model.
  void drag(const std::string& title, QPoint from, Qt::MouseButton button) {
    const auto at = [&](int frame) { return from + QPoint(frame % 2 == 0 ? 20 : 50, 15 + frame); };
    QTest::mousePress(view_.viewport(), button, {}, from);
    measure(title, kFrames, [&](int frame) {
      QMouseEvent move(QEvent::MouseMove, at(frame), view_.viewport()->mapToGlobal(at(frame)),
                       Qt::NoButton, button, {});
      QApplication::sendEvent(view_.viewport(), &move);
    });
    const auto let_go = [&](int) {
      QTest::mouseRelease(view_.viewport(), button, {}, at(kFrames - 1));
    };
    button == Qt::LeftButton ? measure("  and let go", 1, let_go) : let_go(0);
  }

  [[nodiscard]] bool has_missed_frames() const { return has_missed_frames_; }

 protected:
  bool eventFilter(QObject* /*watched*/, QEvent* event) override {
    is_painted_ = is_painted_ || event->type() == QEvent::Paint;
    return false;
  }

 private:
  void measure(const std::string& title, int frames, const std::function<void(int)>& act) {
    QTest::qWait(100);
    std::vector<double> times;
    int painted = 0;
    const std::clock_t start = std::clock();
    for (int frame = 0; frame < frames; ++frame) {
      QElapsedTimer timer;
      timer.start();
      is_painted_ = false;
      act(frame);
      // The scene tells the view of changes in one round, and the view paints in the next.
      for (int round = 0; round < 3; ++round) QApplication::processEvents();
      times.push_back(static_cast<double>(timer.nsecsElapsed()) * 1e-6);
      painted += is_painted_ ? 1 : 0;
    }
    const double cpu = 1e3 * static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC / frames;
    std::ranges::sort(times);
    has_missed_frames_ = has_missed_frames_ || (frames > 1 && painted < frames);
    fmt::print("{:<34}{:>8.1f}{:>8.1f}{:>10.1f}{:>6}/{}\n", title, times[times.size() / 2],
               times.back(), cpu, painted, frames);
  }

  ModelView& view_;
  bool is_painted_ = false;
  bool has_missed_frames_ = false;
};

bool run_frames(DocumentPage& page) {
  ModelView& view = page.view();
  const auto middle = [&] {
    return view.mapFromScene(
        view.net_scene().places().at(kPairsInRow * kRows / 2 + kPairsInRow / 2)->pos());
  };
  fmt::print("canvas {} x {}; milliseconds\n{:<34}{:>8}{:>8}{:>10}{:>9}\n", view.width(),
             view.height(), "", "median", "worst", "mean CPU", "painted");
  FrameTimer timer(view);
  for (const double zoom : {0.0, 0.4, 1.0}) {
    view.zoom_to_fit();
    if (zoom > 0) view.zoom_by(zoom / view.zoom());
    const std::string where = zoom > 0 ? fmt::format(" at {:.0f}%", 100 * zoom) : ", all in sight";
    timer.zoom("zoom" + where);
    timer.drag("pan" + where, middle(), Qt::MiddleButton);
    for (const bool all : {false, true}) {
      page.document().select({});
      if (all) QTest::keyClick(&view, Qt::Key_A, Qt::ControlModifier);
      timer.drag((all ? "drag all nodes" : "drag one node") + where, middle(), Qt::LeftButton);
      if (!page.document().undo_stack().canUndo()) return false;
      page.document().undo_stack().undo();
    }
    page.document().select({});
  }
  return !timer.has_missed_frames();
}

}  // namespace
}  // namespace sojourn

int main(int argc, char** argv) {
  const QTemporaryDir folder;
  for (const char* name : {"XDG_CONFIG_HOME", "XDG_DATA_HOME", "XDG_STATE_HOME"})
    qputenv(name, folder.path().toLocal8Bit());
  if (!qEnvironmentVariableIsSet("QT_QPA_PLATFORM")) qputenv("QT_QPA_PLATFORM", "offscreen");
  const QApplication application(argc, argv);
  sojourn::set_up_application();
  sojourn::write_file(folder.filePath("grid.sjn").toStdString(), sojourn::grid_net());
  sojourn::MainWindow window;
  window.resize(1920, 1080);
  window.show();
  window.open_file(folder.filePath("grid.sjn"));
  if (QTest::qWaitForWindowActive(&window) && sojourn::run_frames(*window.current_document_page()))
    return 0;
  fmt::print(stderr, "Some event moved or painted nothing, so these figures do not count.\n");
  return 1;
}
