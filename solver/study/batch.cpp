#include "solver/study/batch.h"

#include <fmt/core.h>

#include <algorithm>
#include <atomic>
#include <condition_variable>
#include <thread>
#include <utility>

#include "solver/statespace/deadline.h"
#include "solver/statespace/graph_cache.h"
#include "solver/statespace/memory.h"
#include "solver/statespace/parallel.h"

namespace sojourn {
namespace {

using namespace std::chrono_literals;

std::string duration_text(double seconds) {
  if (seconds < 90) return fmt::format("{:.0f} s", std::max(seconds, 1.0));
  return seconds < 5400 ? fmt::format("{:.0f} min", seconds / 60)
                        : fmt::format("{:.1f} h", seconds / 3600);
}

class BatchRun {
 public:
  BatchRun(const Batch& batch, const PointSink& deliver, const Control& control)
      : batch_(batch),
        deliver_(deliver),
        control_(control),
        threads_(batch.threads > 0 ? batch.threads : thread_count()) {}

  BatchRun(const BatchRun&) = delete;
  BatchRun& operator=(const BatchRun&) = delete;
  ~BatchRun() { stop(); }

  void run() {
    const std::size_t count = std::min(threads_, batch_.order.size());
    for (std::size_t i = 0; i < count; ++i)
      workers_.emplace_back([this, count] { work(threads_ / count, count > 1); });
    try {
      while (done_ + crowded_.size() < batch_.order.size()) attend();
    } catch (const Cancelled&) {
      stop();
      hand_over();
      throw;
    }
    stop();
    for (const std::size_t index : crowded_) {
      GraphCache cache;
      is_over_ = false;
      deliver_(index, solve(index, threads_, cache));
      ++done_;
      report();
    }
  }

 private:
  struct Finished {
    std::size_t index;
    SweepPoint point;
    bool was_crowded;  ///< It ran out of memory that others were using too.
  };

  void stop() {
    is_over_ = true;
    turn_.notify_all();
    for (std::thread& worker : std::exchange(workers_, {})) worker.join();
  }

  void attend() {
    {
      std::unique_lock lock(mutex_);
      news_.wait_for(lock, batch_.remote != nullptr ? 200us : 50'000us,
                     [&] { return !finished_.empty() || failure_; });
      if (failure_) std::rethrow_exception(failure_);
    }
    hand_over();
    if (batch_.remote != nullptr) {
      batch_.remote->exchange(
          [this] {
            const std::scoped_lock lock(mutex_);
            return take();
          },
          [this](std::size_t index, SweepPoint point) {
            ++done_;
            deliver_(index, std::move(point));
          });
    }
    if (done_ < batch_.order.size()) report();
  }

  void hand_over() {
    std::unique_lock lock(mutex_);
    std::vector<Finished> finished = std::exchange(finished_, {});
    lock.unlock();
    for (Finished& each : finished) {
      if (each.was_crowded) {
        crowded_.push_back(each.index);
        continue;
      }
      ++done_;
      deliver_(each.index, std::move(each.point));
    }
  }

  void report() {
    control_.poll();
    if (!control_.progress) return;
    const double share = static_cast<double>(done_) / static_cast<double>(batch_.order.size());
    std::string text = fmt::format("{} of {} points", done_, batch_.order.size());
    if (done_ > 0 && watch_.elapsed() > 0.5) {
      text += fmt::format(", about {} left", duration_text(watch_.elapsed() * (1 - share) / share));
    } else if (const std::scoped_lock lock(mutex_); !activity_.empty()) {
      text += ": " + activity_;
    }
    control_.report({text, share});
  }

  /// The mutex must be held.
  std::optional<std::size_t> take() {
    return next_ < batch_.order.size() ? std::optional(batch_.order[next_++]) : std::nullopt;
  }

  /// Whether one more point may run beside those that do. The mutex must be held.
  [[nodiscard]] bool has_room() const {
    constexpr double kBytesPerState = 1000;
    const double bytes = kBytesPerState * static_cast<double>(most_states_);
    // The others may not have reached their peak yet.
    return running_ == 0 || fits_in_memory(bytes * (running_ + 1));
  }

  SweepPoint solve(std::size_t index, std::size_t threads, GraphCache& cache) {
    Request request = batch_.request_at(index);
    request.solve.threads = request.explore.threads = static_cast<unsigned>(threads);
    const Control inner{[this] { return is_over_ || (control_.cancelled && control_.cancelled()); },
                        [this](const Progress& now) {
                          const std::scoped_lock lock(mutex_);
                          activity_ = now.activity;
                        }};
    return solve_point(batch_.model, request, inner, cache);
  }

  void work(std::size_t threads, bool has_company) {
    std::unique_ptr<GraphCache> cache =
        batch_.shelf != nullptr ? batch_.shelf->take() : std::make_unique<GraphCache>();
    std::unique_lock lock(mutex_);
    while (!is_over_) {
      if (!has_room()) {
        cache = std::make_unique<GraphCache>();
        turn_.wait_for(lock, 100ms);
        continue;
      }
      const std::optional<std::size_t> index = take();
      if (!index) break;
      ++running_;
      lock.unlock();
      try {
        SweepPoint point = solve(*index, threads, *cache);
        lock.lock();
        for (const Result& result : point.analysis.results)
          most_states_ = std::max(most_states_, result.states.value_or(0));
        const bool was_crowded = has_company && point.outcome == SweepPoint::Outcome::OverLimit &&
                                 point.failure.find("memory") != std::string::npos;
        finished_.push_back({*index, std::move(point), was_crowded});
      } catch (const std::exception&) {
        if (!lock.owns_lock()) lock.lock();
        if (!failure_) failure_ = std::current_exception();
        is_over_ = true;
      }
      --running_;
      news_.notify_one();
      turn_.notify_one();
    }
    // A large graph is not worth keeping while others need the room.
    constexpr std::size_t kMostStatesKept = 1'000'000;
    if (batch_.shelf != nullptr && most_states_ <= kMostStatesKept)
      batch_.shelf->put(std::move(cache));
  }

  const Batch& batch_;
  const PointSink& deliver_;
  const Control& control_;
  std::size_t threads_;
  Deadline watch_;
  std::size_t done_ = 0;
  std::vector<std::size_t> crowded_;  ///< They get another try, alone.
  std::vector<std::thread> workers_;
  std::atomic<bool> is_over_ = false;

  std::mutex mutex_;  ///< Guards all below.
  std::condition_variable news_;
  std::condition_variable turn_;
  std::size_t next_ = 0;
  int running_ = 0;
  std::size_t most_states_ = 0;
  std::vector<Finished> finished_;
  std::string activity_;
  std::exception_ptr failure_;
};

}  // namespace

CacheShelf::CacheShelf() = default;
CacheShelf::~CacheShelf() = default;

std::unique_ptr<GraphCache> CacheShelf::take() {
  const std::scoped_lock lock(mutex_);
  if (caches_.empty()) return std::make_unique<GraphCache>();
  std::unique_ptr<GraphCache> cache = std::move(caches_.back());
  caches_.pop_back();
  return cache;
}

void CacheShelf::put(std::unique_ptr<GraphCache> cache) {
  const std::scoped_lock lock(mutex_);
  caches_.push_back(std::move(cache));
}

void solve_batch(const Batch& batch, const PointSink& deliver, const Control& control) {
  BatchRun(batch, deliver, control).run();
}

}  // namespace sojourn
