#include "solver/engines/gssmc/cell.h"

#include <algorithm>
#include <unordered_map>

#include "solver/statespace/interner.h"
#include "solver/statespace/memory.h"

namespace sojourn {
namespace {

using Clock = Cell::Clock;
using Clocks = std::vector<Clock>;
using Rank = Cell::Rank;
using Spread = std::map<std::pair<StateId, Clocks>, double>;

constexpr std::size_t kMostCells = 5000;
constexpr std::size_t kMostClockLists = 20'000;
constexpr std::size_t kMostClocks = 60;

[[noreturn]] void fail_too_many() {
  throw LimitError("they can start and end in too many different orders");
}

Rank next_rank(const Clocks& clocks) {
  Rank highest = 0;
  for (const Clock& clock : clocks) highest = std::max(highest, clock.rank);
  return static_cast<Rank>(highest + 1);
}

/// Closes the gaps that ended clocks have left among the ranks.
Clocks renumbered(Clocks clocks) {
  std::vector<Rank> used;
  for (const Clock& clock : clocks) {
    if (clock.rank > 0) used.push_back(clock.rank);
  }
  std::ranges::sort(used);
  used.erase(std::unique(used.begin(), used.end()), used.end());
  for (Clock& clock : clocks) {
    if (clock.rank > 0)
      clock.rank = static_cast<Rank>(std::ranges::lower_bound(used, clock.rank) - used.begin() + 1);
  }
  return clocks;
}

class CellBuilder {
 public:
  CellBuilder(const CellLibrary& library, double most_nodes, const Control& control)
      : library_(library),
        graph_(library.graph()),
        most_nodes_(most_nodes),
        control_(control),
        list_index_(lists_) {}

  Cell build(const Cell::Pattern& pattern, const std::vector<StateId>& states) && {
    Clocks clocks;
    Rank markers = 0;
    for (const Cell::Given& given : pattern) {
      clocks.push_back({given.event, given.is_due ? Clock::kDue : static_cast<int>(clocks.size()),
                        0, given.marker, Cell::kElsewhere, given.lineage});
      markers = std::max(markers, given.marker);
    }
    for (const StateId state : states) {
      for (const auto& [end, probability] :
           pass(state, clocks, 0, static_cast<std::uint32_t>(cell_.entry.rows()))) {
        cell_.entry.add(node_at(end.first, list_of(end.second)), probability);
      }
      cell_.entry.end_row();
    }
    cell_.stage.push_back(0);
    for (Rank passed = 0; passed <= markers; ++passed) {
      while (cell_.chain.size() < cell_.state.size()) add_exponential_arcs();
      cell_.stage.push_back(static_cast<std::uint32_t>(cell_.state.size()));
      node_index_.clear();
      while (cell_.passing.rows() < cell_.stage.back()) {
        if (passed < markers) add_passing(static_cast<Rank>(passed + 1));
        cell_.passing.end_row();
      }
    }
    collect_exits();
    return std::move(cell_);
  }

 private:
  std::uint32_t list_of(const Clocks& clocks) {
    if (lists_.size() > kMostClockLists) fail_too_many();
    return list_index_(renumbered(clocks));
  }

  std::uint32_t node_at(StateId state, std::uint32_t list) {
    const auto [entry, is_new] = node_index_.try_emplace(
        std::uint64_t{list} << 32U | state, static_cast<std::uint32_t>(cell_.state.size()));
    if (is_new) {
      if (cell_.state.size() % 1024 == 0) control_.poll();
      if (static_cast<double>(cell_.state.size()) > most_nodes_) fail_too_many();
      cell_.state.push_back(state);
      list_of_node_.push_back(list);
    }
    return entry->second;
  }

  [[nodiscard]] Clocks changed(Clocks clocks, std::uint32_t change_index, Rank rank,
                               Cell::Lineage lineage) const {
    const ClockChange& change = graph_.clock_changes[change_index];
    apply_cuts(change, clocks);
    for (const ClockChange::Start& start : change.starts) {
      clocks.insert(std::ranges::upper_bound(clocks, start.event, {}, &Clock::event),
                    {start.event, Clock::kNew, start.delay, Cell::kElsewhere, rank, lineage});
    }
    return clocks;
  }

  void add_exponential_arcs() {
    const std::size_t node = cell_.chain.size();
    const std::uint32_t list = list_of_node_[node];
    for (const GraphArc& arc : graph_.arcs_of(cell_.state[node])) {
      const ArcLabel& label = graph_.labels[arc.label];
      if (label.rate == 0) continue;
      std::uint32_t after = list;
      if (label.clocks != 0) {
        const auto [known, is_new] =
            changes_.try_emplace(std::uint64_t{list} << 32U | label.clocks, 0);
        if (is_new)
          known->second = list_of(changed(lists_[list], label.clocks, next_rank(lists_[list]), 0));
        after = known->second;
      }
      cell_.chain.add(node_at(arc.target, after), label.rate * label.probability);
    }
    cell_.chain.end_state();
  }

  void add_passing(Rank marker) {
    const auto node = static_cast<std::uint32_t>(cell_.passing.rows());
    for (const auto& [end, probability] :
         pass(cell_.state[node], lists_[list_of_node_[node]], marker, node)) {
      cell_.passing.add(node_at(end.first, list_of(end.second)), probability);
    }
  }

