// Times a 30-point curve of cell.sjn as the window computes it: at first, after a slider has
// changed a delay, after one has changed the state graph, and after one has come back.

#include <fmt/core.h>

#include <ctime>

#include "importers/formats.h"
#include "solver/statespace/deadline.h"
#include "solver/study/study_memory.h"
#include "solver/study/study_text.h"

int main() {
  using namespace sojourn;
  const Model model = load_model(SOJOURN_SOURCE_DIR "/resources/examples/cell.sjn").model;
  Study study;
  study.variations = {read_variation("lambda", "0.02:0.6:0.02")};
  StudyMemory memory;
  const std::vector<std::pair<const char*, Settings>> moves = {
      {"first curve", {}},
      {"r = 3", {{"r", 3}}},
      {"delays 0.3", {{"r", 3}, {"attach", 0.3}, {"handover", 0.3}}},
      {"attach 0.3 only", {{"attach", 0.3}}},
      {"back again", {}}};
  fmt::print("{:<16}{:>8}{:>16}{:>16}{:>16}\n", "", "solved", "first point/ms", "all points/ms",
             "CPU, all/ms");
  for (const auto& [title, set] : moves) {
    const Deadline watch;
    const std::clock_t cpu = std::clock();
    Request request;
    request.set = set;
    double first = 0;
    int solved = 0;
    memory.run(plan_study(model, study, request), [&](std::size_t /*index*/, const auto& point) {
      if (first == 0) first = watch.elapsed();
      if (point->outcome == SweepPoint::Outcome::Solved) ++solved;
    });
    fmt::print("{:<16}{:>8}{:>16.1f}{:>16.1f}{:>16.1f}\n", title, solved, 1000 * first,
               1000 * watch.elapsed(),
               1000.0 * static_cast<double>(std::clock() - cpu) / CLOCKS_PER_SEC);
  }
}
