#include "editor/jobs/job.h"

#include <QThread>
#include <atomic>
#include <mutex>
#include <new>
#include <optional>
#include <utility>

#include "editor/jobs/handover.h"

namespace sojourn {
namespace {

/// The work, and all that it owns, is destroyed on the parent's thread.
class JobThread final : public QThread {
 public:
  JobThread(std::function<void()> work, QObject* parent)
      : QThread(parent), work_(std::move(work)) {}
  ~JobThread() override { handover::receive(&work_); }

 private:
  void run() override {
    work_();
    handover::send(&work_);
  }

  std::function<void()> work_;
};

/// A function on its way to another thread.
class PostedCall {
 public:
  explicit PostedCall(std::function<void()> function) : function_(std::move(function)) {
    handover::send(this);
  }
  PostedCall(const PostedCall&) = delete;
  PostedCall& operator=(const PostedCall&) = delete;
  ~PostedCall() { handover::receive(this); }

  void operator()() {
    handover::receive(this);
    function_();
  }

 private:
  std::function<void()> function_;
};

void post_call(QObject* receiver, std::function<void()> function) {
  auto call = std::make_unique<PostedCall>(std::move(function));
  handover::unwatched([&] {
    QMetaObject::invokeMethod(
        receiver, [call = std::move(call)] { (*call)(); }, Qt::QueuedConnection);
  });
}

}  // namespace

Failure Failure::from(const std::exception& error) {
  if (dynamic_cast<const std::bad_alloc*>(&error) != nullptr) {
    return {QObject::tr("There is not enough memory."), {}};
  }
  Failure failure{QString::fromUtf8(error.what()), {}};
  if (const auto* fault = dynamic_cast<const ModelError*>(&error)) {
    failure.diagnostics = fault->diagnostics();
  }
  return failure;
}

struct Job::Run {
  std::atomic<bool> over = false;
  std::mutex mutex;
  std::optional<Progress> progress;  ///< The latest, if it has not been shown.

  std::optional<Progress> exchange_progress(std::optional<Progress> next) {
    const std::scoped_lock lock(mutex);
    return std::exchange(progress, std::move(next));
  }
};

Job::Job(QObject* parent) : QObject(parent) {
  progress_timer_.setInterval(100);
  connect(&progress_timer_, &QTimer::timeout, this, [this] {
    if (const auto latest = run_->exchange_progress(std::nullopt)) Q_EMIT progressed(*latest);
  });
}

Job::~Job() {
  if (run_) run_->over = true;
  for (QThread* worker : findChildren<QThread*>()) worker->wait();
}

void Job::start(Work work) {
  if (run_) run_->over = true;
  run_ = std::make_shared<Run>();
  auto attempt = [this, work = std::move(work), context = context_for(run_)] {
    try {
      work(context);
      context.post([this] {
        end_run();
        Q_EMIT succeeded();
      });
    } catch (const std::exception& error) {
      // Cancelled comes here too, and is dropped like all that a cancelled run posts.
      context.post([this, failure = Failure::from(error)] {
        end_run();
        Q_EMIT failed(failure);
      });
    }
  };
  auto* worker = new JobThread(std::move(attempt), this);
  connect(worker, &QThread::finished, worker, &QObject::deleteLater);
  worker->start();
  progress_timer_.start();
  Q_EMIT running_changed(true);
}

void Job::cancel() {
  if (!run_) return;
  end_run();
  Q_EMIT cancelled();
}

Job::Context Job::context_for(const std::shared_ptr<Run>& run) {
  Context context;
  context.control.cancelled = [run] { return run->over.load(); };
  context.control.progress = [run](const Progress& now) { run->exchange_progress(now); };
  context.post = [this, run](std::function<void()> function) {
    post_call(this, [run, function = std::move(function)] {
      if (!run->over) function();
    });
  };
  return context;
}

void Job::end_run() {
  run_->over = true;
  run_.reset();
  progress_timer_.stop();
  Q_EMIT running_changed(false);
}

}  // namespace sojourn
