#pragma once

#include <QElapsedTimer>
#include <QTimer>
#include <functional>

#include "editor/jobs/job.h"

namespace sojourn {

/// A job that follows a moving slider. Each move cancels the work before it, but only after a
/// moment, or a steady drag would never show anything.
class LiveJob : public Job {
  Q_OBJECT

 public:
  /// `launch` starts the work for the inputs as they are then, if there is any.
  LiveJob(std::function<void()> launch, QObject* parent);

  /// The inputs have changed.
  void renew();
  /// For when the work has ended and its results are shown: launches what was waiting.
  void go_on();
  /// Cancels, and drops what was waiting.
  void stop();

 private:
  void launch_now();

  std::function<void()> launch_;
  QElapsedTimer age_;
  QTimer grace_;
};

}  // namespace sojourn
