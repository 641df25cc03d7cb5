#include "solver/study/levels.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "solver/statespace/graph_cache.h"
#include "solver/study/study_numbers.h"

namespace sojourn {
namespace {

constexpr std::size_t kMostLevels = 1000;

class LevelFinder {
 public:
  LevelFinder(const Plan& plan, const Control& control)
      : formula_(plan.study.subjects.front()), model_(plan.model), control_(control) {
    model_.measures.push_back({"(mean)", Formula(fmt::format("E{{{}\n}}", formula_.text)), {}});
    model_.measures.push_back(
        {"(square)", Formula(fmt::format("E{{({}\n)^2}}", formula_.text)), {}});
    keep_measures(model_, {"(mean)", "(square)"});
  }

  void add(const Request& request) {
    const std::unique_ptr<System> system = compile_system(model_, request.set);
    const Program value = system->scope().compile(formula_);
    const bool may_be_simulated =
        request.solve.engine == "sim" ||
        std::ranges::count(system->events(), Timing::General, &TimedEvent::timing) > 0;
    if (may_be_simulated && add_simulated(request)) return;
    const auto graph = cache_.graph(*system, request.explore, control_);
    most_states = std::max(most_states, graph->size());
    std::vector<std::int32_t> state(graph->states->slots());
    for (std::size_t id = 0; id < graph->size(); ++id) {
      if (id % 4096 == 0) control_.poll();
      graph->states->unpack(id, state);
      if (const double level = value(state); std::isfinite(level)) levels.insert(level + 0.0);
    }
  }

  std::set<double> levels;
  std::size_t most_states = 1;
  bool is_simulated = false;

 private:
  /// A simulation has no graph, and shows nothing far from the mean anyway.
  bool add_simulated(Request request) {
    request.solve.tolerance = 0.2;
    request.solve.floor = 0.01;
    const SweepPoint pilot = solve_point(model_, request, control_, cache_);
    if (pilot.analysis.results.empty()) throw LimitError(pilot.failure);
    if (pilot.analysis.results.front().engine != "sim") return false;
    is_simulated = true;
    for (std::size_t time = 0; time < pilot.analysis.results.size(); ++time) {
      const double mean = pilot.find("(mean)", time)->value;
      const double reach =
          5 * std::sqrt(std::max(0.0, pilot.find("(square)", time)->value - mean * mean));
      if (!std::isfinite(mean + reach)) continue;
      const double low = std::floor(mean >= 0 ? std::max(0.0, mean - reach) : mean - reach);
      const double step = std::floor(2 * reach / kMostLevels) + 1;
      for (const double level : stepped_values(low, std::ceil(mean + reach), step))
        levels.insert(level);
    }
    return true;
  }

  Formula formula_;
  Model model_;
  const Control& control_;
  GraphCache cache_;
};

}  // namespace

void add_level_measures(Plan& plan, const Control& control) {
  constexpr std::size_t kMostCurves = 200;
  if (plan.grid_size() * std::max<std::size_t>(plan.request.times.size(), 1) > kMostCurves)
    throw UsageError(fmt::format("a study may have at most {} distributions", kMostCurves));
  LevelFinder finder(plan, control);
  for (std::size_t index = 0; index < plan.grid_size(); ++index) {
    // A point that fails here fails again when it is solved, and is reported then.
    const bool is_last_hope = index + 1 == plan.grid_size() && finder.levels.empty();
    try {
      finder.add(plan.request_at(index));
    } catch (const ModelError&) {
      if (is_last_hope) throw;
    } catch (const LimitError&) {
      if (is_last_hope) throw;
    }
  }
  SolveOptions& options = plan.request.solve;
  if (finder.is_simulated) {
    // The rarest value sets the length of the simulation.
    if (options.floor == SolveOptions().floor) options.floor = 1e-3;
    options.tolerance = options.tolerance.value_or(0.05);
  }

  const bool is_tail = plan.study.kind == Study::Kind::Tail;
  if (is_tail && finder.levels.size() > 1) finder.levels.erase(*finder.levels.rbegin());
  // Each measure costs a number for each state.
  constexpr std::size_t kMostRewards = 100'000'000;
  const std::size_t most =
      std::clamp<std::size_t>(kMostRewards / finder.most_states, 20, kMostLevels);
  const std::size_t stride = (finder.levels.size() + most - 1) / most;
  const Formula& formula = plan.study.subjects.front();
  std::size_t count = 0;
  for (const double level : finder.levels) {
    if (count++ % stride != 0) continue;
    const std::string test = fmt::format("{} {}", is_tail ? ">" : "==", level);
    plan.levels.push_back(level);
    plan.subjects.push_back(fmt::format("P{{{} {}}}", formula.text, test));
    plan.model.measures.push_back(
        {plan.subjects.back(),
         Formula(fmt::format("P{{({}\n) {}}}", formula.text, test), formula.where),
         {}});
  }
}

}  // namespace sojourn
