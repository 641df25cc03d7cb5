#include "solver/engines/gssmc/gssmc.h"

#include <algorithm>

#include "solver/engines/clock_sets.h"
#include "solver/engines/ctmc/steady.h"
#include "solver/engines/ctmc/transient.h"
#include "solver/engines/gssmc/cohorts.h"
#include "solver/engines/gssmc/collocation.h"
#include "solver/engines/gssmc/refinement.h"
#include "solver/engines/mrgp/regenerative.h"

namespace sojourn {
namespace {

Findings with_firings(const Task& task, std::span<const double> times) {
  const std::optional<SingleClock> single = sort_single_clock(task.graph, task.control);
  return single ? cohort_transient(*single, task, times) : solve_on_lattices(task, times);
}

}  // namespace

Findings gssmc_steady(const Task& task) {
  if (task.graph.concurrent_clocks == 0) return ctmc_steady(task);
  if (task.graph.concurrent_clocks == 1) return mrgp_steady(task);
  if (const auto pairs = sort_clock_pairs(task.graph, task.control))
    return collocation_steady(*pairs, task);
  return solve_on_lattices(task, {});
}

Findings gssmc_transient(const Task& task, std::span<const double> times) {
  // Until the shortest delay has passed, only exponential events occur.
  const std::vector<double> delays = distinct_delays(task.graph);
  const auto later =
      delays.empty() ? times.end() : std::ranges::lower_bound(times, delays.front() * (1 - 1e-12));
  if (later == times.begin()) return with_firings(task, times);
  Findings early = ctmc_transient(task, {times.begin(), later});
  if (later == times.end()) return early;
  Findings findings = with_firings(task, {later, times.end()});
  findings.evidence.insert(findings.evidence.begin(), early.evidence.begin(), early.evidence.end());
  if (findings.shortfall.empty()) findings.shortfall = early.shortfall;
  return findings;
}

}  // namespace sojourn
