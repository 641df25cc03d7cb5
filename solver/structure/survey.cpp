#include "solver/structure/survey.h"

#include <fmt/core.h>

#include <algorithm>

#include "solver/expression/names.h"
#include "solver/structure/graph_behaviour.h"

namespace sojourn {

Bound Survey::bound(std::size_t place) const {
  Bound known;
  if (place < invariants.bounds.size()) known.limit = invariants.bounds[place];
  if (place < behaviour.most.size()) known.reached = behaviour.most[place];
  if (behaviour.is_complete) known.limit = known.reached;
  return known;
}

Survey survey_net(const System& net, const SurveyLimits& limits, const std::vector<Start>& starts,
                  const Control& control) {
  Survey found;
  control.report({"Finding invariants", {}});
  found.invariants = find_invariants(net, control, Deadline(limits.seconds), starts);
  found.behaviour.is_complete = false;
  try {
    found.behaviour = find_behaviour(net, limits.states, control, starts, Deadline(limits.seconds));
  } catch (const ModelError& error) {
    found.fault = error.diagnostics().front();
  } catch (const LimitError& error) {
    found.fault = Diagnostic{{}, error.what()};
  }
  return found;
}

Survey survey_graph(const System& net, const TangibleGraph& graph, double seconds,
                    const std::vector<Start>& starts, const Control& control) {
  return {find_invariants(net, control, Deadline(seconds), starts),
          behaviour_of(net, graph, starts, control), std::nullopt};
}

std::string describe(const Bound& bound) {
  if (!bound.reached) return bound.limit ? fmt::format("at most {}", *bound.limit) : "unknown";
  if (!bound.limit) return fmt::format("at least {}", *bound.reached);
  if (bound.limit == bound.reached) return std::to_string(*bound.limit);
  return fmt::format("{} to {}", *bound.reached, *bound.limit);
}

std::string describe(const Path& path, const System& system) {
  constexpr std::size_t kAtEachEnd = 15;
  std::vector<std::pair<EventId, std::size_t>> runs;
  for (const EventId event : path.events) {
    if (runs.empty() || runs.back().first != event) runs.emplace_back(event, 0);
    ++runs.back().second;
  }
  std::string text;
  for (std::size_t i = 0; i < runs.size(); ++i) {
    if (i == kAtEachEnd && runs.size() > 2 * kAtEachEnd) {
      text += ", ...";
      i = runs.size() - kAtEachEnd;
    }
    const auto& [event, times] = runs[i];
    text += fmt::format("{}{}{}", i == 0 ? "" : ", ", times == 1 ? "" : fmt::format("{} x ", times),
                        spell_name(system.events()[event].name));
  }
  return text;
}

}  // namespace sojourn
