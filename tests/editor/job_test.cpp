#include "editor/jobs/job.h"

#include <gtest/gtest.h>

#include <QSemaphore>
#include <QSignalSpy>
#include <QTest>
#include <QThread>
#include <atomic>

namespace sojourn {
namespace {

TEST(Job, WorksOnAnotherThreadAndPostsToItsOwn) {
  const QThread* worked_on = nullptr;
  const QThread* posted_to = nullptr;
  Job job;
  QSignalSpy succeeded(&job, &Job::succeeded);
  job.start([&](const Job::Context& context) {
    worked_on = QThread::currentThread();
    context.post([&] { posted_to = QThread::currentThread(); });
  });
  ASSERT_TRUE(succeeded.wait(60'000));
  EXPECT_NE(worked_on, job.thread());
  EXPECT_EQ(posted_to, job.thread());
  EXPECT_FALSE(job.running());
}

TEST(Job, ReportsAModelErrorWithItsPlace) {
  Failure failure;
  Job job;
  QObject::connect(&job, &Job::failed, [&](const Failure& reported) { failure = reported; });
  job.start([](const Job::Context&) { throw ModelError({"a.sjn", 3, 7}, "no such place"); });
  ASSERT_TRUE(QTest::qWaitFor([&] { return !job.running(); }, 60'000));
  ASSERT_EQ(failure.diagnostics.size(), 1U);
  EXPECT_EQ(failure.diagnostics[0].where.column, 7);
}

TEST(Job, DropsWhatSupersededWorkPosts) {
  QSemaphore posted;
  std::vector<int> heard;
  Job job;
  job.start([&](const Job::Context& context) {
    context.post([&] { heard.push_back(1); });
    posted.release();
  });
  posted.acquire();
  job.start([&](const Job::Context& context) { context.post([&] { heard.push_back(2); }); });
  ASSERT_TRUE(QTest::qWaitFor([&] { return !job.running(); }, 60'000));
  EXPECT_EQ(heard, std::vector{2});
}

TEST(Job, DestructionStopsTheWorkAndWaitsForIt) {
  std::atomic<bool> stopped = false;
  {
    Job job;
    job.start([&](const Job::Context& context) {
      while (!context.control.cancelled()) QThread::msleep(1);
      stopped = true;
    });
  }
  EXPECT_TRUE(stopped);
}

}  // namespace
}  // namespace sojourn
