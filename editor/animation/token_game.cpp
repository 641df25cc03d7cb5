#include "editor/animation/token_game.h"

#include <algorithm>

namespace sojourn {

TokenGame::TokenGame(const System& system, StateView start)
    : system_(&system), steps_{Step{{start.begin(), start.end()}}} {}

bool TokenGame::fire(EventId event) {
  std::vector<Enabling> choices;
  enabled(choices);
  if (std::ranges::find(choices, event, &Enabling::event) == choices.end()) return false;
  Outcomes outcomes;
  system_->fire(current().state, event, outcomes);
  const auto probability = [&](std::size_t i) { return outcomes.probability(i); };
  enter(event, outcomes.state(random_.pick(outcomes.size(), 1, probability)));
  return true;
}

void TokenGame::go_to(StepId step) {
  position_ = step;
  while (const std::optional<StepId> parent = steps_.at(step).parent) {
    steps_[*parent].next = step;
    step = *parent;
  }
}

void TokenGame::lay(const Path& path) {
  position_ = 0;
  for (std::size_t i = 0; i < path.events.size(); ++i) enter(path.events[i], path.states[i + 1]);
  position_ = 0;
}

void TokenGame::enter(EventId event, StateView state) {
  const std::vector<StepId>& children = current().children;
  const auto known = std::ranges::find_if(children, [&](StepId child) {
    return steps_[child].event == event && std::ranges::equal(steps_[child].state, state);
  });
  const StepId step = known == children.end() ? steps_.size() : *known;
  if (step == steps_.size()) {
    steps_.push_back({{state.begin(), state.end()}, position_, event, current().depth + 1});
    steps_[position_].children.push_back(step);
  }
  steps_[position_].next = step;
  position_ = step;
}

}  // namespace sojourn
