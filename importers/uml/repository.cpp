#include "importers/uml/repository.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "importers/uml/wording.h"

namespace sojourn::uml {
namespace {

std::string_view first_of(const Element::Values& values, std::string_view key) {
  for (const auto& [name, text] : values) {
    if (name == key && !text.empty()) return text;
  }
  return {};
}

/// In an effect, an action is a step and no node of a diagram.
bool is_behaviour_role(std::string_view role) {
  return is_one_of(role,
                   {"entry", "exit", "doActivity", "effect", "action", "signature", "method"});
}

}  // namespace

std::string_view Element::value(std::string_view feature) const {
  return first_of(values, feature);
}

std::string_view Element::tag(std::string_view name) const {
  return first_of(tags, name);
}

void Element::set(std::string_view feature, std::string_view text) {
  std::string copy(text);
  std::erase_if(values, [&](const auto& each) { return each.first == feature; });
  values.emplace_back(feature, std::move(copy));
}

Element& Repository::add(Element* owner, std::string_view type, std::string_view role,
                         std::string_view id, int line) {
  Element& element = elements.emplace_back();
  element.type = type;
  element.role = role;
  element.line = line;
  element.owner = owner;
  if (owner != nullptr) owner->children.push_back(&element);
  set_id(element, id);
  if (element.id.empty()) set_id(element, fmt::format("\x01{}", elements.size()));
  if (element.id.empty()) element.id = "\x01";
  return element;
}

void Repository::set_id(Element& element, std::string_view id) {
  if (!id.empty() && by_id_.emplace(id, &element).second) element.id = id;
}

void Repository::move(Element& element, Element& owner, std::string_view role) {
  constexpr int kDeepest = 4 * Statechart::kMaxDepth;
  int depth = 0;
  for (const Element* around = &owner; around != nullptr; around = around->owner) {
    if (around == &element || ++depth > kDeepest) return;
  }
  if (element.owner != nullptr) std::erase(element.owner->children, &element);
  element.owner = &owner;
  element.role = role;
  owner.children.push_back(&element);
}

Element* Repository::find(std::string_view id) const {
  const auto found = by_id_.find(std::string(id));
  return found == by_id_.end() ? nullptr : found->second;
}

std::vector<const Element*> Repository::all(const Element& from, std::string_view feature) const {
  std::vector<const Element*> found;
  std::set<const Element*> seen;
  const auto take = [&](const Element* element) {
    if (element != nullptr && seen.insert(element).second) found.push_back(element);
  };
  for (const Element* child : from.children) {
    if (child->role == feature) take(child);
  }
  for (const auto& [name, ids] : from.values) {
    if (name != feature) continue;
    take(find(ids));
    for (const std::string_view id : words_of(ids)) take(find(id));
  }
  return found;
}

const Element& Repository::one(const Element& from, std::string_view feature) const {
  static const Element kNull;
  const std::vector<const Element*> found = all(from, feature);
  return found.empty() ? kNull : *found.front();
}

bool is_machine(const Element& element) {
  return is_one_of(element.type, {"StateMachine", "ProtocolStateMachine", "Activity",
                                  "ActivityGraph", "ActivityModel"}) &&
         (element.role == "method" || !is_behaviour_role(element.role));
}

bool is_edge(const Element& element) {
  return is_one_of(element.type, {"Transition", "ProtocolTransition", "ControlFlow", "ObjectFlow",
                                  "ActivityEdge", "InterruptFlow", "ActivityInterrupt"});
}

bool is_vertex(const Element& element) {
  const std::string& type = element.type;
  if (is_behaviour_role(element.role)) return false;
  return type.ends_with("State") || type == "Pseudostate" || type.ends_with("Action") ||
         (type.ends_with("Node") && type != "Node" && type != "GraphNode") ||
         type == "ExpansionRegion";
}

bool is_comment(const Element& element) {
  return element.type == "Comment" || element.type == "Note";
}

}  // namespace sojourn::uml
