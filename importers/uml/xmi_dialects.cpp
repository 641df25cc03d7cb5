#include <algorithm>
#include <array>
#include <map>

#include "importers/uml/wording.h"
#include "importers/uml/xmi.h"

namespace sojourn::uml {
namespace {

using namespace std::string_view_literals;
using Pair = std::pair<std::string_view, std::string_view>;

template <std::size_t Size>
std::string_view look_up(const std::array<Pair, Size>& table, std::string_view key) {
  const auto* found = std::ranges::find(table, key, &Pair::first);
  return found == table.end() ? ""sv : found->second;
}

std::string exporter_of(const XmlElement& root) {
  const XmlElement documentation = root.child("Documentation");
  return std::string(documentation.attribute("exporter")) + documentation.child("exporter").text() +
         std::string(root.child("Extension").attribute("extender")) +
         root.child("XMI.header").child("XMI.documentation").child("XMI.exporter").text();
}

// Enterprise Architect

constexpr std::array<Pair, 12> kNodeTypes = {{
    {"3", "initial"},
    {"4", "final"},
    {"5", "shallowHistory"},
    {"10", "junction"},
    {"11", "choice"},
    {"12", "terminate"},
    {"13", "entryPoint"},
    {"14", "exitPoint"},
    {"15", "deepHistory"},
    {"100", "initial"},
    {"101", "final"},
    {"102", "flowFinal"},
}};

/// XMI 2.1 keeps in its extension what XMI 1.x keeps in tagged values.
void read_extension_entry(const XmlElement& entry, Repository& repository) {
  Element* element = repository.find(xmi_attribute(entry, "idref"));
  if (element == nullptr) return;
  for (const XmlElement& tag : entry.child("tags").children("tag")) {
    const std::string_view value = tag.attribute("value");
    element->tags.emplace_back(tag.attribute("name"), value.substr(0, value.find("#NOTES#")));
  }
  for (const auto& [name, value] : entry.child("extendedProperties").attributes()) {
    if (name.starts_with("privatedata")) element->tags.emplace_back(name, value);
  }
  element->tags.emplace_back("documentation", entry.child("properties").attribute("documentation"));
  element->tags.emplace_back("documentation", entry.child("documentation").attribute("value"));
}

void adapt_transition(Element& transition, const Repository& repository) {
  // Every transition says "local", whatever the user chose.
  if (transition.value("kind") == "local") transition.set("kind", {});
  constexpr std::array<Pair, 3> kPrivate = {
      {{"privatedata1", "trigger"}, {"privatedata2", "guard"}, {"privatedata3", "effect"}}};
  for (const auto& [tag, feature] : kPrivate) {
    const std::string_view text = transition.tag(tag);
    if (!text.empty() && !repository.one(transition, feature)) transition.set(feature, text);
  }
}

void adapt_enterprise_architect(const XmlElement& root, Repository& repository) {
  const XmlElement extension = root.child("Extension");
  for (const std::string_view list : {"elements"sv, "connectors"sv}) {
    for (const XmlElement& entry : extension.child(list).children()) {
      read_extension_entry(entry, repository);
    }
  }
  std::map<std::string, std::string> code;  // By the name of a state's operation and the state.
  for (const XmlElement& behaviour : extension.child("elements").descendants("behaviour")) {
    const XmlElement operation = behaviour.parent();
    const XmlElement state = operation.parent().parent();
    code[std::string(operation.attribute("name")).append(xmi_attribute(state, "idref"))] =
        behaviour.attribute("value");
  }
  for (Element& element : repository.elements) {
    if (element.type == "Transition") adapt_transition(element, repository);
    if (element.role == "ownedOperation" && element.owner->owner != nullptr) {
      element.set("body", code[std::string(element.name()) + element.owner->owner->id]);
    }
    if (element.type == "Comment" && element.value("body").empty()) {
      element.set("body", element.tag("documentation"));
    }
    if (!is_vertex(element)) continue;
    const std::string_view sort = element.tag("ea_stype");
    if (sort == "StateNode" && !look_up(kNodeTypes, element.tag("ea_ntype")).empty()) {
      element.type = "Pseudostate";
      element.set("kind", look_up(kNodeTypes, element.tag("ea_ntype")));
    } else if (sort == "StateNode" && element.tag("ea_ntype") == "6") {
      element.type = "SynchState";
    } else if (sort == "Decision" || sort == "MergeNode" || sort == "Synchronization") {
      element.type = "Pseudostate";
      element.set("kind", sort == "Synchronization" ? "fork" : "choice");
    }
    // XMI 1.1 lists all states side by side.
    Element* owner = repository.find(element.tag("owner"));
    if (owner != nullptr && is_vertex(*owner) && owner->tag("ea_stype") == "State") {
      Repository::move(element, *owner, "subvertex");
    }
  }
}

// Visual Paradigm

void adapt_visual_paradigm(const XmlElement& root, Repository& repository) {
  constexpr std::array<Pair, 4> kMarks = {{{"terminate", "terminate"},
                                           {"flowFinalNode", "flowFinal"},
                                           {"decisionNode", "choice"},
                                           {"mergeNode", "choice"}}};
  for (Element& element : repository.elements) {
    const std::string_view kind = look_up(kMarks, element.role);
    if (!kind.empty() && element.owner != nullptr) element.owner->set("kind", kind);
  }
  // What lies directly on a diagram belongs to its package, so the diagram is the machine.
  for (const XmlElement& diagram : root.children("Diagram")) {
    const std::string_view type = diagram.attribute("diagramType");
    if (type != "StateDiagram" && type != "ActivityDiagram") continue;
    Element& machine = repository.add(nullptr, type == "StateDiagram" ? "StateMachine" : "Activity",
                                      {}, {}, diagram.where().line);
    machine.set("name", diagram.attribute("name"));
    std::vector<Element*> loose;
    for (const XmlElement& figure : diagram.descendants("DiagramElement")) {
      Element* subject = repository.find(figure.attribute("subject"));
      if (subject == nullptr || !(is_vertex(*subject) || subject->type == "ActivityPartition"))
        continue;
      const Element* around = subject->owner;
      while (around != nullptr && !is_vertex(*around) && !is_machine(*around))
        around = around->owner;
      if (around == nullptr) loose.push_back(subject);
    }
    std::ranges::sort(loose, {}, &Element::line);
    for (Element* subject : loose) Repository::move(*subject, machine, "subvertex");
  }
  repository.nests_by_drawing = true;
}

// Umbrello, whose states exist only as widgets of its diagrams

constexpr std::array<Pair, 8> kStateTypes = {{
    {"0", "initial"},
    {"2", "final"},
    {"3", "fork"},
    {"4", "join"},
    {"5", "junction"},
    {"6", "deepHistory"},
    {"7", "shallowHistory"},
    {"8", "choice"},
}};
constexpr std::array<Pair, 6> kActivityTypes = {{
    {"0", "InitialNode"},
    {"1", "OpaqueAction"},
    {"2", "ActivityFinalNode"},
    {"3", "FlowFinalNode"},
    {"4", "DecisionNode"},
    {"5", "CallBehaviorAction"},
}};

std::optional<Statechart::Box> widget_box(const XmlElement& widget) {
  return box_of({widget.number("x").value_or(0), widget.number("y").value_or(0),
                 widget.number("width").value_or(0), widget.number("height").value_or(0)});
}

void read_widget(const XmlElement& widget, Element& element) {
  const std::string_view tag = widget.name();
  if (tag == "statewidget") {
    const std::string_view kind = look_up(kStateTypes, widget.attribute("statetype"));
    element.type = kind.empty() ? "State" : "Pseudostate";
    element.set("kind", kind);
    if (kind.empty()) element.set("name", widget.attribute("statename"));
    element.set("submachine",
                widget.attribute("statetype") == "9" ? widget.attribute("diagramlinkid") : "");
    for (const XmlElement& line : widget.descendants("Activity")) {
      element.values.emplace_back("line", line.attribute("name"));
    }
  } else if (tag == "activitywidget") {
    const std::string_view type = look_up(kActivityTypes, widget.attribute("activitytype"));
    element.type = type.empty() ? "OpaqueAction" : type;
    if (element.type.ends_with("Action")) element.set("name", widget.attribute("activityname"));
  } else if (tag == "signalwidget") {
    const std::string_view type = widget.attribute("signaltype");
    element.type = type == "0" ? "SendSignalAction"
                               : (type == "1" ? "AcceptEventAction" : "AcceptTimeEventAction");
    element.set("name", widget.attribute("signalname"));
  } else if (tag == "objectnodewidget") {
    element.type = "ObjectNode";
    element.set("name", widget.attribute("objectnodename"));
  } else if (tag == "forkjoin") {
    element.type = "ForkNode";
  } else if (tag == "notewidget") {
    element.type = "Comment";
    element.set("body", widget.attribute("text"));
  }
  element.tags.emplace_back("documentation", widget.attribute("documentation"));
}

void read_association(const XmlElement& association, Element& edge, Figure& figure) {
  edge.set("source", association.attribute("widgetaid"));
  edge.set("target", association.attribute("widgetbid"));
  const XmlElement text = association.child("floatingtext");
  edge.set("label", text.attribute("text"));
  if (const auto box = widget_box(text); box && text) {
    figure.label = {box->x + box->width / 2, box->y + box->height / 2};
  }
  const XmlElement path = association.child("linepath");
  std::vector<double> numbers;
  const auto add = [&](const XmlElement& point, std::string_view x, std::string_view y) {
    numbers.insert(numbers.end(), {point.number(x).value_or(0), point.number(y).value_or(0)});
  };
  add(path.child("startpoint"), "startx", "starty");
  for (const XmlElement& point : path.children("point")) add(point, "x", "y");
  add(path.child("endpoint"), "endx", "endy");
  if (path) figure.line = points_of(numbers);
}

void adapt_umbrello(const XmlElement& root, Repository& repository) {
  for (const XmlElement& diagram : root.descendants("diagram")) {
    const XmlElement widgets = diagram.child("widgets");
    if (!widgets.child("statewidget") && !widgets.child("activitywidget")) continue;
    Element& machine =
        repository.add(nullptr, widgets.child("statewidget") ? "StateMachine" : "Activity", {},
                       xmi_attribute(diagram, "id"), diagram.where().line);
    machine.set("name", diagram.attribute("name"));
    machine.tags.emplace_back("documentation", diagram.attribute("documentation"));
    Drawing& drawing = repository.drawings.emplace_back();
    const auto add = [&](const XmlElement& widget, Element* owner,
                         std::string_view type) -> Element& {
      return repository.add(owner, type, {}, xmi_attribute(widget, "id"), widget.where().line);
    };
    for (const XmlElement& widget : widgets.children()) {
      if (widget.name() == "pinwidget") continue;
      Element& element = add(widget, &machine, {});
      read_widget(widget, element);
      drawing[element.id].box = widget_box(widget);
    }
    for (const XmlElement& pin : widgets.children("pinwidget")) {
      add(pin, repository.find(pin.attribute("widgetaid")), "Pin");
    }
    for (const XmlElement& association : diagram.child("associations").children("assocwidget")) {
      // The others tie a note to what it is about.
      if (!is_one_of(association.attribute("type"), {"514", "515"})) continue;
      Element& edge = repository.add(&machine, "Transition", {}, {}, association.where().line);
      read_association(association, edge, drawing[edge.id]);
    }
  }
  repository.nests_by_drawing = true;
}

}  // namespace

void adapt_dialect(const XmlElement& root, Repository& repository) {
  const std::string exporter = exporter_of(root);
  const auto is = [&](std::string_view tool) { return exporter.find(tool) != std::string::npos; };
  if (is("Enterprise Architect")) adapt_enterprise_architect(root, repository);
  if (is("Visual Paradigm")) adapt_visual_paradigm(root, repository);
  if (is("umbrello")) adapt_umbrello(root, repository);
}

}  // namespace sojourn::uml
