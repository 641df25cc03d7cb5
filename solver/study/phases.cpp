#include "solver/study/phases.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "solver/numerics/fitting/approximation.h"
#include "solver/statespace/state_table.h"
#include "solver/study/analysis.h"
#include "solver/study/phase_survey.h"
#include "solver/study/phased_system.h"

namespace sojourn {
namespace {

/// Past these, the automatic choice prefers simulation: the model's own states, and with phases.
constexpr std::size_t kMostSurveyed = 2'000'000;
constexpr double kMostExpanded = 1e7;
constexpr double kMostEventPhases = 1e6;
constexpr int kMostPhasedClocks = 2000;
constexpr std::size_t kMostFits = 100;

/// False where it is plain without exploring that phases would not help.
bool may_expand(const System& system, const SolveOptions& options) {
  bool has_general = false;
  for (const EventId id : system.clocked_events()) {
    const TimedEvent& event = system.events()[id];
    if (!event.distribution) {
      if (event.resumes) return false;
      continue;
    }
    has_general = true;
    if (options.fitted_phases > 0) continue;
    const std::vector<std::int32_t> zeros(system.slot_names().size());
    Distribution sample = (*event.distribution)(zeros);
    // With parameters that depend on the state, only the family is known: try it with all at 2.
    if (!event.distribution->is_constant()) std::ranges::fill(sample.parameters, 2);
    if (!count_phases(sample)) return false;
  }
  return has_general && options.engine != "sim";
}

Distribution stand_in(const TimedEvent& event, const Distribution& original, unsigned phases,
                      const Control& control, double& distance, std::string& comparison) {
  try {
    const Approximation fit = approximate(original, phases, control);
    if (fit.distance >= distance) {
      distance = fit.distance;
      comparison = fmt::format(
          "a squared coefficient of variation of {:.4g} for {:.4g}, and a distribution function "
          "that is off by up to {:.2g}",
          phases_of(fit.distribution).scv(), fit.scv, fit.distance);
    }
    return fit.distribution;
  } catch (const UsageError& error) {
    throw ModelError(event.where, fmt::format("`{}` cannot be replaced by phases: {}; simulate it",
                                              event.name, error.what()));
  }
}

/// None if a distribution is not of phase type and no fit is wanted.
std::optional<PhasedEvent> phases_for(const TimedEvent& event, const PhaseSurvey::Use& use,
                                      unsigned fitted_phases, const Control& control,
                                      std::vector<Diagnostic>& notes) {
  if (use.most_clocks > kMostPhasedClocks) {
    throw LimitError(fmt::format("`{}` runs {} clocks at once, and phases are kept for at most {}",
                                 event.name, use.most_clocks, kMostPhasedClocks));
  }
  PhasedEvent phased{use.event, static_cast<std::size_t>(use.most_clocks), use.needs_order, {}, {}};
  double distance = 0;
  std::string comparison;
  for (const std::vector<double>& parameters : use.parameters) {
    Distribution distribution{use.family, parameters};
    if (!count_phases(distribution)) {
      if (fitted_phases == 0) return std::nullopt;
      if (use.parameters.size() > kMostFits) {
        throw LimitError(
            fmt::format("`{}` has {} different distributions, and at most {} are fitted",
                        event.name, use.parameters.size(), kMostFits));
      }
      distribution = stand_in(event, distribution, fitted_phases, control, distance, comparison);
    }
    if (static_cast<double>(phased.phases.size()) + *count_phases(distribution) > kMostEventPhases)
      throw LimitError(fmt::format("`{}` has more than {} phases", event.name, kMostEventPhases));
    phased.add(parameters, phases_of(distribution));
  }
  if (!comparison.empty()) {
    notes.push_back(
        {event.where,
         fmt::format("`{}` was replaced by a hyper-Erlang fit with at most {} phases. It "
                     "has the same mean, {}. The errors shown exclude the fit's own error",
                     event.name, fitted_phases, comparison)});
  }
  return phased;
}

/// An upper bound on the tangible states with their phases.
double count_phased_states(const System& system, const PhaseSurvey& survey,
                           const std::vector<PhasedEvent>& phased) {
  double total = 0;
  for (const auto& [clocks, states] : survey.states) {
    double ways = states;
    for (std::size_t k = 0; k < phased.size(); ++k) {
      const auto phases = static_cast<double>(phased[k].phases.size());
      for (int i = 1; i <= clocks[k]; ++i)
        ways *= phased[k].needs_order ? phases : (phases + i - 1) / i;
      if (phased[k].needs_order && system.events()[phased[k].event].resumes)
        ways *= std::pow(phases + 1, static_cast<double>(phased[k].most_clocks) - clocks[k]);
    }
    total += ways;
  }
  return total;
}

}  // namespace

std::unique_ptr<System> expand_phases(std::unique_ptr<System> system, const SolveOptions& options,
                                      const ExploreOptions& explore, const Control& control) {
  if (!may_expand(*system, options)) return system;
  const bool may_simulate = options.engine == "auto";
  ExploreOptions limited = explore;
  if (may_simulate) limited.max_states = std::min(explore.max_states, kMostSurveyed);
  std::vector<PhasedEvent> phased;
  std::vector<Diagnostic> notes;
  bool is_surveyed = false;
  try {
    const PhaseSurvey survey = survey_phases(*system, limited, control);
    is_surveyed = true;
    for (const PhaseSurvey::Use& use : survey.uses) {
      std::optional<PhasedEvent> one =
          phases_for(system->events()[use.event], use, options.fitted_phases, control, notes);
      if (!one) return system;
      phased.push_back(std::move(*one));
    }
    // The bound may be loose, so a request for an engine is refused only where it is hopeless.
    const double states = count_phased_states(*system, survey, phased);
    const auto allowed = static_cast<double>(explore.max_states);
    if (states > (may_simulate ? std::min(allowed, kMostExpanded) : 1e4 * allowed))
      throw LimitError(fmt::format("with its phases the model has up to {:.3g} states", states));
  } catch (const LimitError& error) {
    if (!may_simulate) throw;
    phased.clear();
    notes = {
        {{},
         fmt::format("the general delays were not split into phases, because {}; name a "
                     "numerical engine to insist",
                     is_surveyed ? error.what()
                                 : fmt::format("the model has more than {} states, or no bound",
                                               limited.max_states))}};
  }
  return std::make_unique<PhasedSystem>(std::move(system), std::move(phased), notes);
}

void forget_phases(const System& system, const ExploreOptions& explore_options,
                   const Control& control, Analysis& analysis) {
  const auto* phased = dynamic_cast<const PhasedSystem*>(&system);
  if (phased == nullptr || !analysis.graph) return;
  const auto plain =
      std::make_shared<const TangibleGraph>(explore(phased->inner(), explore_options, control));
  const std::size_t slots = phased->inner().slot_names().size();
  StateTable table(slots);
  for (std::size_t id = 0; id < plain->size(); ++id) table.intern(plain->states->state(id));
  std::vector<StateId> plain_id(analysis.graph->size());
  for (std::size_t id = 0; id < plain_id.size(); ++id) {
    if (id % 4096 == 0) control.poll();
    const std::vector<std::int32_t> state = analysis.graph->states->state(id);
    plain_id[id] = table.intern(StateView(state).first(slots));
  }
  for (Result& result : analysis.results) {
    std::vector<Estimate> sums(plain->size(), {Estimate::Status::BelowFloor, 0, 0});
    for (std::size_t id = 0; id < result.state_probabilities.size(); ++id) {
      const Estimate& part = result.state_probabilities[id];
      Estimate& sum = sums.at(plain_id[id]);
      sum.value += part.value;
      sum.error += part.error;
      // The statuses stand in the order in which they prevail.
      sum.status = std::min(sum.status, part.status);
    }
    result.state_probabilities = std::move(sums);
  }
  analysis.graph = plain;
}

}  // namespace sojourn
