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

  std::vector<Selection> run(std::span<const Answers> sources) && {
    std::vector<Pick> picks(1);
    for (const Answers& answers : sources) extend(picks, answers);
    for (Pick& pick : picks) order(std::move(pick.routes), {{}, pick.probability});
    return std::move(selections_);
  }

 private:
  using Route = const std::vector<int>*;
  struct Pick {
    std::vector<Route> routes;
    double probability = 1;
  };

  [[nodiscard]] bool cuts_off(Route route, Route other) const {
    return route != other && std::ranges::any_of(*route, [&](int move) {
             return std::ranges::any_of(machine_.moves[other->front()].sources,
                                        [&](int source) { return leaves(machine_, move, source); });
           });
  }

  void check_size(std::size_t size, Route route) const {
    if (size <= kMostSelections) return;
    throw LimitError(to_string(
        {route->empty() ? SourceLocation()
                        : machine_.moves[route->front()].transition->origin.where,
         fmt::format("one event can fire more than {} combinations of transitions in concurrent "
                     "regions; decide between them with guards, or at a choice",
                     kMostSelections)}));
  }

  void extend(std::vector<Pick>& picks, const Answers& answers) const {
    check_size(picks.size() * answers.size(), &answers.front().moves);
    std::vector<Pick> longer;
    for (const Pick& pick : picks) {
      for (const Selection& answer : answers) {
        longer.push_back(pick);
        if (!answer.moves.empty()) longer.back().routes.push_back(&answer.moves);
        longer.back().probability *= answer.probability;
      }
    }
    picks = std::move(longer);
  }

  void order(std::vector<Route> waiting, Selection done) {
    const auto is_harmless = [&](Route route) {
      return std::ranges::none_of(waiting, [&](Route other) { return cuts_off(route, other); });
    };
    for (auto next = std::ranges::find_if(waiting, is_harmless); next != waiting.end();
         next = std::ranges::find_if(waiting, is_harmless)) {
      done.moves.insert(done.moves.end(), (*next)->begin(), (*next)->end());
      waiting.erase(next);
    }
    if (waiting.empty()) {
      selections_.push_back(std::move(done));
      return;
    }
    // There are rivals: the moves that leave the innermost of the states left are such.
    std::vector<Route> rivals = waiting;
    std::erase_if(rivals, [&](Route route) {
      return std::ranges::any_of(
          waiting, [&](Route other) { return cuts_off(route, other) && !cuts_off(other, route); });
    });
    if (rivals.empty()) rivals = waiting;
    if (machine_.tree.chart().is_ordered) rivals.resize(1);
    check_size(selections_.size(), waiting.front());
    for (const Route winner : rivals) {
      Selection branch = done;
      branch.moves.insert(branch.moves.end(), winner->begin(), winner->end());
      branch.probability /= static_cast<double>(rivals.size());
      std::vector<Route> rest = waiting;
      std::erase_if(rest, [&](Route other) { return other == winner || cuts_off(winner, other); });
      order(std::move(rest), std::move(branch));
    }
  }

  const Machine& machine_;
  std::vector<Selection> selections_;
};

}  // namespace

std::vector<Selection> select_moves(const Machine& machine, std::span<const Answers> sources) {
  return Selector(machine).run(sources);
}

}  // namespace sojourn::chart
