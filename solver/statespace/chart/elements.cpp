#include "solver/statespace/chart/elements.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <map>

#include "solver/expression/names.h"
#include "solver/model/resolver.h"
#include "solver/statespace/chart/hierarchy.h"

namespace sojourn::chart {
namespace {

using Kind = Vertex::Kind;

/// In the order of Timing.
constexpr std::array<std::string_view, 4> kKeywords = {"IMM", "EXP", "DET", "GEN"};

/// `[*]` and `[H]` stand for these in a state machine.
bool has_symbol(Kind kind) {
  return kind == Kind::Initial || kind == Kind::Final || kind == Kind::ShallowHistory ||
         kind == Kind::DeepHistory;
}

/// The first by alphabet, which does not depend on the order of the export.
std::string neighbour(const Statechart& chart, int vertex, int Transition::*near,
                      int Transition::*far) {
  std::string first;
  for (const Transition& transition : chart.transitions) {
    const std::string& name = chart.vertices[transition.*far].name;
    if (transition.*near == vertex && !name.empty() && (first.empty() || name < first))
      first = name;
  }
  return first;
}

std::string invented_name(const Statechart& chart, int index) {
  const Kind kind = chart.vertices[index].kind;
  const bool is_activity = chart.kind == Statechart::Kind::Activity;
  if (has_symbol(kind) && !is_activity) return {};
  if (kind == Kind::Initial) return "start";
  if (kind == Kind::Final) return "end";
  std::string what(kind_name(kind));
  if (is_activity && kind == Kind::State) what = "action";
  if (is_activity && kind == Kind::Choice) {
    what = std::ranges::count(chart.transitions, index, &Transition::source) > 1 ? "decision"
                                                                                 : "merge";
  }
  const std::string before = neighbour(chart, index, &Transition::target, &Transition::source);
  if (!before.empty()) return what + " after " + before;
  const std::string after = neighbour(chart, index, &Transition::source, &Transition::target);
  return after.empty() ? what : what + " before " + after;
}

std::string numbered(const std::string& name, std::set<std::string>& taken) {
  std::string free = name;
  for (int count = 2; !taken.insert(free).second; ++count)
    free = fmt::format("{} ({})", name, count);
  return free;
}

void name_vertices(Statechart& chart) {
  std::vector<std::string> names;
  names.reserve(chart.vertices.size());
  for (int index = 0; index < std::ssize(chart.vertices); ++index) {
    const std::string& name = chart.vertices[index].name;
    names.push_back(name.empty() ? invented_name(chart, index) : name);
  }
  // A pseudostate yields its name to a state beside it.
  std::map<int, std::set<std::string>> taken;
  const bool is_activity = chart.kind == Statechart::Kind::Activity;
  for (const bool states : {true, false}) {
    for (std::size_t index = 0; index < names.size(); ++index) {
      Vertex& vertex = chart.vertices[index];
      if ((vertex.kind == Kind::State) != states || names[index].empty()) continue;
      const bool keeps = states && !is_activity && !vertex.name.empty();
      const std::string own = numbered(names[index], taken[vertex.region]);
      if (!keeps) vertex.name = own;
    }
  }
}

}  // namespace

Statechart with_names(Statechart chart) {
  static_cast<void>(Hierarchy(chart));
  name_vertices(chart);
  const std::vector<std::string> names = short_names(chart);
  std::set<std::string> taken;
  for (Transition& transition : chart.transitions) {
    std::string key = fmt::format("{} -> {}", names[transition.source], names[transition.target]);
    if (!transition.trigger.empty()) key += " : " + plain_text(transition.trigger);
    transition.key = numbered(key, taken);
  }
  return chart;
}

std::vector<std::vector<std::string>> paths_of(const Statechart& chart) {
  const Hierarchy tree(chart);
  std::vector<std::vector<std::string>> all(chart.vertices.size());
  for (int index = 0; index < tree.vertices(); ++index) {
    if (tree.vertex(index).name.empty() && !tree.is(index, Kind::Final)) continue;
    std::vector<std::string>& paths = all[index];
    paths.push_back(tree.name(index));
    const auto within = [&](const std::string& outer) {
      if (!outer.empty()) paths.push_back(outer + "." + paths.back());
    };
    int vertex = index;
    for (; tree.parent(vertex) != kNone; vertex = tree.parent(vertex)) {
      // `Outer[*]` has its state's name already.
      if (vertex != index || !tree.vertex(index).name.empty())
        within(tree.vertex(tree.parent(vertex)).name);
    }
    within(chart.regions[tree.region_of(vertex)].name);
  }
  return all;
}

std::vector<std::string> short_names(const Statechart& chart) {
  const Hierarchy tree(chart);
  const std::vector<std::vector<std::string>> all = paths_of(chart);
  std::map<std::string, int> meanings;
  for (const std::vector<std::string>& paths : all) {
    for (const std::string& path : paths) ++meanings[path];
  }
  std::vector<std::string> names;
  for (int index = 0; index < tree.vertices(); ++index) {
    const auto own =
        std::ranges::find_if(all[index], [&](const auto& path) { return meanings[path] == 1; });
    names.push_back(own == all[index].end() ? tree.name(index) : *own);
  }
  return names;
}

std::string_view kind_name(Kind kind) {
  constexpr std::array<std::string_view, 13> kNames = {
      "state", "final state", "initial state", "choice",     "history",   "history",   "junction",
      "fork",  "join",        "entry point",   "exit point", "terminate", "flow final"};
  return kNames.at(static_cast<std::size_t>(kind));
}

std::string plain_text(std::string_view text) {
  std::string plain;
  for (const char c : text) {
    if (static_cast<unsigned char>(c) > ' ') {
      plain += c == '"' ? '\'' : c;
    } else if (!plain.empty() && plain.back() != ' ') {
      plain += ' ';
    }
  }
  if (plain.ends_with(' ')) plain.pop_back();
  return plain;
}

std::string guard_key(const Formula& guard) {
  return "[" + plain_text(guard.text) + "]";
}

std::string action_key(const Action& action) {
  if (action.kind == Action::Kind::Send) return "/ send " + plain_text(action.name);
  if (action.kind == Action::Kind::Opaque) return "/ " + plain_text(action.name);
  return "/ " + plain_text(action.name + " = " + action.value.text);
}

std::string deferral_key(const std::string& state, const std::string& trigger) {
  return state + " defers " + plain_text(trigger);
}

std::string activity_key(const Vertex& state) {
  return state.activity.empty() ? state.name : plain_text(state.activity);
}

Reference split_prefix(const std::string& trigger) {
  const auto* found = std::ranges::find(kKeywords, std::string_view(trigger).substr(0, 3));
  if (found == kKeywords.end() || trigger.size() <= 4 || trigger[3] != '_') return {trigger, {}};
  return {trigger.substr(4), static_cast<Timing>(found - kKeywords.begin())};
}

std::vector<std::string> split_list(const std::string& triggers) {
  std::vector<std::string> list(1);
  int depth = 0;
  for (const char c : triggers) {
    depth += (c == '(' ? 1 : 0) - (c == ')' ? 1 : 0);
    if (c == ',' && depth == 0) {
      list.emplace_back();
    } else if (c != ' ' || !list.back().empty()) {
      list.back() += c;
    }
  }
  for (std::string& each : list) each.resize(each.find_last_not_of(' ') + 1);
  std::erase(list, "");
  if (list.empty()) list.push_back(triggers);
  return list;
}

const Event* event_of(const Model& model, const std::string& trigger) {
  for (const std::string& name : {split_prefix(trigger).name, trigger}) {
    const auto found = std::ranges::find(model.events, name, &Event::name);
    if (found != model.events.end()) return &*found;
  }
  return nullptr;
}

std::vector<std::string> triggers_of(const Model& model, const Transition& transition) {
  if (transition.trigger.empty()) return {};
  if (transition.is_time_event || event_of(model, transition.trigger) != nullptr)
    return {transition.trigger};
  return split_list(transition.trigger);
}

std::string_view keyword_of(Timing timing) {
  return kKeywords.at(static_cast<std::size_t>(timing));
}

Event timed_event(const std::string& name, const Statechart::Duration& duration,
                  const Origin& origin) {
  constexpr std::array kTimings{Timing::Exponential, Timing::Deterministic, Timing::General};
  Event event;
  event.name = name;
  event.timing = kTimings.at(static_cast<std::size_t>(duration.kind));
  event.value = duration.value;
  event.origin = origin;
  return event;
}

bool is_untimed(const Model& model, const Transition& transition) {
  return transition.trigger.empty() && !transition.after && !transition.duration &&
         event_of(model, transition.key) == nullptr;
}

Vocabulary::Vocabulary(const Model& model, const Statechart& named) {
  for (const Definition& parameter : model.parameters) names_.insert(parameter.name);
  for (const Balance& balance : model.balances) names_.insert(balance.name);
  for (const Definition& variable : model.variables) variables_.insert(variable.name);
  names_.insert(variables_.begin(), variables_.end());
  for (const Event& event : model.events) {
    if (event.timing == Timing::Exponential) names_.insert(event.name);
  }
  for (const Function& function : model.functions) functions_.push_back(function.name);
  for (const std::vector<std::string>& paths : paths_of(named))
    names_.insert(paths.begin(), paths.end());
  if (named.kind == Statechart::Kind::Activity) names_.insert({"Running", "Completed"});
}

bool Vocabulary::has_function(const std::string& name) const {
  return std::ranges::any_of(functions_, [&](auto& each) { return same_keyword(each, name); });
}

bool Vocabulary::gather(const Syntax& syntax, std::set<std::string>& unknown) const {
  if (syntax.kind == Syntax::Kind::Name) {
    if (!knows(syntax.name) && !has_function(syntax.name)) unknown.insert(syntax.name);
  } else if (!syntax.name.empty() && !is_builtin(syntax.name) && !has_function(syntax.name)) {
    return false;
  }
  return std::ranges::all_of(syntax.operands,
                             [&](const Syntax& operand) { return gather(operand, unknown); });
}

std::optional<std::set<std::string>> Vocabulary::unknown_in(const Formula& formula) const {
  std::set<std::string> unknown;
  try {
    if (formula.empty() || gather(parse_formula(formula), unknown)) return unknown;
  } catch (const ModelError&) {
    // It is prose, or code in some other language.
  }
  return std::nullopt;
}

bool Vocabulary::can_read(const Formula& formula) const {
  const auto unknown = unknown_in(formula);
  return unknown && unknown->empty();
}

bool Vocabulary::can_read(const Action& action) const {
  if (action.kind != Action::Kind::Assign) return action.kind == Action::Kind::Send;
  return variables_.contains(action.name) && can_read(action.value);
}

std::set<std::string> sent_events(const Statechart& chart) {
  std::set<std::string> sent;
  for_each_action(chart, [&](const Action& action) {
    if (action.kind == Action::Kind::Send) sent.insert(action.name);
  });
  return sent;
}

}  // namespace sojourn::chart
