#include "solver/statespace/chart/history.h"

#include <algorithm>
#include <set>
#include <utility>

#include "solver/statespace/chart/step.h"

namespace sojourn::chart {
namespace {

using Kind = Vertex::Kind;

/// What taking a transition enters, whatever the history is. It follows Step's ways of entry.
class Entry {
 public:
  Entry(const Machine& machine, const Move& move) : machine_(machine), tree_(machine.tree) {
    const bool never_fires = move.guard.is_constant() && move.guard({}) == 0;
    if (move.leaves == kNone || never_fires || machine.default_move[move.source] != kNone) return;
    for (const int target : move.targets)
      towards(tree_.region_of(move.leaves), target, move.targets.size() == 1);
  }

  /// The vertices that it may enter or pass.
  [[nodiscard]] const std::set<int>& possible() const { return possible_; }
  /// Whether it surely leaves the region at a state or a branch.
  [[nodiscard]] bool fills(int region) const { return filled_.contains(region); }

 private:
  void towards(int region, int target, bool is_sure) {
    const int next = tree_.ancestor_in(region, target);
    if (tree_.is_history(next)) return resume(next);
    possible_.insert(next);
    if (is_sure) filled_.insert(region);
    if (tree_.vertex(target).resumes_all && tree_.parent(target) == next) return resume(target);
    for (const int inner : tree_.regions_of(next)) {
      if (tree_.ancestor_in(inner, target) != kNone) {
        towards(inner, target, is_sure);
      } else {
        by_default(inner, is_sure);
      }
    }
  }

  void by_default(int region, bool is_sure) {
    const int initial = tree_.initial(region);
    if (initial == kNone || !defaulted_.emplace(region, is_sure).second) return;
    if (const int move = machine_.default_move[initial]; move != kNone) {
      return towards(region, machine_.moves[move].target, is_sure);
    }
    possible_.insert(initial);
    if (is_sure && machine_.is_branch[initial]) filled_.insert(region);
  }

  void resume(int history) {
    if (!possible_.insert(history).second) return;
    if (const int move = machine_.default_move[history]; move != kNone) {
      towards(tree_.region_of(history), machine_.moves[move].target, false);
    }
    for (const int region : tree_.resumed_by(history)) {
      restore(region, tree_.is(history, Kind::DeepHistory));
    }
  }

  void restore(int region, bool is_deep) {
    by_default(region, false);
    for (const int member : tree_.members(region)) {
      if (!tree_.is_state(member)) continue;
      possible_.insert(member);
      for (const int inner : tree_.regions_of(member)) {
        if (is_deep) {
          restore(inner, true);
        } else {
          by_default(inner, false);
        }
      }
    }
  }

