#pragma once

#include <QObject>
#include <QString>
#include <QTimer>
#include <functional>
#include <memory>
#include <vector>

#include "solver/expression/diagnostic.h"
#include "solver/statespace/control.h"

namespace sojourn {

/// An exception, in the terms in which the window shows it.
struct Failure {
  QString message;
  std::vector<Diagnostic> diagnostics;  ///< Empty unless the fault is in the model.

  static Failure from(const std::exception& error);
};

/// Runs one piece of work at a time on a thread of its own. Starting or cancelling never waits:
/// the earlier work is told to stop, and nothing more is heard of it.
class Job : public QObject {
  Q_OBJECT

 public:
  /// The worker's side of a job.
  struct Context {
    Control control;
    /// Runs a function on the job's own thread, unless the work has been cancelled by then.
    std::function<void(std::function<void()>)> post;
  };
  /// It must own all that it reads, and touch widgets only through Context::post.
  using Work = std::function<void(const Context&)>;

  explicit Job(QObject* parent = nullptr);
  /// Cancels, and waits for the threads.
  ~Job() override;

  void start(Work work);
  void cancel();
  [[nodiscard]] bool running() const { return run_ != nullptr; }

 Q_SIGNALS:
  void running_changed(bool running);
  /// At most ten times a second.
  void progressed(const sojourn::Progress& progress);
  /// Each start() ends in one of these three, unless another start() supersedes it.
  void succeeded();
  void failed(const sojourn::Failure& failure);
  void cancelled();

 private:
  struct Run;

  Context context_for(const std::shared_ptr<Run>& run);
  void end_run();

  std::shared_ptr<Run> run_;
  QTimer progress_timer_;
};

}  // namespace sojourn
