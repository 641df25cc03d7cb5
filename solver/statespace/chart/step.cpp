#include "solver/statespace/chart/step.h"

#include <fmt/core.h>

#include <algorithm>
#include <limits>
#include <utility>

#include "solver/statespace/chart/rules.h"

namespace sojourn::chart {

bool has_no_history(const Machine& machine, StateView state, int history) {
  const Hierarchy& tree = machine.tree;
  return std::ranges::all_of(tree.resumed_by(history), [&](int region) {
    const int last = tree.decode(region, state[machine.layout.memory[region]]);
    return last == kNone || tree.is(last, Vertex::Kind::Final);
  });
}

void Step::start(std::span<const int> chosen) {
  chosen_ = chosen;
  enter_idle_regions(kNone);
  halt_if_terminated();
}

void Step::take(const Move& move) {
  if (state_[tree_.region_of(move.source)] == 0) return;
  if (move.leaves == kNone) return run(move.effect);
  const int region = tree_.region_of(move.leaves);
  leave(tree_.decode(region, state_[region]));
  run(move.effect);
  enter_towards(region, move.targets);
  halt_if_terminated();
}

// No exit action runs. Top-level regions of another name are other machines, which go on.
void Step::halt_if_terminated() {
  if (terminated_ == kNone) return;
  const auto machine_of = [&](int region) -> const std::string& {
    while (tree_.owner(region) != kNone) region = tree_.region_of(tree_.owner(region));
    return tree_.chart().regions[region].name;
  };
  const int own = tree_.region_of(std::exchange(terminated_, kNone));
  for (int region = 0; region < tree_.regions(); ++region) {
    if (region != own && machine_of(region) == machine_of(own)) state_[region] = 0;
  }
}

void Step::run(const Commands& commands) {
  for (const Command& command : commands) {
    if (command.action->kind == Action::Kind::Send) {
      enqueue(command);
    } else {
      assign(command, state_);
    }
  }
}

void Step::enqueue(const Command& command) {
  const Layout& layout = machine_.layout;
  const auto event = static_cast<std::int32_t>(command.target);
  std::uint32_t end = layout.queue;
  while (end < layout.queue_end && state_[end + 1] > 0) end += 2;
  if (end > layout.queue && state_[end - 2] == event &&
      state_[end - 1] < std::numeric_limits<std::int32_t>::max()) {
    ++state_[end - 1];
    return;
  }
  if (end == layout.queue_end) {
    throw ModelError(command.action->origin.where,
                     fmt::format("more than {} internal events wait at once as `{}` is sent (do "
                                 "they send each other without end?)",
                                 (layout.queue_end - layout.queue) / 2, command.action->name));
  }
  state_[end] = event;
  state_[end + 1] = 1;
}

void Step::dequeue() {
  const Layout& layout = machine_.layout;
  const auto queue = std::span(state_).subspan(layout.queue, layout.queue_end - layout.queue);
  if (--queue[1] > 0) return;
  queue[0] = 0;
  std::rotate(queue.begin(), queue.begin() + 2, queue.end());
}

void Step::leave(int vertex) {
  for (const int inner : tree_.regions_of(vertex)) leave(tree_.decode(inner, state_[inner]));
  run(machine_.exit[vertex]);
  const int region = tree_.region_of(vertex);
  const int memory = machine_.layout.memory[region];
  if (memory != kNone && tree_.is_state(vertex)) state_[memory] = state_[region];
  state_[region] = 0;
}

void Step::activate(int vertex) {
  state_[tree_.region_of(vertex)] = tree_.code(vertex);
  run(machine_.entry[vertex]);
  if (tree_.is(vertex, Vertex::Kind::Terminate)) terminated_ = vertex;
}

void Step::enter_towards(int region, std::span<const int> targets) {
  const auto target_in = [&](int within) {
    return std::ranges::find_if(targets,
                                [&](int t) { return tree_.ancestor_in(within, t) != kNone; });
  };
  const int target = *target_in(region);
  const int next = tree_.ancestor_in(region, target);
  if (tree_.is_history(next)) return resume(next);
  activate(next);
  if (tree_.vertex(target).resumes_all && tree_.parent(target) == next) return resume(target);
  for (const int inner : tree_.regions_of(next)) {
    if (target_in(inner) != targets.end()) {
      enter_towards(inner, targets);
    } else if (state_[inner] == 0) {
      enter_by_default(inner);
    }
  }
}

void Step::enter_idle_regions(int state) {
  for (const int region : tree_.regions_of(state)) {
    if (state_[region] == 0) enter_by_default(region);
  }
}

bool Step::suits_choice(int target) const {
  for (; !chosen_.empty() && target != kNone; target = tree_.parent(target)) {
    const int chosen = chosen_[tree_.region_of(target)];
    if (chosen != kNone && chosen != target) return false;
  }
  return true;
}

void Step::enter_by_default(int region) {
  const int initial = tree_.initial(region);
  const int move = initial == kNone ? kNone : machine_.default_move[initial];
  if (move != kNone && suits_choice(machine_.moves[move].target)) {
    run(machine_.moves[move].effect);
    enter_towards(region, machine_.moves[move].targets);
  } else if (!chosen_.empty() && chosen_[region] != kNone) {
    enter_towards(region, chosen_.subspan(region, 1));
  } else if (initial != kNone) {
    activate(initial);
  } else {
    throw ModelError({missing_initial(tree_, region)});
  }
}

void Step::resume(int history) {
  const bool is_empty = has_no_history(machine_, state_, history);
  const int move = machine_.default_move[history];
  for (const int region : tree_.resumed_by(history)) {
    if (state_[region] != 0) continue;
    if (!is_empty) {
      restore(region, tree_.is(history, Vertex::Kind::DeepHistory));
    } else if (move != kNone && region == tree_.region_of(history)) {
      run(machine_.moves[move].effect);
      enter_towards(region, machine_.moves[move].targets);
    } else {
      enter_by_default(region);
    }
  }
}

void Step::restore(int region, bool is_deep) {
  const int last = tree_.decode(region, state_[machine_.layout.memory[region]]);
  if (last == kNone) return enter_by_default(region);
  activate(last);
  if (!is_deep) return enter_idle_regions(last);
  for (const int inner : tree_.regions_of(last)) restore(inner, true);
}

}  // namespace sojourn::chart
