#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "solver/statespace/tangible_graph.h"

namespace sojourn {

/// Which clocks run in each state of a graph. A set lists an event once for each of its clocks, in
/// ascending order.
class ClockSets {
 public:
  explicit ClockSets(const TangibleGraph& graph);

  [[nodiscard]] std::size_t size() const { return sets_.size(); }
  [[nodiscard]] std::uint32_t index_of(StateId state) const {
    return index_.empty() ? 0 : index_[state];
  }
  [[nodiscard]] const std::vector<EventId>& of(StateId state) const {
    return sets_[index_of(state)];
  }

 private:
  std::vector<std::vector<EventId>> sets_;
  std::vector<std::uint32_t> index_;
};

/// Removes the clocks that the change cuts. Each has an `event`; those of one event are oldest
/// first.
template <typename Clock>
void apply_cuts(const ClockChange& change, std::vector<Clock>& clocks) {
  for (const ClockChange::Cut& cut : change.cuts) {
    int seen = 0;
    std::erase_if(
        clocks, [&](const Clock& clock) { return clock.event == cut.event && ++seen > cut.kept; });
  }
}

/// The distinct delays with which clocks start, ascending.
std::vector<double> distinct_delays(const TangibleGraph& graph);

/// Such as "`A` and `B` run up to 3 clocks at once".
std::string describe_overlap(const TangibleGraph& graph);

}  // namespace sojourn
