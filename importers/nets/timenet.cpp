#include "importers/nets/draft.h"
#include "importers/nets/readers.h"
#include "importers/nets/xml_parts.h"

namespace sojourn::nets {
namespace {

Draft::Node timenet_node(XmlElement node) {
  const XmlElement label = node.child("label");
  Draft::Node read{text_of(node, "id"), text_of(label, "text"), node.where(),
                   point_of(node.child("graphics")), point_of(label.child("graphics"))};
  // The file has the label's top left corner.
  if (read.label)
    read.label =
        Point{read.label->x + 3 * static_cast<double>(read.name.size()), read.label->y + 7};
  return read;
}

void add_transition(XmlElement node, Draft::Value kind, Draft& draft) {
  Draft::Transition transition{timenet_node(node), kind};
  transition.rotation = node.child("graphics").number("orientation").value_or(0);
  transition.guard = formula_of(node, "enablingFunction");
  if (kind == Draft::Value::Weight) {
    transition.value = formula_of(node, "weight", "1");
    transition.priority = formula_of(node, "priority");
  } else {
    transition.value =
        formula_of(node, "delay", kind == Draft::Value::Density ? "UNIFORM(0, 1)" : "1");
  }
  const std::string subject = fmt::format("`{}`", transition.name);
  const std::string servers = formula_of(node, "serverType", "ExclusiveServer").text;
  transition.has_endless_servers = servers == "InfiniteServer";
  if (!transition.has_endless_servers && servers != "ExclusiveServer") {
    draft.refuse(node.where(), subject, fmt::format("the server type `{}`", servers));
  }
  const std::string policy = formula_of(node, "preemptionPolicy", "PRD").text;
  transition.resumes = policy == "PRS";
  if (!transition.resumes && policy != "PRD") {
    draft.refuse(node.where(), subject, fmt::format("the preemption policy `{}`", policy));
  }
  draft.transitions.push_back(std::move(transition));
}

void add_arc(XmlElement edge, Draft& draft) {
  Draft::Arc arc{text_of(edge, "fromNode"), text_of(edge, "toNode"), edge.where()};
  if (edge.name() == "inhibit") arc.kind = Draft::Arc::Kind::Inhibitor;
  arc.multiplicity = formula_of(edge.child("inscription"), "text");
  for (const XmlElement handle : edge.children("handle")) {
    if (const std::optional<Point> bend = point_of(handle.child("graphics")))
      arc.bends.push_back(*bend);
  }
  draft.arcs.push_back(std::move(arc));
}

void add_element(XmlElement element, Draft& draft) {
  const std::string_view kind = element.name();
  if (kind == "place") {
    draft.places.push_back({timenet_node(element), formula_of(element, "initialMarking")});
  } else if (kind == "immediateTransition") {
    add_transition(element, Draft::Value::Weight, draft);
  } else if (kind == "exponentialTransition") {
    add_transition(element, Draft::Value::MeanDelay, draft);
  } else if (kind == "deterministicTransition") {
    add_transition(element, Draft::Value::Delay, draft);
  } else if (kind == "generalTransition") {
    add_transition(element, Draft::Value::Density, draft);
  } else if (kind == "arc" || kind == "inhibit") {
    add_arc(element, draft);
  } else if (kind == "definition" || kind == "measure") {
    (kind == "measure" ? draft.measures : draft.parameters)
        .push_back({text_of(element, "name"), formula_of(element, "expression")});
  } else if (kind == "comment") {
    draft.notes.push_back({text_of(element, "commentText"),
                           point_of(element.child("graphics")).value_or(Point{}),
                           {}});
  } else if (kind.ends_with("Transition") || kind.ends_with("Place")) {
    draft.refuse(element.where(), "the net", fmt::format("a `<{}>`", kind));
  } else {
    warn_of_unknown(element, draft.remarks);
  }
}

}  // namespace

bool is_timenet(std::string_view text) {
  const XmlRoot root = xml_root(text);
  return root.name == "net" && root.tag.find("netclass") != std::string_view::npos;
}

LoadedModel read_timenet(const Input& input) {
  const XmlDocument document(input.text, input.file.string());
  const XmlElement net = document.root();
  Draft draft;
  draft.dialect = Dialect::TimeNet;
  const std::string_view kind = net.attribute("netclass");
  if (!same_keyword(kind, "eDSPN")) {
    draft.refuse(net.where(), "the net",
                 kind == "SCPN" ? "coloured tokens (TimeNET's class SCPN)"
                                : fmt::format("TimeNET's class `{}`", kind));
    draft.faults.throw_if_any();
  }
  for (const XmlElement element : net.children()) add_element(element, draft);
  LoadedModel loaded;
  finish(std::move(draft), loaded);
  return loaded;
}

}  // namespace sojourn::nets
