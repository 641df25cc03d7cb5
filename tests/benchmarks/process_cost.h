#pragma once

#include <fmt/core.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <cstdio>
#include <functional>
#include <vector>

#include "solver/statespace/deadline.h"

namespace sojourn::test {

struct ProcessCost {
  double wall = 0;
  double cpu = 0;
  double megabytes = 0;
  bool succeeded = false;
  std::size_t runs = 1;
};

/// Does the work in a process of its own, since peak memory can be measured only for a whole one.
inline ProcessCost cost_of(const std::function<void()>& work) {
  const Deadline clock;
  std::fflush(stdout);
  const pid_t child = fork();
  if (child == 0) {
    int status = 0;
    try {
      work();
    } catch (const std::exception& error) {
      fmt::print("failed: {}\n", error.what());
      status = 1;
    }
    std::fflush(stdout);
    _exit(status);
  }
  int status = 1;
  rusage usage{};
  if (child > 0) wait4(child, &status, 0, &usage);
  const auto seconds = [](timeval time) {
    return static_cast<double>(time.tv_sec) + 1e-6 * static_cast<double>(time.tv_usec);
  };
  return {clock.elapsed(), seconds(usage.ru_utime) + seconds(usage.ru_stime),
          static_cast<double>(usage.ru_maxrss) * 1024 / 1e6, status == 0};
}

/// The median of five runs, or the first if that is long or fails. The work is told its run.
inline ProcessCost median_cost(const std::function<void(std::size_t)>& work) {
  constexpr double kLongestRepeated = 4;
  std::vector<ProcessCost> runs;
  while (runs.empty() || (runs.size() < 5 && runs[0].succeeded && runs[0].wall < kLongestRepeated))
    runs.push_back(cost_of([&] { work(runs.size()); }));
  std::ranges::sort(runs, {}, &ProcessCost::wall);
  ProcessCost median = runs[runs.size() / 2];
  median.runs = runs.size();
  return median;
}

}  // namespace sojourn::test
