#pragma once

#include <algorithm>
#include <array>
#include <optional>
#include <vector>

#include "solver/engines/rewards.h"

namespace sojourn {

/// A graph whose clocks all have one delay, with at most two at a time, sorted for collocation.
///
/// Its nodes come in three classes, by the number of clocks that run; a two-clock node also
/// records which clock is older. With one delay the older always runs out first.
struct ClockPairs {
  /// Where a step can lead.
  enum Goal : std::size_t {
    kIdle,    ///< To class 0.
    kFresh,   ///< To class 1, with a clock that starts now.
    kSingle,  ///< To class 1, with a clock that goes on.
    kSecond,  ///< To class 2, with one clock that goes on and one that starts now.
    kGoalCount,
  };

  struct Node {
    StateId state = 0;
    EventId older = 0;
    EventId younger = 0;
  };

  struct Class {
    std::vector<Node> nodes;
    Chain within;  ///< Exponential events that leave the clocks alone.
    std::array<SparseRows, kGoalCount> by_rate;  ///< The other exponential events.
    std::array<SparseRows, kGoalCount> fired;    ///< When the older clock runs out.
    std::vector<std::uint32_t> part;             ///< As in EmbeddedChain::Layout.
  };

  struct Initial {
    Goal goal = kIdle;
    std::uint32_t node = 0;
    double probability = 0;
  };

  double delay = 0;
  std::array<Class, 3> classes;
  std::vector<Initial> initial;
  std::size_t closed_classes = 0;
  /// For each node of class 1, and of class 2: the part of the moment at which a clock starts
  /// there.
  std::vector<std::uint32_t> fresh_part;
  std::vector<std::uint32_t> second_part;
  Occupation possible;

  /// Of the states in which a clock runs.
  [[nodiscard]] double fastest_rate() const {
    return std::max(classes[1].within.fastest_rate(), classes[2].within.fastest_rate());
  }
};

/// Gives nothing unless the densities of the clocks' ages are smooth and the equations of
/// collocation hold: for other delays, more clocks, two that start together, one of two that an
/// exponential event cancels, or two that keep each other's phase for ever.
std::optional<ClockPairs> sort_clock_pairs(const TangibleGraph& graph, const Control& control);

}  // namespace sojourn
