#include "importers/uml/membership.h"

#include <algorithm>

#include "importers/uml/wording.h"

namespace sojourn::uml {
namespace {

/// Whether the element is part of an entry, an exit or an effect, and so of no diagram.
bool is_in_behaviour(const Element& element) {
  for (const Element* around = element.owner; around != nullptr; around = around->owner) {
    if (is_machine(*around)) return false;
    if (around->type == "Activity") return true;
  }
  return false;
}

bool is_point(const Element& vertex, std::string_view kind) {
  return vertex.value("kind") == kind;
}

}  // namespace

Membership::Membership(const Repository& repository) : repository_(repository) {
  std::vector<const Element*> edges;
  for (const Element& element : repository.elements) {
    if (is_machine(element)) {
      indices_.emplace(&element, machines_.size());
      machines_.emplace_back().machine = &element;
    }
    if (is_edge(element) && !is_in_behaviour(element)) edges.push_back(&element);
    if (element.type == "Signal" && !element.name().empty())
      signals_.insert(one_line(element.name()));
  }
  for (const Drawing& drawing : repository.drawings) {
    for (const auto& [id, figure] : drawing) drawn_.insert(id);
  }
  place_edges(edges);
  for (const Element& element : repository.elements) {
    if (is_comment(element) || element.type == "DurationConstraint") place_remark(element);
  }
}

const Element& Membership::end_of(const Element& edge, std::string_view end) const {
  const Element& found = repository_.one(edge, end);
  if (!found && edge.role == "internalTransition" && edge.owner != nullptr) return *edge.owner;
  const bool is_pin = found.type.ends_with("Pin") || found.type == "ExpansionNode";
  const bool is_on_action =
      found.owner != nullptr && (is_vertex(*found.owner) || found.owner->type == "Activity");
  return is_pin && is_on_action ? *found.owner : found;
}

Membership::Parts* Membership::home_of(const Element& element) {
  for (const Element* around = &element; around != nullptr; around = around->owner) {
    if (around != &element && indices_.contains(around)) return &machines_[indices_[around]];
    if (adopted_.contains(around)) return adopted_[around];
  }
  return nullptr;
}

Membership::Parts* Membership::adopt(const Element& vertex, Parts* home) {
  const Element* outermost = &vertex;
  for (const Element* around = vertex.owner; around != nullptr; around = around->owner) {
    if (is_vertex(*around)) outermost = around;
  }
  adopted_.emplace(outermost, home);
  home->guests.push_back(outermost);
  return home;
}

void Membership::place_edges(const std::vector<const Element*>& edges) {
  std::map<const Element*, std::vector<const Element*>> neighbours;
  std::vector<const Element*> open;
  for (const Element* edge : edges) {
    const Element& source = end_of(*edge, "source");
    const Element& target = end_of(*edge, "target");
    if (!source || !target) continue;
    neighbours[&source].push_back(&target);
    neighbours[&target].push_back(&source);
    for (const Element* end : {&source, &target}) {
      if (home_of(*end) != nullptr) open.push_back(end);
    }
  }
  const auto spread = [&] {
    std::set<const Element*> seen;
    for (std::size_t i = 0; i < open.size(); ++i) {
      if (!seen.insert(open[i]).second) continue;
      Parts* home = home_of(*open[i]);
      for (const Element* next : neighbours[open[i]]) {
        if (home_of(*next) == nullptr) adopt(*next, home);
        if (!seen.contains(next)) open.push_back(next);
      }
    }
    open.clear();
  };
  spread();
  for (const Element* edge : edges) {
    const Element& source = end_of(*edge, "source");
    const Element& target = end_of(*edge, "target");
    if (source && home_of(source) == nullptr && home_of(*edge) != nullptr) {
      adopt(source, home_of(*edge));
      open.push_back(&source);
      spread();
    }
    Parts* home =
        source && !(target && is_point(source, "exitPoint")) ? home_of(source) : home_of(target);
    if (home == nullptr) home = home_of(*edge);
    if (home != nullptr) home->edges.push_back(edge);
  }
}

void Membership::place_remark(const Element& element) {
  std::vector<const Element*> subjects = repository_.all(element, "annotatedElement");
  if (subjects.empty()) subjects = repository_.all(element, "constrainedElement");
  Parts* home = nullptr;
  for (const Element* subject : subjects) {
    if (home == nullptr)
      home = indices_.contains(subject) ? &machines_[indices_[subject]] : home_of(*subject);
  }
  if (home == nullptr) home = home_of(element);
  if (home != nullptr) {
    (is_comment(element) ? home->comments : home->constraints).push_back(&element);
  } else if (is_comment(element)) {
    free_comments_.push_back(&element);
  }
}

}  // namespace sojourn::uml
