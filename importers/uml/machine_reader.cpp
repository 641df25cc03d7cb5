#include "importers/uml/machine_reader.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "importers/uml/delay.h"
#include "importers/uml/label.h"
#include "importers/uml/wording.h"
#include "solver/expression/names.h"

namespace sojourn::uml {
namespace {

using Shape = Statechart::Vertex::Shape;
/// The key of whichever region a state has first.
constexpr std::string_view kFirstRegion = "\x01";

/// By the kind of a pseudostate, or by type.
constexpr std::array<std::pair<std::string_view, VertexKind>, 23> kKinds = {{
    {"initial", VertexKind::Initial},
    {"final", VertexKind::Final},
    {"flowFinal", VertexKind::FlowFinal},
    {"choice", VertexKind::Choice},
    {"branch", VertexKind::Choice},
    {"junction", VertexKind::Junction},
    {"fork", VertexKind::Fork},
    {"join", VertexKind::Join},
    {"shallowHistory", VertexKind::ShallowHistory},
    {"deepHistory", VertexKind::DeepHistory},
    {"entryPoint", VertexKind::EntryPoint},
    {"exitPoint", VertexKind::ExitPoint},
    {"terminate", VertexKind::Terminate},
    {"FinalState", VertexKind::Final},
    {"InitialNode", VertexKind::Initial},
    {"ActivityFinalNode", VertexKind::Final},
    {"FlowFinalNode", VertexKind::FlowFinal},
    {"DecisionNode", VertexKind::Choice},
    {"MergeNode", VertexKind::Choice},
    {"ForkNode", VertexKind::Fork},
    {"JoinNode", VertexKind::Join},
    {"SynchState", VertexKind::Junction},
    {"StubState", VertexKind::Junction},
}};

bool is_structured(const Element& node) {
  return is_one_of(node.type, {"StructuredActivityNode", "ExpansionRegion", "LoopNode",
                               "ConditionalNode", "SequenceNode"});
}

bool is_partition(const Element& element) {
  return element.type == "ActivityPartition" || element.type == "Partition";
}

/// Nothing for a pseudostate of an unknown kind.
std::optional<VertexKind> kind_of(const Element& element) {
  const bool is_pseudostate = same_keyword(element.type, "Pseudostate");
  std::string_view key = is_pseudostate ? element.value("kind") : element.type;
  if (key.starts_with("pk_")) key.remove_prefix(3);
  if (is_pseudostate && key.empty()) return VertexKind::Initial;
  for (const auto& [name, kind] : kKinds) {
    if (same_keyword(name, key)) return kind;
  }
  if (is_pseudostate) return std::nullopt;
  const bool takes_time = (key.ends_with("State") && key != "ObjectFlowState") ||
                          key.ends_with("Action") || is_machine(element) || is_structured(element);
  return takes_time ? VertexKind::State : VertexKind::Junction;
}

/// Enterprise Architect's XMI 1.1 calls both kinds of diagram an activity model.
bool holds_activity(const Element& machine) {
  if (machine.type != "ActivityModel") return machine.type.starts_with("Activity");
  int lead = 0;
  for (std::vector<const Element*> open{&machine}; !open.empty();) {
    const Element& element = *open.back();
    open.pop_back();
    open.insert(open.end(), element.children.begin(), element.children.end());
    lead += (element.type == "ActionState" ? 1 : 0) - (element.type == "SimpleState" ? 1 : 0);
  }
  return lead > 0;
}

}  // namespace

MachineReader::MachineReader(const Repository& repository, const Membership& membership,
                             const MarteVariables& variables, const Membership::Parts& parts)
    : repository_(repository),
      membership_(membership),
      parts_(parts),
      behaviours_(repository, membership.signals(), machine_),
      marte_(repository, variables, machine_) {}

Machine MachineReader::read() && {
  const Element& root = *parts_.machine;
  Statechart& chart = machine_.chart;
  machine_.id = root.id;
  chart.name = one_line(root.name());
  chart.kind = holds_activity(root) ? Statechart::Kind::Activity : Statechart::Kind::State;
  machine_.owner = one_line(repository_.one(root, "context").name());
  if (machine_.owner.empty() && root.owner != nullptr)
    machine_.owner = one_line(root.owner->name());
  for (const Element* edge : parts_.edges) {
    ends_.insert({&membership_.end_of(*edge, "source"), &membership_.end_of(*edge, "target")});
    ++leaving_[&membership_.end_of(*edge, "source")];
    has_triggers_ =
        has_triggers_ || repository_.one(*edge, "trigger") || !edge->value("trigger").empty();
  }
  try {
    read_contents(root, kNone, {}, 0);
    for (const Element* guest : parts_.guests) read_vertex(*guest, kNone, kFirstRegion, 0);
    if (chart.vertices.empty()) return std::move(machine_);
    for (const Element* partition : partitions_) read_lane(*partition, kNone);
    for (const Element* edge : parts_.edges) read_edge(*edge);
    time_vertices();
    for (const Element* constraint : parts_.constraints) read_constraint(*constraint);
    marte_.read_variables(root);
    read_attributes();
    const Drawing* drawing = best_drawing(machine_, repository_.drawings);
    read_remarks(drawing);
    if (drawing != nullptr) apply_drawing(machine_, *drawing);
    if (repository_.nests_by_drawing && !is_activity()) nest_by_drawing(machine_, empty_regions_);
    tidy_regions(machine_);
  } catch (const ModelError& error) {
    machine_.faults = error.diagnostics();
    machine_.uses.clear();
    return std::move(machine_);
  }
  const auto actions =
      std::ranges::count(chart.vertices, VertexKind::State, &Statechart::Vertex::kind);
  chart.counts = {
      (is_activity() ? static_cast<std::size_t>(actions) : chart.count_states()) - uncounted_,
      parts_.edges.size()};
  return std::move(machine_);
}

/// UML 1.x has no regions: a machine has a top state, and a concurrent state has composite ones.
bool MachineReader::is_region(const Element& element) const {
  if (element.type == "Region" || element.role == "top") return true;
  return element.type == "CompositeState" && element.owner != nullptr &&
         element.owner->value("isConcurrent") == "true";
}

void MachineReader::read_contents(const Element& container, int state, std::string_view region,
                                  int depth) {
  if (depth > 2 * Statechart::kMaxDepth) {
    throw ModelError(repository_.where(container),
                     fmt::format("states are nested more than {} deep", Statechart::kMaxDepth));
  }
  std::vector<const Element*> points;
  for (const Element* child : container.children) {
    const VertexKind kind = kind_of(*child).value_or(VertexKind::Junction);
    if (is_partition(*child)) {
      if (!is_partition(container)) partitions_.push_back(child);
      read_contents(*child, state, region, depth + 1);
    } else if (child->type == "InterruptibleActivityRegion") {
      machine_.refuse(child->name().empty() ? "interruptible region" : std::string(child->name()),
                      "an interruptible region", repository_.where(*child));
      read_contents(*child, state, region, depth + 1);
    } else if (is_region(*child)) {
      const bool acts = child->role != "top" && child->type != "Region" &&
                        (ends_.contains(child) || repository_.one(*child, "entry") ||
                         repository_.one(*child, "exit"));
      if (acts) {
        // It is a state as well, and alone in its region.
        const int index = static_cast<int>(machine_.chart.vertices.size());
        read_vertex(*child, state, child->id, depth + 1);
        machine_.add_initial(machine_.chart.vertices[index].region, index,
                             repository_.where(*child));
        ++uncounted_;
      } else {
        const std::size_t before = machine_.chart.vertices.size();
        read_contents(*child, state, child->id, depth + 1);
        if (machine_.chart.vertices.size() == before) ++empty_regions_[state];
      }
    } else if (kind == VertexKind::EntryPoint || kind == VertexKind::ExitPoint) {
      points.push_back(child);
    } else if (kind == VertexKind::Initial && !ends_.contains(child)) {
      warn(machine_.warnings, repository_.where(*child),
           "an initial state that no transition leaves is left out");
    } else if (is_vertex(*child) || (is_machine(*child) && ends_.contains(child))) {
      read_vertex(*child, state, region, depth + 1);
    }
  }
  for (const Element* point : points) read_vertex(*point, state, kFirstRegion, depth + 1);
}

void MachineReader::read_vertex(const Element& element, int state, std::string_view region,
                                int depth) {
  const SourceLocation where = repository_.where(element);
  const std::string name = one_line(element.name());
  if (is_structured(element) && !ends_.contains(&element)) {
    if (element.type != "StructuredActivityNode") {
      machine_.refuse(name.empty() ? element.type : name,
                      fmt::format("a node of type {}", element.type), where);
    }
    read_contents(element, state, region, depth + 1);
    return;
  }
  VertexKind kind = kind_of(element).value_or(VertexKind::Junction);
  if (!kind_of(element)) {
    machine_.refuse(name.empty() ? "pseudostate" : name,
                    fmt::format("a pseudostate of the kind `{}`", element.value("kind")), where);
  } else if (element.type == "SynchState" || element.type == "StubState") {
    const std::string what = element.type == "SynchState" ? "synch state" : "stub state";
    machine_.refuse(name.empty() ? what : name, "a " + what, where);
  } else if (is_activity() && same_keyword(element.type, "Pseudostate") &&
             kind == VertexKind::Junction) {
    kind = VertexKind::Choice;
  } else if (!is_activity() && kind == VertexKind::FlowFinal) {
    kind = VertexKind::Final;
  }
  const int home = is_activity()            ? machine_.first_region(kNone)
                   : region == kFirstRegion ? machine_.first_region(state)
                                            : machine_.region_of(state, region);
  const int vertex = machine_.add_vertex(element.id, kind, name, home, where);
  elements_.resize(machine_.chart.vertices.size());
  elements_[vertex] = &element;
  if (kind == VertexKind::Join &&
      !is_one_of(behaviours_.text(element, "joinSpec"), {"", "and", "true"})) {
    machine_.refuse(title_of(vertex) + " joinSpec", "a join with a condition of its own", where);
  }
  if (kind != VertexKind::State) return;
  if (is_activity()) {
    read_action(element, vertex);
  } else {
    read_state(element, vertex);
    if (!is_machine(element)) read_contents(element, vertex, {}, depth + 1);
  }
  read_use(element, vertex);
}

void MachineReader::read_state(const Element& element, int state) {
  Statechart::Vertex& vertex = machine_.chart.vertices[state];
  vertex.entry = behaviours_.actions(element, "entry");
  vertex.exit = behaviours_.actions(element, "exit");
  vertex.activity = behaviours_.caption(element, "doActivity");
  for (const std::string_view feature : {"deferrableTrigger", "deferrableEvent"}) {
    for (const Element* trigger : repository_.all(element, feature)) {
      vertex.deferred.push_back(behaviours_.name_of(*trigger));
    }
  }
  for (const auto& [feature, line] : element.values) {
    if (feature != "line") continue;
    auto internal =
        read_state_line(Excerpt{line, vertex.origin.where}.trimmed(), vertex, machine_.warnings);
    if (!internal) continue;
    internal->source = internal->target = state;
    machine_.add_transition({}, std::move(*internal));
  }
}

void MachineReader::read_action(const Element& element, int action) {
  Statechart::Vertex& vertex = machine_.chart.vertices[action];
  const Element& trigger = repository_.one(element, "trigger");
  for (const std::string_view feature : {"behavior", "operation", "signal", "subactivity"}) {
    if (vertex.name.empty()) vertex.name = one_line(repository_.one(element, feature).name());
  }
  if (vertex.name.empty()) vertex.name = behaviours_.name_of(trigger);
  if (vertex.name.empty()) vertex.name = behaviours_.caption(element, "entry");
  if (vertex.name.empty()) vertex.name = one_line(element.value("body"));
  vertex.activity = one_line(repository_.one(element, "behavior").name());
  // Its code counts only if all of it can be read; it is mostly the implementation.
  std::vector<Action> code =
      behaviours_.actions(element, element.value("body").empty() ? "entry" : "body");
  if (std::ranges::all_of(code, [](auto& each) { return each.kind == Action::Kind::Assign; })) {
    vertex.exit = std::move(code);
  } else if (has_effect(code)) {
    warn(machine_.warnings, vertex.origin.where,
         fmt::format("the code of `{}` is not read", vertex.name));
  }
  if (element.type.find("Signal") != std::string::npos) vertex.shape = Shape::SendSignal;
  if (element.type.starts_with("Accept")) vertex.shape = Shape::AcceptEvent;
  if (element.type == "AcceptTimeEventAction" ||
      behaviours_.event_of(trigger).type == "TimeEvent") {
    vertex.shape = Shape::AcceptTime;
    Transition wait;
    wait.origin = vertex.origin;
    if (trigger) behaviours_.read_event(trigger, vertex.name, wait);
    if (!wait.after && !wait.duration) behaviours_.read_trigger_text(vertex.name, wait);
    if (!wait.after) wait.after = delay_in_prose(wait.trigger, vertex.origin.where);
    vertex.duration = wait.duration;
    if (wait.after) vertex.duration = {Statechart::Duration::Kind::Deterministic, *wait.after};
  }
  if (repository_.one(element, "handler")) {
    machine_.refuse(title_of(action) + " handler", "an exception handler", vertex.origin.where);
  }
  if (!is_structured(element)) return;
  for (std::vector<const Element*> open{&element}; !open.empty();) {
    const Element& inner = *open.back();
    open.pop_back();
    open.insert(open.end(), inner.children.begin(), inner.children.end());
    if (&inner == &element || !is_vertex(inner)) continue;
    stand_ins_[&inner] = action;
    warn(machine_.warnings, vertex.origin.where,
         fmt::format("`{}` is one action with one time; the nodes inside it are not read",
                     title_of(action)));
  }
}

int MachineReader::point_of(Machine::Use& use, const std::string& id, VertexKind kind,
                            const Element& drawn) {
  const auto [found, is_new] = use.points.emplace(id, kNone);
  if (is_new) {
    found->second = machine_.add_vertex(
        drawn.id, kind, is_made_up(drawn.name(), {drawn.type}) ? "" : drawn.name(),
        machine_.first_region(use.vertex), repository_.where(drawn));
  }
  return stand_ins_[&drawn] = found->second;
}

void MachineReader::read_use(const Element& element, int vertex) {
  const Element* used = is_machine(element) ? &element : nullptr;
  for (const std::string_view feature : {"submachine", "behavior", "subactivity"}) {
    if (used == nullptr && repository_.one(element, feature))
      used = &repository_.one(element, feature);
  }
  if (used == nullptr && !element.value("submachine").empty()) {
    machine_.refuse(title_of(vertex), "a submachine that is not in this file",
                    repository_.where(element));
  }
  // Visual Paradigm wraps the machine in another.
  if (used != nullptr && !repository_.one(*used, "region") &&
      repository_.one(*used, "ownedBehavior").type == "StateMachine") {
    used = &repository_.one(*used, "ownedBehavior");
  }
  Machine::Use use{vertex, used == nullptr ? "" : used->id};
  for (const Element* reference : element.children) {
    if (reference->type != "ConnectionPointReference") continue;
    const Element& exit = repository_.one(*reference, "exit");
    const Element& point = exit ? exit : repository_.one(*reference, "entry");
    if (!point && ends_.contains(reference)) {
      machine_.refuse(title_of(vertex) + " connection",
                      "a connection point that refers to no entry or exit point",
                      repository_.where(*reference));
    }
    point_of(use, point ? point.id : reference->id,
             exit ? VertexKind::ExitPoint : VertexKind::EntryPoint, *reference);
  }
  if (used != nullptr) machine_.uses.push_back(std::move(use));
}

void MachineReader::read_lane(const Element& partition, int outer) {
  Statechart& chart = machine_.chart;
  const Element& resource = repository_.one(partition, "represents");
  Formula servers = marte_.servers(partition);
  if (servers.empty()) servers = marte_.servers(resource);
  // The parts of a pool of servers share it.
  int lane = outer;
  if (outer == kNone || !servers.empty() || chart.lanes[outer].servers.empty()) {
    lane = static_cast<int>(chart.lanes.size());
    chart.lanes.push_back({one_line(partition.name().empty() ? resource.name() : partition.name()),
                           servers,
                           std::nullopt,
                           {repository_.where(partition)}});
    machine_.lane_ids.push_back(partition.id);
  }
  std::vector<const Element*> members(partition.children.begin(), partition.children.end());
  for (const std::string_view feature : {"node", "containedNode", "contents"}) {
    std::ranges::copy(repository_.all(partition, feature), std::back_inserter(members));
  }
  for (const Element* element : elements_) {
    if (element != nullptr &&
        element->value("inPartition").find(partition.id) != std::string::npos &&
        std::ranges::count(repository_.all(*element, "inPartition"), &partition) > 0) {
      members.push_back(element);
    }
  }
  for (const Element* member : members) {
    if (const int vertex = machine_.find(member->id); vertex != kNone)
      chart.vertices[vertex].lane = lane;
  }
  for (const Element* inner : partition.children) {
    if (is_partition(*inner)) read_lane(*inner, lane);
  }
}

void MachineReader::read_remarks(const Drawing* drawing) {
  const auto add = [&](const Element& comment, bool is_shown) {
    std::string text =
        note_text(comment.value("body").empty() ? comment.name() : comment.value("body"));
    machine_.remarks.push_back({text, repository_.where(comment)});
    if (!is_shown || text.empty()) return;
    const int vertex = machine_.find(repository_.one(comment, "annotatedElement").id);
    machine_.chart.comments.push_back({std::move(text), vertex, std::nullopt});
    machine_.comment_ids.push_back(comment.id);
  };
  const auto is_on = [](const Element* comment, const Drawing& page) {
    return page.contains(comment->id);
  };
  for (const Element* comment : parts_.comments)
    add(*comment, drawing == nullptr || is_on(comment, *drawing));
  for (const Element* comment : membership_.free_comments()) {
    const bool is_here = drawing != nullptr && is_on(comment, *drawing);
    if (is_here || !membership_.is_drawn(*comment)) add(*comment, is_here);
  }
  std::vector<const Element*> described = parts_.edges;
  described.push_back(parts_.machine);
  described.insert(described.end(), elements_.begin(), elements_.end());
  for (const Element* element : described) {
    if (element == nullptr || element->tag("documentation").empty()) continue;
    machine_.remarks.push_back(
        {note_text(element->tag("documentation")), repository_.where(*element)});
  }
}

void MachineReader::read_attributes() {
  const Element& root = *parts_.machine;
  for (const Element* owner :
       {&root, &repository_.one(root, "context"), static_cast<const Element*>(root.owner)}) {
    if (owner == nullptr) continue;
    for (const Element* attribute : owner->children) {
      if (attribute->type != "Property" && attribute->type != "Attribute") continue;
      std::string value = behaviours_.text(*attribute, "defaultValue");
      if (value.empty()) value = behaviours_.text(*attribute, "initialValue");
      const SourceLocation where = repository_.where(*attribute);
      machine_.attributes.push_back({one_line(attribute->name()), Formula(value, where), {where}});
    }
  }
}

std::vector<Machine> read_machines(const Repository& repository) {
  const Membership membership(repository);
  const MarteVariables variables(repository);
  std::vector<Machine> machines;
  for (const Membership::Parts& parts : membership.machines()) {
    machines.push_back(MachineReader(repository, membership, variables, parts).read());
  }
  return machines;
}

}  // namespace sojourn::uml
