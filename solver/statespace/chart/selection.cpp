#include "solver/statespace/chart/selection.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

namespace sojourn::chart {
namespace {

constexpr std::size_t kMostSelections = 100'000;

class Selector {
 public:
  explicit Selector(const Machine& machine) : machine_(machine) {}

  std::vector<Selection> run(std::span<const int> enabled) && {
    std::vector<Selection> picks(1);
    for (std::size_t first = 0, last = 0; first < enabled.size(); first = last) {
      const int state = source(enabled[first]);
      while (last < enabled.size() && source(enabled[last]) == state) ++last;
      // Sources come depth first, so any inside this one come next.
      if (last < enabled.size() && machine_.tree.contains(state, source(enabled[last]))) continue;
      extend(picks, enabled.subspan(first, last - first));
    }
    for (Selection& pick : picks) order(std::move(pick.moves), {{}, pick.probability});
    return std::move(selections_);
  }

 private:
  [[nodiscard]] int source(int move) const { return machine_.moves[move].source; }

  [[nodiscard]] bool cuts_off(int move, int other) const {
    return move != other && leaves(machine_, move, source(other));
  }

  void check_size(std::size_t size, int move) const {
    if (size <= kMostSelections) return;
    throw LimitError(to_string(
        {machine_.moves[move].transition->origin.where,
         fmt::format("one event can fire more than {} combinations of transitions in concurrent "
                     "regions; decide between them with guards, or at a choice",
                     kMostSelections)}));
  }

  void extend(std::vector<Selection>& picks, std::span<const int> options) const {
    check_size(picks.size() * options.size(), options.front());
    std::vector<Selection> longer;
    for (const Selection& pick : picks) {
      for (const int option : options) {
        longer.push_back(pick);
        longer.back().moves.push_back(option);
        longer.back().probability /= static_cast<double>(options.size());
      }
    }
    picks = std::move(longer);
  }

  void order(std::vector<int> waiting, Selection done) {
    const auto is_harmless = [&](int move) {
      return std::ranges::none_of(waiting, [&](int other) { return cuts_off(move, other); });
    };
    for (auto next = std::ranges::find_if(waiting, is_harmless); next != waiting.end();
         next = std::ranges::find_if(waiting, is_harmless)) {
      done.moves.push_back(*next);
      waiting.erase(next);
    }
    if (waiting.empty()) {
      selections_.push_back(std::move(done));
      return;
    }
    // There are rivals: the moves that leave the innermost of the states left are such.
    std::vector<int> rivals = waiting;
    std::erase_if(rivals, [&](int move) {
      return std::ranges::any_of(
          waiting, [&](int other) { return cuts_off(move, other) && !cuts_off(other, move); });
    });
    check_size(selections_.size(), waiting.front());
    for (const int winner : rivals) {
      Selection branch = done;
      branch.moves.push_back(winner);
      branch.probability /= static_cast<double>(rivals.size());
      std::vector<int> rest = waiting;
      std::erase_if(rest, [&](int other) { return other == winner || cuts_off(winner, other); });
      order(std::move(rest), std::move(branch));
    }
  }

  const Machine& machine_;
  std::vector<Selection> selections_;
};

}  // namespace

std::vector<Selection> select_moves(const Machine& machine, std::span<const int> enabled) {
  return Selector(machine).run(enabled);
}

}  // namespace sojourn::chart
