#include "solver/engines/sim/crew.h"

#include <algorithm>
#include <atomic>
#include <cmath>
#include <mutex>

#include "solver/engines/sim/statistics.h"
#include "solver/statespace/parallel.h"

namespace sojourn::sim {

double Crew::seconds_used() const {
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - started_).count();
}

void Crew::run(std::uint64_t round, const std::string& activity,
               const std::function<void(const Group&)>& work, std::optional<double> horizon) const {
  constexpr double kShareToJudgeBy = 0.005;
  const ThreadLimit limit(problem_.options.threads);
  const std::size_t threads = thread_count();
  constexpr double kSecondsPerReport = 0.1;
  std::atomic<std::size_t> done = 0;
  std::atomic<double> next_report = 0;
  std::mutex reporting;
  // Only the first group that fails is heard, and it stops only those after it, so that the
  // fault reported does not depend on the threads.
  std::atomic<std::size_t> first_failed = kGroups;
  std::array<std::exception_ptr, kGroups> failures;

  const auto watch = [&](double began, const std::optional<Trajectory>& run) {
    problem_.control.poll();
    const double now = seconds_used();
    if (now > problem_.options.time_limit) throw OutOfTime();
    if (horizon && run && now - began > kShareToJudgeBy * problem_.options.time_limit) {
      const double turns =
          std::ceil(static_cast<double>(kGroups - done) / static_cast<double>(threads));
      if ((now - began) * turns * *horizon > 2 * seconds_left() * run->time()) throw OutOfTime();
    }
    if (now < next_report) return;
    if (const std::unique_lock lock(reporting, std::try_to_lock); lock) {
      next_report = now + kSecondsPerReport;
      problem_.control.report({activity, static_cast<double>(done) / kGroups});
    }
  };
  const auto run_group = [&](std::size_t index) {
    const double began = seconds_used();
    std::optional<Trajectory> run;
    const Control control{[&] {
                            watch(began, run);
                            return first_failed < index;
                          },
                          {}};
    try {
      control.poll();
      const std::uint64_t stream = 2 * (round * kGroups + index);
      run.emplace(problem_.system, Seed{problem_.options.seed, stream}, problem_.start, control);
      Random random({problem_.options.seed, stream + 1});
      work({index, *run, random, control});
      ++done;
    } catch (...) {
      failures[index] = std::current_exception();
      std::size_t first = first_failed;
      while (index < first && !first_failed.compare_exchange_weak(first, index)) {
      }
    }
  };

  std::atomic<std::size_t> next = 0;
  in_parallel(threads, [&](std::size_t) {
    for (std::size_t index = next++; index < first_failed; index = next++) run_group(index);
  });
  if (first_failed < kGroups) std::rethrow_exception(failures[first_failed]);
}

}  // namespace sojourn::sim
