#include "solver/statespace/chart/layout.h"

#include <fmt/core.h>

#include <algorithm>

#include "solver/expression/fault_list.h"

namespace sojourn::chart {
namespace {

void name_states(const Hierarchy& tree, Layout& layout) {
  std::map<std::string, std::vector<int>> meanings;
  const std::vector<std::vector<std::string>> paths = paths_of(tree.chart());
  for (int vertex = 0; vertex < tree.vertices(); ++vertex) {
    for (const std::string& path : paths[vertex]) meanings[path].push_back(vertex);
  }
  layout.vertex_names = short_names(tree.chart());
  for (const auto& [path, vertices] : meanings) {
    StateName& name = layout.names[path];
    name.slot = static_cast<std::uint32_t>(tree.region_of(vertices.front()));
    name.active_value = tree.code(vertices.front());
    if (vertices.size() == 1) continue;
    for (const int vertex : vertices) name.alternatives.push_back(layout.vertex_names[vertex]);
  }
}

std::string region_name(const Hierarchy& tree, int region) {
  const int owner = tree.owner(region);
  const std::string whole = owner == kNone ? "the diagram" : tree.name(owner);
  const auto all = tree.regions_of(owner);
  if (all.size() < 2) return "the state of " + whole;
  return fmt::format("the state of region {} of {}",
                     std::ranges::find(all, region) - all.begin() + 1, whole);
}

void add_memory(const Hierarchy& tree, int region, bool is_deep, Layout& layout) {
  if (layout.memory[region] == kNone) {
    layout.memory[region] = static_cast<int>(layout.slot_names.size());
    layout.slot_names.push_back("the history of " + region_name(tree, region));
  }
  if (!is_deep) return;
  for (const int member : tree.members(region)) {
    for (const int inner : tree.regions_of(member)) add_memory(tree, inner, true, layout);
  }
}

}  // namespace

Layout::Layout(const Hierarchy& tree, const Model& model) : memory(tree.regions(), kNone) {
  const auto next_slot = [&] { return static_cast<std::uint32_t>(slot_names.size()); };
  for (int region = 0; region < tree.regions(); ++region) {
    slot_names.push_back(region_name(tree, region));
  }
  name_states(tree, *this);

  variables = next_slot();
  FaultList faults;
  for (const Definition& variable : model.variables) {
    StateName& name = names[variable.name];
    if (name.active_value) {
      faults.add(
          {variable.origin.where,
           fmt::format("`{}` is also a state of the diagram; rename the variable", variable.name)});
    }
    name.slot = next_slot();
    slot_names.push_back(variable.name);
  }
  faults.throw_if_any();

  constexpr std::size_t kSpareRuns = 16;
  std::size_t sends = 0;
  for_each_action(tree.chart(),
                  [&](const Action& a) { sends += a.kind == Action::Kind::Send ? 1 : 0; });
  queue = next_slot();
  if (sends > 0)
    slot_names.resize(queue + 2 * (sends + kSpareRuns), "the queue of internal events");
  queue_end = next_slot();

  for (int vertex = 0; vertex < tree.vertices(); ++vertex) {
    if (!tree.is_history(vertex)) continue;
    for (const int region : tree.resumed_by(vertex)) {
      add_memory(tree, region, tree.is(vertex, Vertex::Kind::DeepHistory), *this);
    }
  }
}

}  // namespace sojourn::chart