  /// Which of the clocks that are due at a rank may fire next.
  std::vector<std::size_t> candidates(StateId state, const Clocks& clocks, Rank rank) {
    std::vector<std::size_t> due;
    bool is_doubtful = false;
    for (std::size_t i = 0; i < clocks.size(); ++i) {
      if (clocks[i].origin != Clock::kDue || clocks[i].rank != rank) continue;
      due.push_back(i);
      is_doubtful = is_doubtful || clocks[i].lineage != clocks[due.front()].lineage;
    }
    if (!is_doubtful) {
      const auto tie_rank = [&](std::size_t i) { return graph_.events[clocks[i].event].tie_rank; };
      const int highest = due.empty() ? 0 : tie_rank(std::ranges::max(due, {}, tie_rank));
      std::erase_if(due, [&](std::size_t i) { return tie_rank(i) < highest; });
      return due;
    }
    cell_.blurred_ties.push_back(state);
    return {library_.ties() == BlurredTies::FirstEventWins ? due.front() : due.back()};
  }

  [[nodiscard]] double tie_weight(StateId state, EventId event) const {
    for (const GraphArc& arc : graph_.arcs_of(state)) {
      if (const ArcLabel& label = graph_.labels[arc.label]; label.event == event)
        return label.tie_weight;
    }
    return 1;
  }

  /// Passes a marker: its due clocks fire one at a time, and what they start shares their offset.
  /// The firings are noted for `node`.
  Spread pass(StateId state, Clocks clocks, Rank marker, std::uint32_t node) {
    const Rank rank = marker == 0 ? Rank{0} : next_rank(clocks);
    for (Clock& clock : clocks) {
      if (clock.marker != marker) continue;
      clock.marker = Cell::kElsewhere;
      clock.rank = rank;
    }
    Spread done;
    for (Spread open{{{state, std::move(clocks)}, 1}}; !open.empty();) {
      if (open.size() > kMostClockLists) fail_too_many();
      Spread next;
      for (const auto& [at, probability] : open) {
        const std::vector<std::size_t> due = candidates(at.first, at.second, rank);
        if (due.empty()) done[at] += probability;
        double total = 0;
        for (const std::size_t i : due) total += tie_weight(at.first, at.second[i].event);
        for (const std::size_t i : due) {
          const double share = tie_weight(at.first, at.second[i].event) / total;
          fire(at.first, at.second, i, probability * share, node, next);
        }
      }
      open.swap(next);
    }
    return done;
  }

  void fire(StateId state, Clocks clocks, std::size_t which, double probability, std::uint32_t node,
            Spread& next) {
    const Clock fired = clocks[which];
    clocks.erase(clocks.begin() + static_cast<std::ptrdiff_t>(which));
    for (std::uint64_t arc = graph_.first_arc[state]; arc < graph_.first_arc[state + 1]; ++arc) {
      const ArcLabel& label = graph_.labels[graph_.arcs[arc].label];
      if (label.event != fired.event) continue;
      const double share = probability * label.probability;
      next[{graph_.arcs[arc].target, changed(clocks, label.clocks, fired.rank, fired.lineage)}] +=
          share;
      (fired.rank == 0 ? cell_.entry_firings : cell_.firings).push_back({node, arc, share});
    }
  }

  void collect_exits() {
    std::map<std::uint32_t, std::vector<std::uint32_t>> nodes;
    for (std::uint32_t node = cell_.stage[cell_.markers()]; node < cell_.state.size(); ++node) {
      nodes[list_of_node_[node]].push_back(node);
    }
    for (auto& [list, members] : nodes) cell_.exits.push_back({lists_[list], std::move(members)});
  }

  const CellLibrary& library_;
  const TangibleGraph& graph_;
  double most_nodes_;
  const Control& control_;
  Cell cell_;
  std::vector<Clocks> lists_;
  Interner<Clocks> list_index_;
  std::vector<std::uint32_t> list_of_node_;
  std::unordered_map<std::uint64_t, std::uint32_t> node_index_;  ///< Of the stage being built.
  std::unordered_map<std::uint64_t, std::uint32_t> changes_;
};

}  // namespace

CellLibrary::CellLibrary(const TangibleGraph& graph, std::vector<double> blurred_delays,
                         BlurredTies ties, const Control& control)
    : graph_(graph), blurred_delays_(std::move(blurred_delays)), ties_(ties), control_(control) {
  // Beyond a few hundred nodes for each state, the orders of the clocks have got out of hand.
  constexpr double kBytesPerNode = 1000;
  most_nodes_ =
      std::min(available_memory() / kBytesPerNode, 3e6 + 300 * static_cast<double>(graph.size()));
  if (static_cast<std::size_t>(graph.concurrent_clocks) > kMostClocks) fail_too_many();
  const ClockSets sets(graph);
  members_.resize(sets.size());
  for (StateId state = 0; state < graph.size(); ++state) {
    std::vector<StateId>& members = members_[sets.index_of(state)];
    if (members.empty()) set_index_.emplace(sets.of(state), sets.index_of(state));
    position_.push_back(static_cast<std::uint32_t>(members.size()));
    members.push_back(state);
  }
}

bool CellLibrary::is_blurred(double delay) const {
  return std::ranges::binary_search(blurred_delays_, delay);
}

std::uint32_t CellLibrary::find(const Cell::Pattern& pattern) {
  if (const auto known = index_.find(pattern); known != index_.end()) return known->second;
  if (cells_.size() > kMostCells + 20 * members_.size()) fail_too_many();
  std::vector<EventId> events;
  for (const Cell::Given& given : pattern) events.push_back(given.event);
  const std::uint32_t set = set_index_.at(events);
  cells_.push_back(
      CellBuilder(*this, most_nodes_ - nodes_, control_).build(pattern, members_[set]));
  nodes_ += static_cast<double>(cells_.back().state.size());
  set_of_cell_.push_back(set);
  return index_[pattern] = static_cast<std::uint32_t>(cells_.size() - 1);
}

}  // namespace sojourn
