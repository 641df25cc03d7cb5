#pragma once

#include <compare>
#include <deque>
#include <map>
#include <vector>

#include "solver/engines/clock_sets.h"
#include "solver/numerics/chain.h"
#include "solver/statespace/control.h"

namespace sojourn {

/// What can happen within one cell of the clock lattice (see lattice.h), given which clocks run and
/// which of them have their offset in this cell. It does not depend on the cell's length, nor on
/// how far off the other clocks are, so many configurations share it.
///
/// Clocks with equal offsets share a marker. The markers lie in the cell at uniformly random times,
/// in a known order. A node is a tangible state, the number of markers passed, and the clocks.
struct Cell {
  /// Order among the offsets in a cell: 0 is exactly at its start, and the others count up from 1.
  using Rank = std::int16_t;
  static constexpr Rank kElsewhere = -1;

  /// Clocks with one marker have the same lineage if the same roundings of blurred delays led to
  /// them. Only then is a tie between them surely a true one.
  using Lineage = std::int16_t;

  /// A clock at the start of the cell.
  struct Given {
    EventId event = 0;
    Rank marker = kElsewhere;
    bool is_due = false;
    Lineage lineage = 0;
    auto operator<=>(const Given&) const = default;
  };
  /// By event, and oldest first.
  using Pattern = std::vector<Given>;

  /// A clock within the cell.
  struct Clock {
    static constexpr int kNew = -1;
    static constexpr int kDue = -2;
    EventId event = 0;
    int origin = kNew;         ///< Else kDue, or its index in the pattern.
    double delay = 0;          ///< Of a new one.
    Rank marker = kElsewhere;  ///< Until that is passed.
    Rank rank = kElsewhere;    ///< From then on.
    Lineage lineage = 0;       ///< For a new one, that of the clock that started it.
    auto operator<=>(const Clock&) const = default;
  };

  /// The nodes at the end of the cell that have the same clocks.
  struct Exit {
    std::vector<Clock> clocks;
    std::vector<std::uint32_t> nodes;
  };

  struct Firing {
    std::uint32_t node = 0;  ///< Where the next marker is passed; or the row of `entry`.
    std::uint64_t arc = 0;
    double mean = 0;
  };

  std::vector<StateId> state;  ///< Of each node. Nodes are sorted by the markers passed.
  std::vector<std::uint32_t>
      stage;           ///< The first node with 0, 1, ... markers passed; then the end.
  SparseRows entry;    ///< From each state with these clocks to its first nodes.
  Chain chain;         ///< The exponential events.
  SparseRows passing;  ///< From each node to those after its next marker.
  std::vector<Firing> firings;
  std::vector<Firing> entry_firings;  ///< At the very start of the cell.
  std::vector<Exit> exits;
  std::vector<StateId> blurred_ties;  ///< The states in which clocks of different lineages tie.

  [[nodiscard]] std::size_t markers() const { return stage.size() - 2; }
};

/// How clocks that run out together take turns if their lineages differ. Such a tie may be an
/// artefact of rounding, so it is decided both ways, and the difference counts as error.
enum class BlurredTies { FirstEventWins, LastEventWins };

/// The cells of one graph, each built when it is first needed.
class CellLibrary {
 public:
  /// `blurred_delays` are ascending.
  CellLibrary(const TangibleGraph& graph, std::vector<double> blurred_delays, BlurredTies ties,
              const Control& control);

  /// The cell's index. Throws LimitError if the cells grow too many.
  std::uint32_t find(const Cell::Pattern& pattern);
  [[nodiscard]] const Cell& operator[](std::uint32_t index) const { return cells_[index]; }
  [[nodiscard]] std::size_t size() const { return cells_.size(); }

  [[nodiscard]] const TangibleGraph& graph() const { return graph_; }
  /// The states that a cell is entered in; those with the same clocks as a given one.
  [[nodiscard]] const std::vector<StateId>& states_of(std::uint32_t cell) const {
    return members_[set_of_cell_[cell]];
  }
  /// A state's index among those with the same clocks.
  [[nodiscard]] std::uint32_t position(StateId state) const { return position_[state]; }
  [[nodiscard]] bool is_blurred(double delay) const;
  [[nodiscard]] BlurredTies ties() const { return ties_; }

 private:
  const TangibleGraph& graph_;
  std::vector<double> blurred_delays_;
  BlurredTies ties_;
  const Control& control_;
  std::map<std::vector<EventId>, std::uint32_t> set_index_;
  std::vector<std::vector<StateId>> members_;
  std::vector<std::uint32_t> position_;
  std::map<Cell::Pattern, std::uint32_t> index_;
  std::deque<Cell> cells_;
  std::vector<std::uint32_t> set_of_cell_;
  double nodes_ = 0;
  double most_nodes_;
};

}  // namespace sojourn
