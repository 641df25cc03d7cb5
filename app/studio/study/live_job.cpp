#include "app/studio/study/live_job.h"

namespace sojourn {

LiveJob::LiveJob(std::function<void()> launch, QObject* parent)
    : Job(parent), launch_(std::move(launch)) {
  grace_.setSingleShot(true);
  connect(&grace_, &QTimer::timeout, this, &LiveJob::launch_now);
}

void LiveJob::go_on() {
  if (grace_.isActive()) launch_now();
}

void LiveJob::renew() {
  constexpr qint64 kGraceMs = 150;
  if (!running() || age_.elapsed() >= kGraceMs) return launch_now();
  if (!grace_.isActive()) grace_.start(static_cast<int>(kGraceMs - age_.elapsed()));
}

void LiveJob::stop() {
  grace_.stop();
  cancel();
}

void LiveJob::launch_now() {
  grace_.stop();
  age_.start();
  launch_();
}

}  // namespace sojourn
