#include <fmt/core.h>

#include <algorithm>

#include "importers/uml/label.h"
#include "importers/uml/machine_reader.h"
#include "importers/uml/wording.h"
#include "solver/expression/names.h"

namespace sojourn::uml {
namespace {

using Duration = Statechart::Duration;

bool looks_like_label(std::string_view name) {
  return has_timing_prefix(name) || name.find_first_of("[/") != std::string_view::npos ||
         name.starts_with("after") || name.starts_with("when(") || name.starts_with("tm(");
}

}  // namespace

std::string MachineReader::title_of(int vertex) const {
  const std::string& name = machine_.chart.vertices[vertex].name;
  return name.empty() ? "(unnamed)" : name;
}

int MachineReader::vertex_of(const Element& end) {
  if (const auto found = stand_ins_.find(&end); found != stand_ins_.end()) return found->second;
  if (const int vertex = machine_.find(end.id); vertex != kNone) return vertex;
  // Enterprise Architect joins a transition straight to a submachine's own point.
  const bool is_exit = end.value("kind") == "exitPoint";
  if (!is_exit && end.value("kind") != "entryPoint") return kNone;
  const Element* home = end.owner;
  while (home != nullptr && !is_machine(*home)) home = home->owner;
  const auto uses_it = [&](const Machine::Use& use) {
    return home != nullptr && use.machine == home->id;
  };
  if (std::ranges::count_if(machine_.uses, uses_it) != 1) return kNone;
  return point_of(*std::ranges::find_if(machine_.uses, uses_it), end.id,
                  is_exit ? VertexKind::ExitPoint : VertexKind::EntryPoint, end);
}

/// Tools draw a name where the label would be, and many people type the label there.
void MachineReader::read_name(const Element& edge, Transition& transition) {
  const std::string name = one_line(edge.name());
  const Statechart::Vertex& source = machine_.chart.vertices[transition.source];
  const bool leaves_state = !is_activity() && source.kind == VertexKind::State;
  const bool is_branch = source.kind == VertexKind::Choice || source.kind == VertexKind::Junction;
  if (is_made_up(name, {edge.type, "T", "Tr", "Trans", "Transition", "Flow", "Edge", "anon"}))
    return;
  if (looks_like_label(name)) {
    behaviours_.read_label_text(name, transition);
  } else if (is_branch && edge.type != "ObjectFlow") {
    if (leaving_[&membership_.end_of(edge, "source")] > 1)
      read_guard({name, transition.origin.where}, transition);
  } else if (leaves_state && !has_triggers_) {
    behaviours_.read_trigger_text(name, transition);
    warn(machine_.warnings, transition.origin.where,
         "no transition has a trigger, so their names are taken as their triggers");
  } else if (leaves_state) {
    warn(machine_.warnings, transition.origin.where,
         fmt::format("`{}` is only the name of a transition; it has no trigger, and is taken as "
                     "soon as `{}` is complete",
                     name, title_of(transition.source)));
  }
}

void MachineReader::read_flow(const Element& edge, const std::string& title) {
  const SourceLocation where = repository_.where(edge);
  // Eclipse writes a weight without a value, which reads as 0, where the user gave none.
  const std::string weight = behaviours_.text(edge, "weight");
  if (!is_one_of(weight, {"", "0", "1"})) {
    machine_.refuse(title + " weight", fmt::format("an edge with the weight {}", weight), where);
  }
  if (edge.type.find("Interrupt") != std::string::npos) {
    machine_.refuse(title + " interrupt", "an interrupting edge", where);
  }
}

void MachineReader::time_transition(const Element& annotated, const std::string& title,
                                    Transition& transition) {
  if (annotated.tags.empty()) return;
  std::optional<Duration> duration = marte_.demand(annotated, title);
  const bool starts_activity =
      is_activity() && machine_.chart.vertices[transition.source].kind == VertexKind::Initial;
  if (const auto workload = marte_.workload(annotated, title); workload && starts_activity) {
    machine_.chart.vertices[transition.source].duration = workload->gap;
    machine_.chart.vertices[transition.source].population = workload->population;
  } else if (workload && workload->population.empty() && !duration) {
    duration = workload->gap;
  } else if (workload) {
    machine_.refuse(title + " pattern",
                    "a closed workload, or one beside a demand, on a transition",
                    transition.origin.where);
  }
  if (duration && (transition.duration || transition.after)) {
    machine_.refuse(title + " demand", "a second time on one transition", transition.origin.where);
  } else if (duration) {
    transition.duration = duration;
  }
  if (const Formula probability = marte_.probability(annotated); !probability.empty()) {
    transition.probability = probability;
  }
}

void MachineReader::read_edge(const Element& edge) {
  const Element& from = membership_.end_of(edge, "source");
  const Element& to = membership_.end_of(edge, "target");
  Transition transition;
  transition.origin.where = repository_.where(edge);
  transition.is_internal =
      same_keyword(edge.value("kind"), "internal") || edge.role == "internalTransition";
  transition.source = vertex_of(from);
  transition.target = transition.is_internal && !to ? transition.source : vertex_of(to);
  if (transition.source == kNone || transition.target == kNone) {
    const auto name = [](const Element& end) { return end.name().empty() ? "?" : end.name(); };
    machine_.refuse(fmt::format("{} to {}", name(from), name(to)),
                    from && to ? "a transition into or out of another diagram"
                               : "a transition that lacks an end",
                    transition.origin.where);
    return;
  }
  const bool is_hidden = transition.source == transition.target &&
                         (&from != &to || is_activity()) && stand_ins_.contains(&from) &&
                         stand_ins_.contains(&to);
  if (is_hidden) return;
  const std::string title =
      fmt::format("{} to {}", title_of(transition.source), title_of(transition.target));
  transition.is_internal = transition.is_internal && transition.source == transition.target;
  transition.is_local = same_keyword(edge.value("kind"), "local") &&
                        is_inside(machine_.chart, transition.target, transition.source);
  std::string guard = behaviours_.text(edge, "guard");
  if (guard.empty()) guard = behaviours_.text(edge, "preCondition");
  if (guard.starts_with('[') && guard.ends_with(']')) guard = guard.substr(1, guard.size() - 2);
  read_guard(Excerpt{guard, transition.origin.where}.trimmed(), transition);
  transition.effect = behaviours_.actions(edge, "effect");
  if (is_activity()) read_flow(edge, title);

  // Each trigger makes a transition of its own.
  std::vector<Transition> copies;
  for (const Element* trigger : repository_.all(edge, "trigger")) {
    Transition& copy = copies.emplace_back(transition);
    behaviours_.read_event(*trigger, title, copy);
    const Element& event = behaviours_.event_of(*trigger);
    time_transition(*trigger, title, copy);
    if (&event != trigger) time_transition(event, title, copy);
    time_transition(repository_.one(event, "signal"), title, copy);
  }
  if (copies.empty() && !edge.value("trigger").empty()) {
    for (const std::string_view text : split_outside(edge.value("trigger"), ',')) {
      behaviours_.read_trigger_text(text, copies.emplace_back(transition));
    }
  }
  if (copies.empty()) {
    const std::string_view label = edge.value("label");
    const bool is_bare = guard.empty() && transition.effect.empty();
    if (is_activity() && !label.empty() && !looks_like_label(label)) {
      transition.label = one_line(label);
      if (machine_.chart.vertices[transition.source].kind == VertexKind::Choice) {
        read_guard({transition.label, transition.origin.where}, transition);
      }
    } else if (!label.empty()) {
      behaviours_.read_label_text(label, transition);
    } else if (is_bare || (!is_activity() &&
                           machine_.chart.vertices[transition.source].kind == VertexKind::State)) {
      const std::vector<Action> effect = transition.effect;
      read_name(edge, transition);
      if (transition.effect.empty()) transition.effect = effect;
      if (!is_bare) transition.label.clear();
    }
    copies.push_back(std::move(transition));
  }
  for (Transition& copy : copies) {
    time_transition(edge, title, copy);
    time_transition(repository_.one(edge, "effect"), title, copy);
    machine_.add_transition(edge.id, std::move(copy));
  }
}

void MachineReader::time_vertices() {
  Statechart& chart = machine_.chart;
  const auto initial =
      std::ranges::find(chart.vertices, VertexKind::Initial, &Statechart::Vertex::kind);
  const auto read_workload = [&](const Element& element, Statechart::Vertex* start,
                                 const std::string& title) {
    const std::optional<MarteReader::Workload> workload = marte_.workload(element, title);
    if (workload && is_activity() && start != nullptr) {
      start->duration = workload->gap;
      start->population = workload->population;
    } else if (workload) {
      machine_.refuse(title + " pattern",
                      "a workload that is on no transition, trigger or start of an activity",
                      repository_.where(element));
    }
  };
  Statechart::Vertex* const first = initial == chart.vertices.end() ? nullptr : &*initial;
  read_workload(*parts_.machine, first, chart.name);
  for (int v = 0; v < std::ssize(elements_); ++v) {
    if (elements_[v] == nullptr) continue;
    const Element& element = *elements_[v];
    Statechart::Vertex& vertex = chart.vertices[v];
    const std::string title = title_of(v);
    for (const std::string_view feature : {"entry", "exit"}) {
      if (!marte_.demand(repository_.one(element, feature), title)) continue;
      machine_.refuse(fmt::format("{} {}", title, feature),
                      "an entry or exit action that takes time", vertex.origin.where);
    }
    for (const Element* annotated : {&repository_.one(element, "doActivity"), &element}) {
      const std::optional<Duration> duration = marte_.demand(*annotated, title);
      if (duration && vertex.kind == VertexKind::State) {
        vertex.duration = duration;
      } else if (duration) {
        machine_.refuse(title + " demand", "a time on a node that is no state or action",
                        vertex.origin.where);
      }
    }
    if (element.tags.empty()) continue;
    read_workload(element, vertex.kind == VertexKind::Initial ? &vertex : first, title);
    // MARTE may put the probability of a branch on its first step.
    const Formula probability = marte_.probability(element);
    bool is_in_loop = false;
    for (Transition& edge : chart.transitions) {
      if (edge.target != v || chart.vertices[edge.source].kind != VertexKind::Choice) continue;
      if (edge.probability.empty()) edge.probability = probability;
      is_in_loop =
          is_in_loop || std::ranges::any_of(chart.transitions, [&](const Transition& each) {
            return each.source == v && each.target == edge.source;
          });
    }
    const Formula count = marte_.repetitions(element);
    if (count.empty() || !vertex.duration) continue;
    if (is_in_loop) {
      warn(machine_.warnings, vertex.origin.where,
           fmt::format("`rep` of `{}` is taken to describe the loop that is drawn around it",
                       title));
    } else if (vertex.duration->kind == Duration::Kind::General) {
      machine_.refuse(title + " rep", "repetitions of a time with a general distribution",
                      vertex.origin.where);
    } else {
      const char* sign = vertex.duration->kind == Duration::Kind::Exponential ? "/" : "*";
      vertex.duration->value =
          wrap("(", vertex.duration->value, fmt::format(") {} ({})", sign, count.text));
      warn(
          machine_.warnings, vertex.origin.where,
          fmt::format("the repetitions of `{}` are taken as one step, `rep` times as long", title));
    }
  }
}

void MachineReader::read_constraint(const Element& constraint) {
  const SourceLocation where = repository_.where(constraint);
  const std::vector<const Element*> subjects = repository_.all(constraint, "constrainedElement");
  const int vertex = subjects.size() == 1 ? machine_.find(subjects.front()->id) : kNone;
  const Element& interval = repository_.one(constraint, "specification");
  const std::optional<Duration> duration =
      marte_.between(behaviours_.text(interval, "min"), behaviours_.text(interval, "max"), where);
  if (duration && vertex != kNone && machine_.chart.vertices[vertex].kind == VertexKind::State) {
    if (!machine_.chart.vertices[vertex].duration)
      machine_.chart.vertices[vertex].duration = duration;
  } else {
    warn(machine_.warnings, where,
         "a duration constraint is not read: it needs bounds, and one state or action to hold for");
  }
}

}  // namespace sojourn::uml
