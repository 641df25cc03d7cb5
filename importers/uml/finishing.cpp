#include "importers/uml/finishing.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "importers/native/reader.h"
#include "importers/text/xml.h"
#include "importers/uml/code.h"
#include "importers/uml/delay.h"
#include "importers/uml/wording.h"
#include "solver/expression/names.h"

namespace sojourn::uml {
namespace {

using Transition = Statechart::Transition;
using Names = std::set<std::string>;

void check_depth(const Statechart& chart) {
  for (std::size_t i = 0; i < chart.vertices.size(); ++i) {
    if (is_inside(chart, static_cast<int>(i), Statechart::kNone)) continue;
    throw ModelError(chart.vertices[i].origin.where,
                     fmt::format("states are nested more than {} deep", Statechart::kMaxDepth));
  }
}

/// A trigger such as `after40s` keeps its name, by which the timing file overrides it. But an event
/// has one clock, so where its sources may be active together each gets a delay of its own.
void read_times_in_prose(Machine& machine) {
  std::map<std::string, std::vector<Transition*>> by_trigger;
  for (Transition& transition : machine.chart.transitions) {
    if (!transition.duration && !transition.after)
      by_trigger[transition.trigger].push_back(&transition);
  }
  for (const auto& [trigger, transitions] : by_trigger) {
    const Transition& first = *transitions.front();
    const std::optional<Formula> delay = delay_in_prose(trigger, first.origin.where);
    if (!delay) continue;
    warn(machine.warnings, first.origin.where,
         fmt::format("`{}` is taken as a fixed delay", trigger));
    const auto region = [&](const Transition* t) {
      return machine.chart.vertices[t->source].region;
    };
    const bool are_exclusive = std::ranges::all_of(
        transitions, [&](const Transition* each) { return region(each) == region(&first); });
    for (Transition* transition : transitions) {
      transition->is_time_event = false;
      if (are_exclusive) {
        transition->duration = {Statechart::Duration::Kind::Deterministic, *delay};
      } else {
        transition->after = delay;
        transition->trigger.clear();
      }
    }
  }
}

bool starts_statement(std::string_view line) {
  Excerpt rest{line, {}};
  const std::string_view word = rest.take_word();
  const bool is_capital = std::ranges::none_of(word, [](char c) { return c >= 'a' && c <= 'z'; });
  return is_one_of(word, {"CONST", "VAR", "FUNCTION", "EXP", "DET", "IMM", "GEN", "MEASURE", "BIND",
                          "BALANCE"}) &&
         !rest.empty() && (is_capital || line.ends_with(';'));
}

/// The statements among the lines of the notes, by the line of the file. One goes on to its `;`, or
/// ends with its line if no `;` comes before the next statement.
std::map<int, std::string> statements_in(const std::vector<Remark>& remarks) {
  std::map<int, std::string> statements;
  std::set<std::pair<int, std::string_view>> seen;
  for (const Remark& remark : remarks) {
    if (!seen.emplace(remark.where.line, remark.text).second) continue;
    std::vector<std::string_view> lines;
    for (std::string_view rest = remark.text; !rest.empty();) {
      const std::string_view line = rest.substr(0, rest.find('\n'));
      lines.push_back(trim(line.substr(0, find_outside(line, "#"))));
      rest.remove_prefix(std::min(line.size() + 1, rest.size()));
    }
    for (std::size_t i = 0; i < lines.size(); ++i) {
      if (!starts_statement(lines[i])) continue;
      std::string text(lines[i]);
      for (std::size_t k = i + 1; !text.ends_with(';') && k < lines.size(); ++k) {
        if (lines[k].empty() || starts_statement(lines[k])) break;
        text.append(" ").append(lines[k]);
      }
      if (!text.ends_with(';')) text = std::string(lines[i]) + ";";
      const int line = remark.where.line + (remark.keeps_lines ? static_cast<int>(i) : 0);
      statements[std::max(line, 1)] += text + " ";
    }
  }
  return statements;
}

/// Reads them as one text in which each stands on its own line of the file, for the messages' sake.
Model read_notes(Machine& machine) {
  std::map<int, std::string> statements = statements_in(machine.remarks);
  constexpr int kMostTries = 5;
  for (int attempt = 0; attempt < kMostTries && !statements.empty(); ++attempt) {
    std::string text;
    int line = 1;
    for (const auto& [at, statement] : statements) {
      text.append(static_cast<std::size_t>(at - std::exchange(line, at)), '\n').append(statement);
    }
    try {
      return native::read_document(text, machine.remarks.front().where.file).model;
    } catch (const ModelError& error) {
      for (const Diagnostic& fault : error.diagnostics()) {
        const auto found = statements.find(fault.where.line);
        if (found == statements.end()) continue;
        warn(machine.warnings, {fault.where.file, fault.where.line},
             fmt::format("the note `{}` is not read as timing: {}", trim(found->second),
                         fault.message));
        statements.erase(found);
      }
    }
  }
  return {};
}

/// An attribute that the diagram assigns is a variable, and one that it only reads a parameter.
Model attributes_in_use(Machine& machine) {
  Names read;
  Names assigned;
  Names counters;
  bool has_code = false;
  const auto scan = [&](const Formula& formula) {
    if (!is_expression(formula.text)) return;
    for (Lexer lexer(formula.text, {}); lexer.peek().kind != Token::Kind::End;) {
      read.insert(lexer.next().text);
    }
  };
  const auto scan_actions = [&](const std::vector<Action>& actions) {
    for (const Action& action : actions) {
      if (action.kind == Action::Kind::Assign) assigned.insert(action.name);
      has_code = has_code || action.kind == Action::Kind::Opaque;
      // A counter that nothing reads would only make the states endless.
      const std::string own = spell_name(action.name);
      const std::string& value = action.value.text;
      const bool counts = value.starts_with(own + " + ") || value.starts_with(own + " - ");
      scan(counts ? Formula(value.substr(own.size() + 3)) : action.value);
      if (action.kind == Action::Kind::Assign && counts) counters.insert(action.name);
    }
  };
  Names states;
  Model model;
  if (machine.attributes.empty()) return model;
  for (const Statechart::Vertex& vertex : machine.chart.vertices) {
    states.insert(vertex.name);
    scan_actions(vertex.entry);
    scan_actions(vertex.exit);
    if (vertex.duration) scan(vertex.duration->value);
  }
  for (const Transition& transition : machine.chart.transitions) {
    scan(transition.guard);
    scan(transition.probability);
    scan_actions(transition.effect);
    if (transition.after) scan(*transition.after);
    if (transition.duration) scan(transition.duration->value);
  }
  std::map<std::string, int> lines;
  for (Definition attribute : machine.attributes) {
    attribute.value.text = in_model_language(trim(attribute.value.text));
    const std::optional<double> value = parse_decimal(attribute.value.text);
    const bool is_assigned = assigned.contains(attribute.name);
    if (!value || states.contains(attribute.name) ||
        !(read.contains(attribute.name) || (is_assigned && !counters.contains(attribute.name)))) {
      continue;
    }
    const SourceLocation& where = attribute.origin.where;
    if (const auto [first, is_new] = lines.emplace(attribute.name, where.line); !is_new) {
      if (first->second == where.line) continue;
      machine.refuse(attribute.name, "a second attribute of one name, which would be shared",
                     where);
    } else if (!is_assigned) {
      model.parameters.push_back(std::move(attribute));
    } else if (*value == std::floor(*value)) {
      model.variables.push_back(std::move(attribute));
    }
  }
  std::vector<std::string> names;
  for (const Definition& each : model.parameters) names.push_back(each.name);
  for (const Definition& each : model.variables) names.push_back(each.name);
  if (has_code && !names.empty()) {
    warn(machine.warnings, machine.attributes.front().origin.where,
         fmt::format(
             "the export gives {} a first value, which code that is not read does not change",
             list_names(names)));
  }
  return model;
}

}  // namespace

void add_stated_timing(Model& timing, const Model& stated) {
  Names defined;
  const auto note = [&](const auto&... lists) {
    const auto names = [&](const auto& list) {
      for (const auto& item : list) defined.insert(item.name);
    };
    (names(lists), ...);
  };
  const auto add = [&](auto& to, const auto& from) {
    for (auto item : from) {
      item.origin.statement = -1;
      if (!defined.contains(item.name)) to.push_back(std::move(item));
    }
  };
  note(timing.parameters, timing.balances, timing.functions, timing.variables, timing.events);
  add(timing.parameters, stated.parameters);
  add(timing.balances, stated.balances);
  add(timing.functions, stated.functions);
  add(timing.variables, stated.variables);
  add(timing.events, stated.events);
  defined.clear();
  note(timing.measures);
  add(timing.measures, stated.measures);
  defined.clear();
  for (const Binding& binding : timing.bindings) defined.insert(binding.element);
  for (Binding binding : stated.bindings) {
    binding.origin.statement = -1;
    if (!defined.contains(binding.element)) timing.bindings.push_back(std::move(binding));
  }
}

std::vector<Diagnostic> overridden_timing(const Model& timing, const Model& stated) {
  std::vector<Diagnostic> warnings;
  const auto compare = [&](const auto& own, const auto& theirs) {
    std::map<std::string_view, std::string_view> values;
    for (const auto& item : theirs) values.emplace(item.name, item.value.text);
    for (const auto& item : own) {
      const auto other = values.find(item.name);
      if (other == values.end() || other->second == item.value.text) continue;
      warn(warnings, item.origin.where,
           fmt::format("`{}` is {} here, which overrides {} in the diagram", item.name,
                       item.value.text, other->second));
    }
  };
  compare(timing.parameters, stated.parameters);
  compare(timing.variables, stated.variables);
  compare(timing.events, stated.events);
  return warnings;
}

void erase_drawing(Statechart& chart) {
  for (Statechart::Vertex& vertex : chart.vertices) vertex.box.reset();
  for (Statechart::Lane& lane : chart.lanes) lane.box.reset();
  for (Transition& transition : chart.transitions) {
    transition.bends.clear();
    transition.start = transition.end = transition.label_centre = std::nullopt;
  }
}

void finish(Machine machine, LoadedModel& loaded) {
  check_depth(machine.chart);
  read_times_in_prose(machine);
  add_stated_timing(loaded.model, read_notes(machine));
  Model variables;
  Names seen;
  for (const Definition& parameter : machine.parameters) {
    if (seen.insert(parameter.name).second) variables.parameters.push_back(parameter);
  }
  add_stated_timing(loaded.model, variables);
  add_stated_timing(loaded.model, attributes_in_use(machine));
  loaded.model.chart = std::move(machine.chart);
  loaded.problems = std::move(machine.warnings);
}

}  // namespace sojourn::uml
