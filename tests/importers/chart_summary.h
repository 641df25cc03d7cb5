#pragma once

#include <array>
#include <string>
#include <vector>

#include "importers/formats.h"

// A chart as short texts, for tests to compare.
namespace sojourn::summary {

/// `Outer.Inner`, with the kind in place of a missing name.
inline std::string path(const Statechart& chart, int index) {
  constexpr std::array kKinds = {"state", "final",     "initial",   "choice", "H",
                                 "H*",    "junction",  "fork",      "join",   "entry",
                                 "exit",  "terminate", "flow final"};
  const Statechart::Vertex& vertex = chart.vertices.at(index);
  const int owner = chart.regions.at(vertex.region).owner;
  return (owner == Statechart::kNone ? "" : path(chart, owner) + ".") +
         (vertex.name.empty() ? kKinds.at(static_cast<std::size_t>(vertex.kind)) : vertex.name);
}

inline std::string time(const std::optional<Statechart::Duration>& duration) {
  constexpr std::array kKinds = {"EXP ", "DET ", "GEN "};
  return duration ? kKinds.at(static_cast<std::size_t>(duration->kind)) + duration->value.text : "";
}

inline std::string actions(const std::vector<Action>& list) {
  std::string text;
  for (const Action& action : list) {
    text += text.empty() ? "" : "; ";
    if (action.kind == Action::Kind::Assign) text += action.name + " = " + action.value.text;
    if (action.kind == Action::Kind::Send) text += "^" + action.name;
    if (action.kind == Action::Kind::Opaque) text += "?" + action.name;
  }
  return text;
}

/// Each as `A > B trigger [guard] / effect`.
inline std::vector<std::string> arrows(const LoadedModel& loaded) {
  const Statechart& chart = loaded.model.chart.value();
  std::vector<std::string> all;
  for (const Statechart::Transition& each : chart.transitions) {
    std::string text =
        path(chart, each.source) + (each.is_internal ? " :" : " > " + path(chart, each.target));
    if (!each.trigger.empty()) text += " " + each.trigger;
    if (each.after) text += " after " + each.after->text;
    if (each.duration) text += " " + time(each.duration);
    if (!each.guard.empty() || each.is_else)
      text += " [" + (each.is_else ? "else" : each.guard.text) + "]";
    if (!each.probability.empty()) text += " p " + each.probability.text;
    if (!each.effect.empty()) text += " / " + actions(each.effect);
    all.push_back(text);
  }
  return all;
}

inline std::vector<std::string> arrows(const std::string& text, const std::string& machine = "") {
  return arrows(read_model(text, "d", {{}, machine}));
}

inline const Statechart::Vertex& vertex(const LoadedModel& loaded, const std::string& name) {
  const Statechart& chart = loaded.model.chart.value();
  std::size_t index = 0;
  while (chart.vertices.at(index).name != name) ++index;
  return chart.vertices[index];
}

inline std::string warnings(const LoadedModel& loaded) {
  std::string text;
  for (const Diagnostic& problem : loaded.problems) text += to_string(problem) + "\n";
  return text;
}

inline std::vector<std::string> unsupported(const LoadedModel& loaded) {
  std::vector<std::string> all;
  for (const auto& each : loaded.model.chart.value().unsupported)
    all.push_back(each.element + ": " + each.what);
  return all;
}

}  // namespace sojourn::summary
