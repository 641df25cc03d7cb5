#include "solver/statespace/chart/configuration.h"

#include <fmt/core.h>

#include "solver/expression/names.h"
#include "solver/statespace/chart/step.h"

namespace sojourn::chart {
namespace {

const StateName& look_up(const Layout& layout, const std::string& name) {
  const auto found = layout.names.find(name);
  if (found == layout.names.end()) {
    std::vector<std::string> known;
    for (const auto& entry : layout.names) known.push_back(entry.first);
    throw UsageError(fmt::format("the diagram has no state or variable `{}` to start from{}", name,
                                 did_you_mean(name, known)));
  }
  if (!found->second.alternatives.empty()) {
    throw UsageError(fmt::format("several states are called `{}`; choose among {}", name,
                                 list_names(found->second.alternatives)));
  }
  return found->second;
}

void choose_state(const Hierarchy& tree, int state, const Setting& change,
                  std::vector<int>& chosen) {
  if (change.value != 1 || !tree.is_state(state)) {
    throw UsageError(
        fmt::format("cannot start with `{}` = {}; name the states to start in, each "
                    "with the value 1",
                    change.name, change.value));
  }
  for (int vertex = state; vertex != kNone; vertex = tree.parent(vertex)) {
    int& taken = chosen[tree.region_of(vertex)];
    if (taken != kNone && taken != vertex) {
      throw UsageError(fmt::format("cannot start in both `{}` and `{}`, which exclude each other",
                                   tree.name(taken), tree.name(vertex)));
    }
    taken = vertex;
  }
}

}  // namespace

std::vector<std::int32_t> initial_configuration(const Machine& machine, const Settings& changes) {
  const Layout& layout = machine.layout;
  std::vector<std::int32_t> state(layout.slot_names.size());
  std::ranges::copy(machine.initial_values, state.begin() + layout.variables);
  std::vector<int> chosen(machine.tree.regions(), kNone);
  for (const Setting& change : changes) {
    const StateName& name = look_up(layout, change.name);
    if (name.active_value) {
      const int vertex = machine.tree.decode(static_cast<int>(name.slot), *name.active_value);
      choose_state(machine.tree, vertex, change, chosen);
    } else if (const std::optional<std::int32_t> value = whole_number(change.value)) {
      state[name.slot] = *value;
    } else {
      throw UsageError(fmt::format("`{}` cannot start at {}; a variable is a whole number",
                                   change.name, change.value));
    }
  }
  Step step(machine, state);
  step.start(chosen);
  return {step.state().begin(), step.state().end()};
}

std::string describe_configuration(const Machine& machine, const HistoryFilter& history,
                                   StateView state) {
  const Hierarchy& tree = machine.tree;
  const Layout& layout = machine.layout;
  std::string text;
  const auto add = [&](const std::string& part) { text += (text.empty() ? "" : ", ") + part; };
  for (int region = 0; region < tree.regions(); ++region) {
    const int active = tree.decode(region, state[region]);
    if (active != kNone && tree.regions_of(active).empty()) add(layout.vertex_names[active]);
  }
  for (std::uint32_t slot = layout.variables; slot < layout.queue; ++slot) {
    add(fmt::format("{} = {}", layout.slot_names[slot], state[slot]));
  }
  for (int region = 0; region < tree.regions(); ++region) {
    const int memory = layout.memory[region];
    if (memory == kNone || state[memory] == 0 || state[memory] == history.blank(region)) continue;
    add("history " + layout.vertex_names[tree.decode(region, state[memory])]);
  }
  for (std::uint32_t slot = layout.queue; slot < layout.queue_end && state[slot + 1] > 0;
       slot += 2) {
    const std::string& event = machine.triggers.events[state[slot]].name;
    add(state[slot + 1] == 1 ? event + " sent"
                             : fmt::format("{} sent {} times", event, state[slot + 1]));
  }
  return text;
}

}  // namespace sojourn::chart
