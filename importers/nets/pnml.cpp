#include <algorithm>
#include <map>

#include "importers/native/reader.h"
#include "importers/nets/pnml_draft.h"
#include "importers/nets/readers.h"
#include "importers/nets/writers.h"
#include "importers/nets/xml_parts.h"

namespace sojourn::nets {
namespace {

bool same_node(const Draft::Node& a, const Draft::Node& b) {
  return a.id == b.id && a.name == b.name && a.centre == b.centre;
}

bool same_place(const Draft::Place& a, const Draft::Place& b) {
  return same_node(a, b) && a.tokens == b.tokens && a.capacity == b.capacity;
}

bool same_link(const Draft::Arc& a, const Draft::Arc& b) {
  return a.from == b.from && a.to == b.to && a.kind == b.kind && a.multiplicity == b.multiplicity;
}

bool same_arc(const Draft::Arc& a, const Draft::Arc& b) {
  return same_link(a, b) && a.bends == b.bends;
}

template <typename Node>
std::map<std::string, std::size_t> indices_by_id(const std::vector<Node>& nodes) {
  std::map<std::string, std::size_t> indices;
  for (std::size_t i = 0; i < nodes.size(); ++i) indices.emplace(nodes[i].id, i);
  return indices;
}

/// Another tool has changed the net since `own` was written as `written`. What it left alone gets
/// its formulas back.
void merge(Draft draft, const Draft& written, Model own, LoadedModel& loaded) {
  const auto places = indices_by_id(written.places);
  const auto events = indices_by_id(written.transitions);
  for (Draft::Transition& transition : draft.transitions) {
    if (!events.contains(transition.id)) continue;
    transition.kind = Draft::Value::Rate;
    transition.value = Formula("1", transition.where);
  }
  finish(draft, loaded);
  Model& net = loaded.model;
  for (std::size_t i = 0; i < draft.places.size(); ++i) {
    const auto old = places.find(draft.places[i].id);
    if (old != places.end() && written.places[old->second].tokens == draft.places[i].tokens) {
      net.places[i].tokens = own.places[old->second].tokens;
    }
  }
  for (std::size_t i = 0; i < draft.transitions.size(); ++i) {
    const auto old = events.find(draft.transitions[i].id);
    if (old == events.end()) continue;
    Event event = own.events[old->second];
    event.name = net.events[i].name;
    event.placement = net.events[i].placement;
    net.events[i] = std::move(event);
  }
  const bool arcs_match = written.arcs.size() == own.arcs.size();
  auto arc = net.arcs.begin();
  for (const Draft::Arc& read : draft.arcs) {
    const auto old = std::ranges::find_if(
        written.arcs, [&](const Draft::Arc& each) { return same_link(each, read); });
    if (arcs_match && old != written.arcs.end()) {
      arc->multiplicity =
          own.arcs[static_cast<std::size_t>(old - written.arcs.begin())].multiplicity;
    }
    arc += read.kind == Draft::Arc::Kind::Test ? 2 : 1;
  }
  own.places = std::move(net.places);
  own.events = std::move(net.events);
  own.arcs = std::move(net.arcs);
  own.source = {};
  net = std::move(own);
}

/// Our own part holds the whole model as text, and the standard part is its image.
void restore(Draft draft, XmlElement text, const std::string& file, LoadedModel& loaded) {
  const std::string source = text.text() + "\n";
  // Blank lines before it make faults point into this file.
  const auto lines = static_cast<std::size_t>(std::max(0, text.where().line));
  Model own = native::read_document(std::string(lines, '\n') + source, file).model;
  own.source.text = source;
  if (own.diagram) throw ModelError(text.where(), "a net has no DIAGRAM");
  const XmlDocument image(write_pnml(own).text, file);
  const Draft written = draft_of_pnml(image.root().child("net"));
  if (std::ranges::equal(draft.places, written.places, same_place) &&
      std::ranges::equal(draft.transitions, written.transitions, same_node) &&
      std::ranges::equal(draft.arcs, written.arcs, same_arc)) {
    draft.faults.throw_if_any();
    loaded.model = std::move(own);
    return;
  }
  draft.remarks.add(text.where(),
                    "another tool has changed the net since Sojourn wrote it; the timing and the "
                    "formulas are kept for what is still there");
  merge(std::move(draft), written, std::move(own), loaded);
}

}  // namespace

bool is_pnml(std::string_view text) {
  return xml_root(text).name == "pnml";
}

bool is_pipe(std::string_view text) {
  return is_pnml(text) && (text.find("<timed>") != std::string_view::npos ||
                           text.find("<arcpath") != std::string_view::npos);
}

LoadedModel read_pnml(const Input& input) {
  const XmlDocument document(input.text, input.file.string());
  std::vector<XmlElement> nets = document.root().children("net");
  for (const XmlElement module : document.root().children("module")) {
    for (const XmlElement net : module.children("net")) nets.push_back(net);
  }
  std::vector<std::string> names;
  for (const XmlElement net : nets) {
    const std::string name = net.child("name").child("text").text();
    names.push_back(name.empty() ? text_of(net, "id") : name);
  }
  LoadedModel loaded;
  const XmlElement net = nets[choose_net(std::move(names), input, loaded)];
  if (const XmlElement text = tool_part(net, "Sojourn").child("model")) {
    restore(draft_of_pnml(net), text, input.file.string(), loaded);
  } else {
    finish(draft_of_pnml(net), loaded);
  }
  return loaded;
}

}  // namespace sojourn::nets
