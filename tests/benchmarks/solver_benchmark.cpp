// Prints the time and the peak memory of whole solutions, from the file to the measures.
//
// Usage: solver_benchmark [TEXT]
// It runs the cases whose name holds the text; large ones only if it starts with "large".
//
// Each run is a process of its own, since peak memory can be measured only for a whole process.

#include <fmt/core.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <chrono>
#include <cstdio>
#include <functional>

#include "solver/study/sweep.h"
#include "tests/support/models.h"

namespace sojourn::test {
namespace {

struct Case {
  std::string name;
  std::function<std::string()> run;  ///< Says what it found.
};

std::string solve(const Model& model, const Request& request) {
  const Result result = analyse(model, request).results.back();
  return result.states ? fmt::format("{} states; {}", *result.states, result.method)
                       : result.method;
}

Case solving(std::string name, const std::string& file, const Settings& set,
             const std::string& times = {}) {
  return {std::move(name), [=] {
            return solve(
                reference_model(file),
                {set, times.empty() ? std::vector<double>() : parse_values(times), {}, {}});
          }};
}

/// The simulator cannot reach the rarer measures of the cell, so it gets only the first few.
Case simulating_cell(std::string name, std::size_t measures) {
  return {std::move(name), [=] {
            Model model = reference_model("cell");
            model.measures.resize(measures);
            Request request;
            request.solve.engine = "sim";
            return solve(model, request);
          }};
}

Case exploring_kanban(std::string name, double cards) {
  return {std::move(name), [=] {
            const Model model = reference_model("kanban");
            const TangibleGraph graph = explore(*compile_system(model, {{"N", cards}}));
            return fmt::format("{} states, {} arcs", graph.size(), graph.arcs.size());
          }};
}

std::vector<Case> cases() {
  return {
      solving("cell", "cell", {}),
      simulating_cell("cell, simulated to 1%: Calls", 1),
      simulating_cell("cell, simulated to 1%: and Blocking", 2),
      solving("mmppd2k K=310", "mmppd2k", {{"K", 310}}),
      solving("mmppd2k K=500", "mmppd2k", {{"K", 500}}),
      solving("mmppd2k K=5000", "mmppd2k", {{"K", 5000}}),
      solving("large mmppd2k K=50000", "mmppd2k", {{"K", 50000}}),
      solving("mmppd1k K=5000", "mmppd1k", {{"K", 5000}}),
      solving("mmppd1k, 200 times to 50", "mmppd1k", {}, "0.25:50:0.25"),
      solving("mmppd1k K=5000, 200 times to 50", "mmppd1k", {{"K", 5000}}, "0.25:50:0.25"),
      solving("md2k, 200 times to 7.4", "md2k", {}, "0.037:7.4:0.037"),
      solving("tandem", "tandem", {}),
      solving("unrelated", "unrelated", {}),
      solving("mdck c=3 K=100", "mdck", {{"K", 100}}),
      solving("mdck c=5 K=15", "mdck", {{"c", 5}, {"K", 15}, {"lambda", 3.5}}),
      solving("cluster at time 2000", "cluster", {}, "2000"),
      solving("kanban N=3", "kanban", {}),
      solving("gprs", "gprs", {}),
      solving("large kanban N=5", "kanban", {{"N", 5}}),
      exploring_kanban("large kanban N=7, graph only", 7),
  };
}

struct Cost {
  double wall = 0;
  double cpu = 0;
  double megabytes = 0;
  bool succeeded = false;
};

Cost measure(const Case& one, bool report) {
  const auto start = std::chrono::steady_clock::now();
  std::fflush(stdout);
  const pid_t child = fork();
  if (child == 0) {
    int status = 0;
    try {
      const std::string found = one.run();
      if (report) fmt::print("{}: {}\n", one.name, found);
    } catch (const std::exception& error) {
      fmt::print("{}: failed: {}\n", one.name, error.what());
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
  return {std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count(),
          seconds(usage.ru_utime) + seconds(usage.ru_stime),
          static_cast<double>(usage.ru_maxrss) / 1000, status == 0};
}

int run_all(const std::string& word) {
  constexpr double kLongestRepeated = 3;
  int status = 0;
  for (const Case& one : cases()) {
    if (one.name.find(word) == std::string::npos ||
        one.name.starts_with("large") != word.starts_with("large"))
      continue;
    std::vector<Cost> runs{measure(one, true)};
    while (runs.size() < 5 && runs[0].succeeded && runs[0].wall < kLongestRepeated)
      runs.push_back(measure(one, false));
    std::ranges::sort(runs, {}, &Cost::wall);
    const Cost& median = runs[runs.size() / 2];
    fmt::print("    {:.3f} s, {:.3f} s of CPU, {:.0f} MB (median of {})\n", median.wall, median.cpu,
               median.megabytes, runs.size());
    if (!median.succeeded) status = 1;
  }
  return status;
}

}  // namespace
}  // namespace sojourn::test

int main(int argc, char** argv) {
  return sojourn::test::run_all(argc > 1 ? argv[1] : "");
}
