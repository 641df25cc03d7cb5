#pragma once

#include <QElapsedTimer>
#include <QTimer>
#include <QWidget>
#include <memory>

#include "app/studio/play/compiled_model.h"
#include "editor/animation/timed_run.h"
#include "editor/jobs/job.h"

class QLabel;
class QPushButton;
class QSlider;

namespace sojourn {

class Banner;
class PlayOverlay;
class TokenChart;

/// One timed play: its controls, the model time and the chart. It starts running.
class TimedView : public QWidget {
  Q_OBJECT

 public:
  /// The chart shows the watched places. Throws as Trajectory does.
  TimedView(std::shared_ptr<const CompiledModel> compiled, std::vector<std::size_t> watched,
            PlayOverlay& overlay);

  void toggle() { set_running(!frames_.isActive()); }
  /// Pauses, and goes to the next event.
  void step();
  /// Pauses, and goes back to just after the event before the last.
  void step_back();
  /// Asks for a file, and writes the run so far to it.
  void export_trace();

 private:
  void lay_out();
  void set_running(bool running);
  void restart();
  void play_frame();
  void show_run();
  void show_speed();
  /// Model time for each second.
  [[nodiscard]] double speed() const;

  std::shared_ptr<const CompiledModel> compiled_;
  PlayOverlay& overlay_;
  TimedRun run_;
  double gap_;  ///< The typical time between events.
  bool lags_ = false;
  QTimer frames_;
  QElapsedTimer since_frame_;
  QElapsedTimer since_chart_;
  QPushButton* pause_;
  QPushButton* back_;
  QPushButton* step_;
  QSlider* speed_;
  QLabel* speed_text_;
  QLabel* time_;
  QLabel* events_;
  Banner* banner_;
  TokenChart* chart_ = nullptr;
  Job export_job_{this};
};

}  // namespace sojourn
