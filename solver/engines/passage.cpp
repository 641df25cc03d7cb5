#include "solver/engines/passage.h"

#include <algorithm>
#include <cmath>

#include "solver/engines/clock_sets.h"
#include "solver/statespace/interner.h"
#include "solver/statespace/label_table.h"

namespace sojourn {
namespace {

/// The fastest pace in the graph: a rest that short makes the problem no stiffer than it is.
double resting_rate(const TangibleGraph& graph) {
  double rate = 0;
  for (const ArcLabel& label : graph.labels) rate = std::max(rate, label.rate);
  for (const ClockChange& change : graph.clock_changes) {
    for (const ClockChange::Start& start : change.starts) rate = std::max(rate, 1 / start.delay);
  }
  return rate > 0 ? rate : 1;
}

/// The part of the graph before the condition, with the resting state as state 0.
TangibleGraph renewed_graph(const TangibleGraph& graph, const Vector& condition, double rate) {
  TangibleGraph renewed;
  renewed.events = graph.events;
  renewed.clock_changes = graph.clock_changes;
  const auto restart = static_cast<EventId>(renewed.events.size());
  renewed.events.push_back({"restart", Timing::Exponential, {}});
  LabelTable label_index(renewed.labels, renewed.events.size());
  Interner<ClockChange> change_index(renewed.clock_changes);
  const ClockSets sets(graph);

  std::vector<StateId> number(graph.size(), 0);
  std::vector<StateId> original{0};
  const auto renumber = [&](StateId state) {
    if (condition[state] == 0 && number[state] == 0) {
      number[state] = static_cast<StateId>(original.size());
      original.push_back(state);
    }
    return number[state];
  };
  renewed.initial.push_back({0, 1, 0});
  for (const InitialState& initial : graph.initial) {
    const StateId target = renumber(initial.state);
    renewed.arcs.push_back({target, label_index({restart, target == 0 ? 0 : initial.clocks, 0, rate,
                                                 initial.probability})});
  }
  renewed.first_arc.push_back(renewed.arcs.size());
  for (std::size_t next = 1; next < original.size(); ++next) {
    const std::vector<EventId>& running = sets.of(original[next]);
    if (std::ssize(running) > renewed.concurrent_clocks) {
      renewed.concurrent_clocks = static_cast<int>(running.size());
      std::ranges::unique_copy(running, std::back_inserter(renewed.concurrent_events = {}));
    }
    for (const GraphArc& arc : graph.arcs_of(original[next])) {
      ArcLabel label = graph.labels[arc.label];
      label.immediates = 0;
      const StateId target = renumber(arc.target);
      if (target == 0) {
        ClockChange stop_all;
        for (const EventId event : running) {
          if (stop_all.cuts.empty() || stop_all.cuts.back().event != event)
            stop_all.cuts.push_back({event, 0});
        }
        label.clocks = change_index(stop_all);
      }
      renewed.arcs.push_back({target, label_index(label)});
    }
    renewed.first_arc.push_back(renewed.arcs.size());
  }
  return renewed;
}

Measures::Value passage_time(const Evidence& evidence, double rate) {
  const Wide resting = evidence.value[0];
  const Wide busy = evidence.value[1];
  const Wide resting_error = evidence.error(0);
  if (resting == 0 && resting_error == 0) return {INFINITY, 0};
  if (!(resting > resting_error)) return {resting > 0 ? busy / (resting * rate) : 0, INFINITY};
  const Wide time = busy / (resting * rate);
  return {time, (busy + evidence.error(1)) / ((resting - resting_error) * rate) - time +
                    time * std::numeric_limits<double>::epsilon()};
}

}  // namespace

PassageTime mean_passage_time(const TangibleGraph& graph, const Vector& condition,
                              const SteadyMethod& method, double tolerance,
                              const Deadline& deadline, const Control& control) {
  const double rate = resting_rate(graph);
  const TangibleGraph renewed = renewed_graph(graph, condition, rate);
  if (renewed.size() == 1) return {};
  std::vector<Vector> resting_and_busy{Vector(renewed.size(), 0), Vector(renewed.size(), 1)};
  std::swap(resting_and_busy[0][0], resting_and_busy[1][0]);
  const Rewards rewards(renewed, std::exchange(resting_and_busy, {}));
  const auto excess = [&](const Evidence& evidence) {
    const auto [time, error] = passage_time(evidence, rate);
    return error == 0 ? 0 : static_cast<double>(error / (tolerance * time));
  };
  const Findings findings = method({renewed, rewards, excess, deadline, control});
  const auto [time, error] = passage_time(findings.evidence.front(), rate);
  return {time, error, findings.shortfall};
}

}  // namespace sojourn
