#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "solver/statespace/arc_list.h"
#include "solver/statespace/packed_states.h"
#include "solver/statespace/system.h"

namespace sojourn {

/// What a step does to the clocks, through all the vanishing states on its way.
struct ClockChange {
  /// Of the event's clocks that ran before the step, less the one that ran out, only the oldest
  /// `kept` go on.
  struct Cut {
    EventId event = 0;
    int kept = 0;
    auto operator<=>(const Cut&) const = default;
  };
  struct Start {
    EventId event = 0;
    double delay = 0;  ///< As read where the clock started; 0 for a general event.
    auto operator<=>(const Start&) const = default;
  };

  std::vector<Cut> cuts;      ///< By event; only those that lose a clock.
  std::vector<Start> starts;  ///< By event, then oldest first. A restart is a cut and a start.

  [[nodiscard]] bool empty() const { return cuts.empty() && starts.empty(); }
  auto operator<=>(const ClockChange&) const = default;
};

struct ImmediateCount {
  EventId event = 0;
  double mean = 0;
  auto operator<=>(const ImmediateCount&) const = default;
};

/// All about an arc but its ends. Arcs share labels, of which most models have few.
struct ArcLabel {
  EventId event = 0;
  std::uint32_t clocks = 0;      ///< Index into TangibleGraph::clock_changes; 0 changes nothing.
  std::uint32_t immediates = 0;  ///< Index into TangibleGraph::immediate_counts; 0 is none.
  double rate = 0;               ///< The whole rate of an exponential event; else 0.
  double probability = 1;        ///< Of this arc among those of the event from this state.
  double tie_weight = 1;         ///< Of a clock, among those that run out at the same instant.
  bool operator==(const ArcLabel&) const = default;
};

struct InitialState {
  StateId state = 0;
  double probability = 1;
  std::uint32_t clocks = 0;  ///< The ClockChange that starts its clocks.
};

/// The tangible states and the timed steps between them: all that a numerical engine sees. A
/// state costs its packed bits and 4 bytes, and an arc mostly 4 bytes.
struct TangibleGraph {
  struct EventInfo {
    std::string name;
    Timing timing = Timing::Exponential;
    SourceLocation where;
    int tie_rank = 0;  ///< Of clocks that run out together, only the highest rank competes.
  };

  std::vector<EventInfo> events;
  /// Numbered in breadth-first order. Null in a graph derived for an engine's own use.
  std::shared_ptr<const PackedStates> states;
  std::vector<InitialState> initial;

  /// The arcs of state s are arcs[first_arc[s]] up to arcs[first_arc[s + 1]], by event. Self-loops
  /// are kept, since they count for throughput and may restart clocks.
  BigArray<std::uint32_t> first_arc = BigArray<std::uint32_t>(1);
  ArcList arcs;
  std::vector<ArcLabel> labels;
  std::vector<ClockChange> clock_changes{ClockChange{}};
  /// The mean firings of immediate events after one occurrence of a timed event, over all its arcs.
  std::vector<std::vector<ImmediateCount>> immediate_counts{std::vector<ImmediateCount>{}};

  /// The most clocks that run at once, and their events in one state that has so many.
  int concurrent_clocks = 0;
  std::vector<EventId> concurrent_events;

  /// Where an engine leaves its solution, to start from when only rates and delays have changed.
  /// Null unless a GraphCache keeps the graph.
  std::shared_ptr<std::vector<double>> last_solution;

  [[nodiscard]] std::size_t size() const { return first_arc.size() - 1; }
  [[nodiscard]] ArcList::Range arcs_of(std::size_t state) const {
    return {arcs, first_arc[state], first_arc[state + 1]};
  }
  /// The states in which no event can occur.
  [[nodiscard]] std::size_t count_deadlocks() const;
};

}  // namespace sojourn
