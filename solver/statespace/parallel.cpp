#include "solver/statespace/parallel.h"

#include <oneapi/tbb/info.h>
#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/task_arena.h>

#include <algorithm>
#include <exception>
#include <optional>
#include <thread>
#include <utility>
#include <vector>

namespace sojourn {
namespace {

thread_local unsigned thread_limit = 0;

#ifdef __SANITIZE_THREAD__

/// The sanitizer cannot see how oneTBB hands out work, but it sees threads start and end. Dealing
/// the parts in turn also shows it a race between neighbours whatever the timing.
void share_out(std::size_t parts, const std::function<void(std::size_t)>& work) {
  const std::size_t threads = std::min(parts, thread_count());
  const auto take_turns = [&](std::size_t first) {
    for (std::size_t part = first; part < parts; part += threads) work(part);
  };
  std::vector<std::jthread> others;
  for (std::size_t first = 1; first < threads; ++first) others.emplace_back(take_turns, first);
  take_turns(0);
}

#else

/// An arena for each calling thread keeps it from taking up another's work while it waits.
tbb::task_arena& arena_of(int threads) {
  thread_local std::optional<tbb::task_arena> arena;
  if (!arena || arena->max_concurrency() != threads) arena.emplace(threads);
  return *arena;
}

void share_out(std::size_t parts, const std::function<void(std::size_t)>& work) {
  tbb::task_group_context context(tbb::task_group_context::isolated,
                                  tbb::task_group_context::fp_settings);
  arena_of(static_cast<int>(thread_count())).execute([&] {
    tbb::parallel_for(std::size_t{0}, parts, work, tbb::simple_partitioner(), context);
  });
}

#endif

}  // namespace

ThreadLimit::ThreadLimit(unsigned threads) : saved_(std::exchange(thread_limit, threads)) {}

ThreadLimit::~ThreadLimit() {
  thread_limit = saved_;
}

std::size_t thread_count() {
  if (thread_limit == 1) return 1;
  static const auto cores = static_cast<unsigned>(tbb::info::default_concurrency());
  return thread_limit == 0 ? cores : std::min(thread_limit, cores);
}

void in_parallel(std::size_t parts, const std::function<void(std::size_t)>& work) {
  if (parts < 2 || thread_count() == 1) {
    for (std::size_t part = 0; part < parts; ++part) work(part);
    return;
  }
  std::vector<std::exception_ptr> failures(parts);
  share_out(parts, [&](std::size_t part) {
    const ThreadLimit alone(1);
    try {
      work(part);
    } catch (...) {
      failures[part] = std::current_exception();
    }
  });
  for (const std::exception_ptr& failure : failures) {
    if (failure) std::rethrow_exception(failure);
  }
}

Slices Slices::per_thread(std::size_t size, std::size_t least) {
  return {size, size < 2 * least ? 1 : std::min(size / least, thread_count())};
}

Slices Slices::of_length(std::size_t size, std::size_t length) {
  return {size, std::max<std::size_t>(size / length, 1)};
}

void Slices::run(const std::function<void(std::size_t, std::size_t, std::size_t)>& work) const {
  in_parallel(count_, [&](std::size_t slice) { work(slice, begin(slice), begin(slice + 1)); });
}

}  // namespace sojourn
