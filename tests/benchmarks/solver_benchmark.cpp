// Prints the time and the peak memory of whole solutions, from the file to the measures.
//
// Usage: solver_benchmark [TEXT]
// It runs the cases whose name holds the text; large ones only if it starts with "large".

#include "solver/study/sweep.h"
#include "tests/benchmarks/process_cost.h"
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
      solving("kanban N=4 at time 10", "kanban", {{"N", 4}}, "10"),
  };
}

int run_all(const std::string& word) {
  int status = 0;
  for (const Case& one : cases()) {
    if (one.name.find(word) == std::string::npos ||
        one.name.starts_with("large") != word.starts_with("large"))
      continue;
    const ProcessCost median = median_cost([&](std::size_t run) {
      const std::string found = one.run();
      if (run == 0) fmt::print("{}: {}\n", one.name, found);
    });
    fmt::print("    {:.3f} s, {:.3f} s of CPU, {:.0f} MB (median of {})\n", median.wall, median.cpu,
               median.megabytes, median.runs);
    if (!median.succeeded) status = 1;
  }
  return status;
}

}  // namespace
}  // namespace sojourn::test

int main(int argc, char** argv) {
  return sojourn::test::run_all(argc > 1 ? argv[1] : "");
}
