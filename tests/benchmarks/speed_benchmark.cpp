// Prints how fast the large reference models are solved, beside plain Gauss-Seidel and the peers.
//
// Usage: speed_benchmark [--huge] [--greatspn DSPN-TOOL] [--prism PRISM] [--peer-models FOLDER]
// The folder holds kanban, gprs and mmpp as .net with .def, and PRISM's kanban.sm.

#include <fcntl.h>

#include <cmath>
#include <map>
#include <mutex>
#include <numeric>

#include "solver/engines/ctmc/steady.h"
#include "solver/numerics/propagator.h"
#include "solver/statespace/graph_cache.h"
#include "solver/statespace/parallel.h"
#include "solver/study/analysis.h"
#include "tests/benchmarks/process_cost.h"
#include "tests/support/models.h"

namespace sojourn::test {
namespace {

using Words = std::vector<std::string>;

struct Peer {
  std::string flag;  ///< Of this program, with the peer's path.
  Words arguments;   ///< Its best known setting that gives six digits.
};

struct Row {
  std::string model;
  Setting setting;
  std::vector<Peer> peers = {};
  bool has_baseline = false;
};

std::vector<Row> rows(bool with_huge) {
  std::vector<Row> all = {
      {"kanban",
       {"N", 5},
       {{"--prism",
         {"kanban.sm", "-const", "t=5", "-pf", "R{\"throughput\"}=?[S]", "-sparse", "-bgs"}}},
       true},
      {"gprs",
       {"M", 20},
       {{"--greatspn",
         {"-load", "gprs", "-bicgstab", "-ilutk-prec", "1e-4", "8", "-epsilon", "1e-11", "-s"}}},
       true},
      {"mmppd1k",
       {"K", 5000},
       {{"--greatspn",
         {"-load", "mmpp", "-mpar", "K", "5000", "-omega", "1.0", "-epsilon", "1e-12", "-max-iters",
          "100000", "-s"}}}},
      {"gprs", {"M", 50}}};
  if (with_huge) all.push_back({"kanban", {"N", 7}});
  return all;
}

/// Becomes the command, run quietly in the folder.
void become(Words words, const std::string& folder) {
  std::vector<char*> arguments;
  for (std::string& word : words) arguments.push_back(word.data());
  arguments.push_back(nullptr);
  if (chdir(folder.c_str()) == 0 && dup2(open("/dev/null", O_WRONLY), STDOUT_FILENO) >= 0)
    execv(arguments.front(), arguments.data());
  _exit(1);
}

/// Bytes a second that all cores can read and write, by a = b + 3 c on arrays far beyond the
/// caches.
double memory_bandwidth() {
  constexpr std::size_t kSize = 1U << 25U;
  std::array<BigArray<double>, 3> arrays;
  for (BigArray<double>& array : arrays) std::ranges::fill(array = BigArray<double>(kSize), 1);
  double best = INFINITY;
  for (int run = 0; run < 5; ++run) {
    const Deadline clock;
    Slices::per_thread(kSize, 1).run([&](std::size_t, std::size_t begin, std::size_t end) {
      for (std::size_t i = begin; i < end; ++i) arrays[0][i] = arrays[1][i] + 3 * arrays[2][i];
    });
    best = std::min(best, clock.elapsed());
  }
  return 3 * kSize * sizeof(double) / best;
}

/// A step of uniformization is one product; it must read the matrix and a vector, and write one.
void time_product(const TangibleGraph& graph) {
  const auto chain = std::make_shared<SteppedChain>(exponential_inflows(graph, {}), 1);
  constexpr double kMeanSteps = 10;
  constexpr double kCutoff = 1e-6;
  const Vector start(graph.size(), 1);
  Vector end(graph.size());
  const Propagator propagator =
      Propagator::by_uniformization(chain, kMeanSteps / chain->rate, kCutoff);
  const Deadline clock;
  propagator.apply(start, end, {}, {});
  const double seconds =
      clock.elapsed() / static_cast<double>(PoissonWeights(kMeanSteps, kCutoff).end());
  const Inflows& inflows = chain->inflows;
  const auto bytes = static_cast<double>(inflows.coded.bytes() + inflows.first.bytes() +
                                         3 * inflows.outflow.bytes());
  const double bandwidth = memory_bandwidth();
  fmt::print("  product       {:.2f} ms, {:.1f} GB/s: {:.0f}% of the {:.1f} GB/s measured\n",
             1e3 * seconds, bytes / seconds / 1e9, 100 * bytes / seconds / bandwidth,
             bandwidth / 1e9);
}

/// One thread and a double for each arc, until it is as near the solution as the tolerance allows.
void time_gauss_seidel(const TangibleGraph& graph, Vector solution) {
  constexpr double kPatience = 15;
  const Deadline clock(kPatience);
  const Chain chain = exponential_chain(graph);
  const SparseRows inflows = chain.rates.transposed(chain.size());
  const Vector outflow = chain.outflow();
  scale(solution, 1 / sum(solution));
  Vector x(chain.size(), 1);
  double distance = 1;
  int sweeps = 0;
  for (; distance > SolveOptions::kNumericalTolerance && !clock.has_passed(); ++sweeps) {
    for (std::size_t state = 0; state < x.size(); ++state) {
      double inflow = 0;
      inflows.for_row(state, [&](std::uint32_t from, double rate) { inflow += rate * x[from]; });
      x[state] = inflow / outflow[state];
    }
    if (sweeps % 10 != 9) continue;
    scale(x, 1 / quick_sum(x));
    distance = std::transform_reduce(x.begin(), x.end(), solution.begin(), 0.0, std::plus(),
                                     [](double a, double b) { return std::abs(a - b); });
  }
  fmt::print("  Gauss-Seidel  {:.1f} s without the graph, {} sweeps, {:.0e} from the solution\n",
             clock.elapsed(), sweeps, distance);
}

void time_phases(const Row& row) {
  const Model model = reference_model(row.model);
  const Deadline clock;
  double explored = 0;
  std::mutex mutex;
  double last_poll = 0;
  double longest_gap = 0;
  const auto poll = [&] {
    const std::scoped_lock lock(mutex);
    const double now = clock.elapsed();
    longest_gap = std::max(longest_gap, now - std::exchange(last_poll, now));
    return false;
  };
  const auto report = [&](const Progress& now) {
    if (explored == 0 && !now.activity.starts_with("Exploring")) explored = clock.elapsed();
  };
  const Control watch{poll, report};
  GraphCache cache;
  const Result result = analyse(model, {{row.setting}, {}, {}, {}}, watch, &cache).results.front();
  const double total = clock.elapsed();
  const auto graph = cache.graph(*compile_system(model, {row.setting}), {}, {});
  fmt::print("  {} states, {} arcs; {}\n", graph->size(), graph->arcs.size(), result.method);
  fmt::print("  Cancel        waits {:.2f} s at most\n", longest_gap);
  if (graph->concurrent_clocks > 0) return;
  fmt::print(
      "  graph         {:.2f} s with the rewards, {:.1f} million states a second\n  solution      "
      "{:.2f} s\n",
      explored, static_cast<double>(graph->size()) / explored / 1e6, total - explored);
  time_product(*graph);
  if (row.has_baseline) time_gauss_seidel(*graph, *graph->last_solution);
}

int run_rows(const Words& words) {
  std::map<std::string, std::string> given;
  for (std::size_t i = 0; i < words.size(); ++i)
    given[words[i]] = i + 1 < words.size() ? words[i + 1] : "";
  bool succeeded = true;
  for (const Row& row : rows(given.contains("--huge"))) {
    const std::string setting = fmt::format("{}={}", row.setting.name, row.setting.value);
    fmt::print("{}, {}\n", row.model, setting);
    succeeded &= cost_of([&] { time_phases(row); }).succeeded;
    const ProcessCost own = median_cost([&](std::size_t) {
      become({SOJOURN_COMMAND, "solve", row.model + ".sjn", "--set", setting},
             SOJOURN_SOURCE_DIR "/tests/models");
    });
    fmt::print("  sojourn       {:.3f} s, {:.2f} s of CPU, {:.0f} MB (median of {})\n", own.wall,
               own.cpu, own.megabytes, own.runs);
    succeeded &= own.succeeded;
    for (Peer peer : row.peers) {
      if (!given.contains(peer.flag)) continue;
      peer.arguments.insert(peer.arguments.begin(), std::filesystem::absolute(given[peer.flag]));
      const ProcessCost other = cost_of([&] {
        become(peer.arguments, given.contains("--peer-models") ? given["--peer-models"] : ".");
      });
      succeeded &= other.succeeded;
      fmt::print("  {:13} {}\n", peer.flag.substr(2),
                 other.succeeded
                     ? fmt::format("{:.1f} s, {:.1f} s of CPU, {:.0f} MB: {:.1f} times as long",
                                   other.wall, other.cpu, other.megabytes, other.wall / own.wall)
                     : "failed");
    }
  }
  return succeeded ? 0 : 1;
}

}  // namespace
}  // namespace sojourn::test

int main(int argc, char** argv) {
  return sojourn::test::run_rows({argv + 1, argv + argc});
}