  const Machine& machine_;
  const Hierarchy& tree_;
  std::set<int> possible_;
  std::set<int> filled_;
  std::set<std::pair<int, bool>> defaulted_;
};

/// Searches backwards from a history pseudostate. A transition that fills the region overwrites
/// its memory before any state's transition can follow, so there the search passes only through
/// pseudostates, which act at once.
std::vector<bool> vertices_reaching(const Machine& machine, const std::vector<Entry>& entries,
                                    const std::vector<std::vector<int>>& entering, int history,
                                    int region) {
  std::vector<bool> reaches(machine.tree.vertices());
  reaches[history] = true;
  for (std::vector<int> open{history}; !open.empty();) {
    const int vertex = open.back();
    open.pop_back();
    for (const int move : entering[vertex]) {
      const int source = machine.moves[move].source;
      if (reaches[source]) continue;
      if (entries[move].fills(region) && machine.tree.is_state(vertex)) continue;
      reaches[source] = true;
      open.push_back(source);
    }
  }
  return reaches;
}

/// The code of the state that the region's initial transition leads to without an effect, or 0.
std::int32_t plain_initial_state(const Machine& machine, int region) {
  const int initial = machine.tree.initial(region);
  if (initial == kNone || machine.default_move[initial] == kNone) return 0;
  const Move& move = machine.moves[machine.default_move[initial]];
  const bool is_plain = move.effect.empty() && machine.tree.is(move.target, Kind::State) &&
                        machine.tree.region_of(move.target) == region;
  return is_plain ? machine.tree.code(move.target) : 0;
}

/// Whether this history, on finding the initial state in its memory, does as with no memory.
bool ignores_initial_state(const Machine& machine, int history, const std::vector<int>& histories) {
  const Hierarchy& tree = machine.tree;
  if (const int index = machine.default_move[history]; index != kNone) {
    const Move& move = machine.moves[index];
    const int region = tree.region_of(history);
    const int usual = tree.decode(region, plain_initial_state(machine, region));
    if (!move.effect.empty() || move.target != usual) return false;
  }
  // Deep history would go on to read the memory that an inner history keeps for itself.
  return !tree.is(history, Kind::DeepHistory) || std::ranges::none_of(histories, [&](int other) {
    return tree.parent(other) != tree.parent(history) && tree.contains(tree.parent(history), other);
  });
}

/// Whether a visit to the region can end before any of its states was active, so that a deep
/// history around it finds the memory of an earlier visit.
bool can_be_skipped(const Machine& machine, const std::vector<std::vector<int>>& entering,
                    int region) {
  const Hierarchy& tree = machine.tree;
  const int owner = tree.owner(region);
  const bool branch_leaves = std::ranges::any_of(machine.moves, [&](const Move& move) {
    return machine.is_branch[move.source] && tree.contains(move.leaves, owner);
  });
  return std::ranges::any_of(tree.members(region), [&](int vertex) {
    if (tree.is_state(vertex) || tree.is_history(vertex)) return false;
    return (branch_leaves || !machine.is_branch[vertex]) &&
           std::ranges::any_of(entering[vertex], [&](int move) {
             return tree.region_of(machine.moves[move].leaves) != region;
           });
  });
}

}  // namespace

HistoryFilter::HistoryFilter(const Machine& machine)
    : machine_(machine), blanks_(machine.tree.regions()) {
  const Hierarchy& tree = machine.tree;
  std::vector<int> histories;
  for (int vertex = 0; vertex < tree.vertices(); ++vertex) {
    if (tree.is_history(vertex)) histories.push_back(vertex);
  }
  if (histories.empty()) return;

  std::vector<Entry> entries;
  std::vector<std::vector<int>> entering(tree.vertices());
  for (int move = 0; std::cmp_less(move, machine.moves.size()); ++move) {
    for (const int vertex : entries.emplace_back(machine, machine.moves[move]).possible()) {
      entering[vertex].push_back(move);
    }
  }
  for (int region = 0; region < tree.regions(); ++region) {
    blanks_[region] = plain_initial_state(machine, region);
    const bool lies_deep = std::ranges::any_of(histories, [&](int history) {
      const int owner = tree.owner(region);
      return tree.is(history, Kind::DeepHistory) && owner != tree.parent(history) &&
             tree.contains(tree.parent(history), owner);
    });
    always_kept_.push_back(lies_deep && machine.layout.memory[region] != kNone &&
                           can_be_skipped(machine, entering, region));
  }
  for (const int history : histories) {
    const bool ignores = ignores_initial_state(machine, history, histories);
    for (const int region : tree.resumed_by(history)) {
      readers_.push_back(
          {history, region, vertices_reaching(machine, entries, entering, history, region)});
      if (!ignores) blanks_[region] = 0;
    }
  }
}

bool HistoryFilter::is_live(const Reader& reader, StateView state) const {
  const Hierarchy& tree = machine_.tree;
  const int here = tree.decode(reader.region, state[reader.region]);
  if (here != kNone && tree.is_state(here)) return false;
  if (has_no_history(machine_, state, reader.history)) return false;
  for (int region = 0; region < tree.regions(); ++region) {
    if (state[region] != 0 && reader.reaches[tree.decode(region, state[region])]) return true;
  }
  return false;
}

void HistoryFilter::keep(int region, bool is_deep, StateView state, std::vector<bool>& kept) const {
  if (machine_.layout.memory[region] == kNone) return;
  kept[region] = true;
  const int last = machine_.tree.decode(region, state[machine_.layout.memory[region]]);
  if (!is_deep || last == kNone) return;
  for (const int inner : machine_.tree.regions_of(last)) keep(inner, true, state, kept);
}

void HistoryFilter::apply(std::span<std::int32_t> state) const {
  if (readers_.empty()) return;
  const Hierarchy& tree = machine_.tree;
  std::vector<bool> kept(tree.regions());
  for (int region = 0; region < tree.regions(); ++region) {
    // At a pseudostate, the memory stands in for the active state that a deep history would take.
    const int here = tree.decode(region, state[region]);
    const bool is_kept = here == kNone ? always_kept_[region] : !tree.is_state(here);
    if (is_kept) keep(region, true, state, kept);
  }
  for (const Reader& reader : readers_) {
    if (!is_live(reader, state)) continue;
    keep(reader.region, tree.is(reader.history, Kind::DeepHistory), state, kept);
  }
  for (int region = 0; region < tree.regions(); ++region) {
    const int memory = machine_.layout.memory[region];
    if (memory != kNone && !kept[region]) state[memory] = blanks_[region];
  }
}

}  // namespace sojourn::chart
