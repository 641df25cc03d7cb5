#include "solver/statespace/chart/defaults.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "solver/expression/names.h"
#include "solver/statespace/chart/bindings.h"
#include "solver/statespace/chart/elements.h"
#include "solver/statespace/chart/flow.h"
#include "solver/statespace/chart/timing_items.h"
#include "solver/statespace/explorer.h"

namespace sojourn::chart {
namespace {

constexpr std::size_t kMostTrialStates = 2000;
/// Of a constant that a guard compares a variable with: more than 1, as it is often a capacity.
constexpr std::string_view kSuggestedBound = "3";

Model with_suggestions(Model model) {
  // Parameters come first, since they decide what else can be read.
  for (const bool parameters : {true, false}) {
    for (const TimingItem& item : timing_items(model)) {
      if ((item.kind == TimingItem::Kind::Parameter) == parameters &&
          std::holds_alternative<std::monostate>(statement_of(model, item))) {
        set_statement(model, item, item.suggestion);
      }
    }
  }
  return model;
}

/// Declares the names that are assigned to and that some guard reads, and the constants of those
/// guards. A name that is also given a value which cannot be read is left out.
Model with_variables(Model model) {
  const Statechart chart = with_names(model.chart.value());
  const Vocabulary words(model, chart);
  std::set<std::string> assigned;
  for_each_action(chart, [&](const Action& action) {
    if (action.kind == Action::Kind::Assign && !words.knows(action.name) &&
        binding_of(model, action_key(action)) == nullptr) {
      assigned.insert(action.name);
    }
  });
  const auto is_assigned = [&](const std::string& name) { return assigned.contains(name); };
  for (std::size_t before = 0; before != assigned.size();) {
    before = assigned.size();
    for_each_action(chart, [&](const Action& action) {
      const auto reads = words.unknown_in(action.value);
      if (!reads || !std::ranges::all_of(*reads, is_assigned)) assigned.erase(action.name);
    });
  }
  std::set<std::string> read;
  for (const Transition& transition : chart.transitions) {
    const auto names = words.unknown_in(transition.guard);
    if (names && std::ranges::any_of(*names, is_assigned))
      read.insert(names->begin(), names->end());
  }
  for (const std::string& name : read) {
    if (is_assigned(name)) {
      model.variables.push_back({name, Formula("0"), {}});
    } else {
      model.parameters.push_back({name, Formula(std::string(kSuggestedBound)), {}});
    }
  }
  return model;
}

/// Ignores what is assigned to the variables that the export itself declares.
Model with_frozen_variables(Model model) {
  const Statechart chart = model.chart.value();
  for_each_action(chart, [&](const Action& action) {
    const auto variable = std::ranges::find(model.variables, action.name, &Definition::name);
    const std::string key = action_key(action);
    if (action.kind == Action::Kind::Assign && variable != model.variables.end() &&
        variable->origin.statement < 0 && !variable->origin.where.file.empty() &&
        binding_of(model, key) == nullptr) {
      model.bindings.push_back({key, Binding::Kind::Ignore, {}, {}, {}});
    }
  });
  return model;
}

bool can_explore(const Model& model) {
  try {
    ExploreOptions options;
    options.max_states = kMostTrialStates;
    options.threads = 1;
    return explore(*compile_system(model), options).size() > 1;
  } catch (const std::runtime_error&) {
    return false;
  }
}

std::vector<Definition> activity_measures(const Model& model, const Statechart& chart) {
  std::vector<Definition> measures;
  const auto add = [&](const std::string& name, std::string formula) {
    measures.push_back({name, Formula(std::move(formula)), {}});
  };
  if (runs_once(model, chart)) {
    const bool is_taken =
        std::ranges::find(chart.vertices, "Completed", &Vertex::name) != chart.vertices.end();
    add("CompletionTime", is_taken ? "T{Running == 0}" : "T{Completed}");
    add("Throughput", "1 / CompletionTime");
    return measures;
  }
  add("CompletionTime", "E{Running} / Throughput");
  add("Throughput", "X{Completed}");
  const Binding* bound = binding_of(model, chart.vertices[workload_node(model, chart)].name);
  if (bound != nullptr && bound->kind == Binding::Kind::Limit)
    add("Full", fmt::format("P{{Running == {}}}", bound->value.text));
  for (const Statechart::Lane& lane : chart.lanes) {
    const bool is_new =
        std::ranges::find(measures, lane.name + " busy", &Definition::name) == measures.end();
    if (is_new && !lane.name.empty() && lane.name == plain_text(lane.name))
      add(lane.name + " busy", fmt::format("E{{{}}}", spell_name(lane.name + ".busy")));
  }
  return measures;
}

}  // namespace

Model with_defaults(Model model) {
  Model filled = with_variables(model);
  const bool has_new = filled.variables.size() > model.variables.size();
  if (has_new) filled = with_suggestions(std::move(filled));
  if (!has_new || !can_explore(filled)) filled = with_suggestions(std::move(model));
  if (Model frozen = with_frozen_variables(filled);
      frozen.bindings.size() > filled.bindings.size() && !can_explore(filled) &&
      can_explore(frozen)) {
    filled = std::move(frozen);
  }
  if (filled.measures.empty()) filled.measures = usual_measures(filled);
  return filled;
}

std::vector<Formula> occupancies(const Model& model) {
  const Statechart chart = with_names(model.chart.value());
  const std::vector<std::string> names = short_names(chart);
  const std::vector<std::vector<std::string>> paths = paths_of(chart);
  std::vector<Formula> formulas(names.size());
  for (std::size_t i = 0; i < names.size(); ++i) {
    const Vertex::Kind kind = chart.vertices[i].kind;
    const auto is_meant = [&](auto& own) { return std::ranges::find(own, names[i]) != own.end(); };
    const bool rests = kind == Vertex::Kind::State || kind == Vertex::Kind::Final ||
                       kind == Vertex::Kind::Terminate;
    if (!rests || names[i] != plain_text(names[i]) || std::ranges::count_if(paths, is_meant) != 1)
      continue;
    const bool is_activity = chart.kind == Statechart::Kind::Activity;
    formulas[i].text = fmt::format("{}{{{}}}", is_activity ? 'E' : 'P', spell_name(names[i]));
  }
  return formulas;
}

std::vector<Definition> usual_measures(const Model& model) {
  const Statechart chart = with_names(model.chart.value());
  if (chart.kind == Statechart::Kind::Activity) return activity_measures(model, chart);
  const std::vector<std::string> names = short_names(chart);
  const std::vector<Formula> formulas = occupancies(model);
  std::vector<Definition> measures;
  for (std::size_t i = 0; i < names.size(); ++i) {
    if (!formulas[i].empty()) measures.push_back({names[i], formulas[i], {}});
  }
  return measures;
}

}  // namespace sojourn::chart
