#include "importers/uml/rhapsody.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <set>

#include "importers/uml/behaviour.h"
#include "importers/uml/code.h"
#include "importers/uml/label.h"
#include "importers/uml/wording.h"

namespace sojourn::uml {
namespace {

const Element kNothing;

bool is_chart(const Element& element) {
  return element.type == "IStateChart" || element.type == "IActivityGraph";
}

const Element& child_of(const Element& owner, std::string_view type) {
  const auto found =
      std::ranges::find_if(owner.children, [&](auto* each) { return each->type.ends_with(type); });
  return found == owner.children.end() ? kNothing : **found;
}

/// Without what belongs to the charts inside it.
std::vector<const Element*> parts_of(const Element& chart) {
  std::vector<const Element*> parts(chart.children.begin(), chart.children.end());
  for (std::size_t i = 0; i < parts.size(); ++i) {
    if (!is_chart(*parts[i]))
      parts.insert(parts.end(), parts[i]->children.begin(), parts[i]->children.end());
  }
  return parts;
}

/// A shape's points are scaled and moved by its own transform, then by those of its parents.
std::vector<Point> on_page(std::vector<double> numbers, const Element& shape,
                           const Repository& repository) {
  const Element* around = &shape;
  for (int depth = 0; around != nullptr && depth <= Statechart::kMaxDepth; ++depth) {
    const std::vector<double> m = numbers_in(around->value("m_transform"));
    for (std::size_t i = 0; m.size() == 6 && i + 1 < numbers.size(); i += 2) {
      numbers[i] = m[0] * numbers[i] + m[4];
      numbers[i + 1] = m[3] * numbers[i + 1] + m[5];
    }
    around = repository.find(around->value("m_pParent"));
  }
  return points_of(numbers);
}

/// A list of points starts with how many there are.
std::vector<double> counted(std::string_view text) {
  std::vector<double> numbers = numbers_in(text);
  if (!numbers.empty()) numbers.erase(numbers.begin());
  return numbers;
}

Figure shape_figure(const Element& shape, const Repository& repository) {
  Figure figure;
  if (!shape.value("m_SourcePort").empty()) {
    const auto port = [&](std::string_view end, std::string_view at) {
      const Element& node = repository.one(shape, end);
      return on_page(numbers_in(shape.value(at)), node, repository);
    };
    const std::vector<Point> start = port("m_pSource", "m_SourcePort");
    const std::vector<Point> end = port("m_pTarget", "m_TargetPort");
    if (start.empty() || end.empty()) return figure;
    figure.line = points_of(counted(shape.value("m_arrow")));
    figure.line.insert(figure.line.begin(), start.front());
    figure.line.push_back(end.front());
    return figure;
  }
  const std::string_view outline =
      shape.value(shape.value("m_polygon").empty() ? "m_position" : "m_polygon");
  const std::vector<Point> corners = on_page(counted(outline), shape, repository);
  if (corners.empty()) return figure;
  const auto [left, right] = std::ranges::minmax(corners, {}, &Point::x);
  const auto [top, bottom] = std::ranges::minmax(corners, {}, &Point::y);
  figure.box = box_of({left.x, top.y, right.x - left.x, bottom.y - top.y});
  return figure;
}

class ChartReader {
 public:
  ChartReader(const Element& chart, const Repository& repository)
      : chart_(chart), repository_(repository), behaviours_(repository, no_signals_, machine_) {}

  Machine read() && {
    const Element& owner = chart_.owner == nullptr ? kNothing : *chart_.owner;
    machine_.id = chart_.id;
    machine_.owner = owner.value("_name");
    machine_.chart.name = one_line(machine_.owner + (machine_.owner.empty() ? "" : ".") +
                                   std::string(chart_.value("_name")));
    if (chart_.type == "IActivityGraph") machine_.chart.kind = Statechart::Kind::Activity;
    std::vector<const Element*> transitions;
    Drawing drawing;
    for (const Element* part : parts_of(chart_)) {
      if (part->type.starts_with("CGI")) {
        drawing.emplace(part->value("m_pModelObject"), shape_figure(*part, repository_));
        if (part->type == "CGIAnnotation") read_note(*part, drawing);
      } else if (part->type == "IDefaultDrvdTrans" || !part->value("_itsTarget").empty() ||
                 part->type == "ITransition") {
        transitions.push_back(part);
        if (part->type != "IDefaultDrvdTrans")
          ends_.insert({part->value("_itsSource"), part->value("_itsTarget")});
      } else if (part->type == "IState" || !part->value("_parent").empty()) {
        by_parent_[part->value("_parent")].push_back(part);
      } else if (part->type == "IDescription") {
        machine_.remarks.push_back({std::string(part->value("_text")), repository_.where(*part)});
      }
    }
    for (const Element* root : by_parent_[{}]) read_region(*root, kNone, 0);
    for (const Element* transition : transitions) read_transition(*transition);
    join_connectors();
    for (const Element* attribute : owner.children) {
      if (attribute->type != "IAttribute") continue;
      const SourceLocation where = repository_.where(*attribute);
      const Formula value(
          std::string(child_of(*attribute, "ILiteralSpecification").value("_value")), where);
      machine_.attributes.push_back({std::string(attribute->value("_name")), value, {where}});
    }
    drawing.erase("");
    apply_drawing(machine_, drawing);
    tidy_regions(machine_);
    machine_.chart.counts = {states_, transitions.size()};
    return std::move(machine_);
  }

 private:
  [[nodiscard]] bool is_activity() const {
    return machine_.chart.kind == Statechart::Kind::Activity;
  }

  [[nodiscard]] std::string code_of(const Element& holder) const {
    // In C a state is `Class_state`.
    return replace_all(holder.value("_body"), fmt::format(" {}_", machine_.owner), " ");
  }

  void read_note(const Element& shape, Drawing& drawing) {
    std::string text(repository_.one(shape, "m_name").value("m_str"));
    if (text.empty())
      text = child_of(repository_.one(shape, "m_pModelObject"), "IDescription").value("_text");
    if (text.empty()) return;
    machine_.remarks.push_back({text, repository_.where(shape)});
    machine_.chart.comments.push_back({text, kNone, std::nullopt});
    machine_.comment_ids.push_back(shape.id);
    drawing.emplace(shape.id, shape_figure(shape, repository_));
  }

  /// What lies in `element` makes one region of `state`, or one for each part of an And state.
  void read_region(const Element& element, int state, int depth) {
    if (depth > Statechart::kMaxDepth) {
      throw ModelError(repository_.where(element),
                       fmt::format("states are nested more than {} deep", Statechart::kMaxDepth));
    }
    const bool is_concurrent = element.value("_stateType") == "And";
    const auto home = [&](const Element& key) {
      return is_activity() ? machine_.first_region(kNone) : machine_.region_of(state, key.id);
    };
    if (!is_concurrent) regions_[element.id] = home(element);
    for (const Element* inner : by_parent_[element.id]) {
      if (!is_concurrent) {
        read_vertex(*inner, home(element), depth);
      } else if (inner->type != "IState") {
        read_vertex(*inner, machine_.first_region(state), depth);
      } else if (ends_.contains(inner->id) ||
                 !code_of(repository_.one(*inner, "_entryAction")).empty() ||
                 !code_of(repository_.one(*inner, "_exitAction")).empty() ||
                 by_parent_[inner->id].empty()) {
        // It is a state as well as a region.
        const int region = machine_.region_of(state, "around" + inner->id);
        machine_.add_initial(region, read_vertex(*inner, region, depth), repository_.where(*inner));
        --states_;
      } else {
        read_region(*inner, state, depth + 1);
      }
    }
  }

  VertexKind connector_kind(const Element& connector, const std::string& name) {
    const std::string_view type = connector.value("_connectorType");
    if (type == "History") {
      return connector.tag("Stereotypes").starts_with("Shallow") ? VertexKind::ShallowHistory
                                                                 : VertexKind::DeepHistory;
    }
    if (type == "Fork") return VertexKind::Fork;
    if (type == "Join") return VertexKind::Join;
    if (type == "Termination") return is_activity() ? VertexKind::Final : VertexKind::Terminate;
    if (type == "Diagram") jumps_[name].push_back(static_cast<int>(machine_.chart.vertices.size()));
    // The guards of a condition connector are read before any action runs, as a junction's are.
    if (type == "Condition" || type == "Junction")
      return is_activity() ? VertexKind::Choice : VertexKind::Junction;
    if (type != "Diagram") {
      machine_.refuse(name, fmt::format("a connector of the type `{}`", type),
                      repository_.where(connector));
    }
    return VertexKind::Junction;
  }

  int read_vertex(const Element& element, int region, int depth) {
    const SourceLocation where = repository_.where(element);
    const std::string name(element.value("_name"));
    const std::string_view type = element.value("_stateType");
    if (element.value("_connectorType").ends_with("Pin")) {
      pins_[element.id] = element.value("_parent");
      return kNone;
    }
    VertexKind kind = VertexKind::State;
    if (!element.value("_connectorType").empty()) kind = connector_kind(element, name);
    if (type == "LocalTermination") kind = VertexKind::Final;
    if (type == "FlowFinal") kind = VertexKind::FlowFinal;
    if (type == "ObjectFlow") kind = VertexKind::Junction;
    const int index = machine_.add_vertex(element.id, kind, name, region, where);
    if (kind == VertexKind::State || (kind == VertexKind::Final && !is_activity())) ++states_;
    if (kind != VertexKind::State) return index;
    Statechart::Vertex& vertex = machine_.chart.vertices[index];
    const std::string entry = code_of(repository_.one(element, "_entryAction"));
    if (is_activity()) {
      if (is_made_up(name, {"action", "state"}) && !entry.empty()) vertex.name = one_line(entry);
      if (type == "EventState") vertex.shape = Statechart::Vertex::Shape::SendSignal;
      if (type == "TimeEvent") vertex.shape = Statechart::Vertex::Shape::AcceptTime;
    } else {
      vertex.entry = read_code(entry, where);
      vertex.exit = read_code(code_of(repository_.one(element, "_exitAction")), where);
      if (type == "EventState")
        vertex.entry.push_back({Action::Kind::Opaque, "send action " + name, {}, {where}});
    }
    if (child_of(element, "IStateChart") ||
        (is_activity() && !by_parent_[element.id].empty() && type == "Block")) {
      machine_.refuse(name, "a state whose inside is a chart of its own", where);
    }
    read_region(element, index, depth + 1);
    return index;
  }

  [[nodiscard]] int vertex_of(std::string_view id) const {
    const auto pin = pins_.find(id);
    return machine_.find(pin == pins_.end() ? id : pin->second);
  }

  void read_transition(const Element& element) {
    Statechart::Transition transition;
    const SourceLocation where = transition.origin.where = repository_.where(element);
    transition.is_internal = element.value("_staticReaction") == "1";
    transition.source = vertex_of(element.value("_itsSource"));
    transition.target = vertex_of(element.value("_itsTarget"));
    if (transition.is_internal) {
      transition.source = transition.target =
          std::max({transition.source, transition.target, vertex_of(element.owner->id)});
    }
    const auto region = regions_.find(element.value("_ofState"));
    if (element.type == "IDefaultDrvdTrans" && transition.target != kNone) {
      const int home = region == regions_.end() ? machine_.chart.vertices[transition.target].region
                                                : region->second;
      transition.source = machine_.add_vertex({}, VertexKind::Initial, {}, home, where);
    }
    if (transition.source == kNone || transition.target == kNone) {
      machine_.refuse(std::string(element.value("_name")), "a transition that lacks an end", where);
      return;
    }
    const Element& label = child_of(element, "ILabel");
    read_guard(Excerpt{code_of(child_of(label, "IGuard")), where}.trimmed(), transition);
    const Element& timeout = child_of(label, "ITimeout");
    behaviours_.read_trigger_text((timeout ? timeout : child_of(label, "Trigger")).value("_body"),
                                  transition);
    transition.effect = read_code(code_of(child_of(label, "IAction")), where);
    // A null transition waits for its source only if that has a termination state.
    const std::vector<const Element*>& inside = by_parent_[element.value("_itsSource")];
    if (transition.trigger.empty() && !transition.after && !inside.empty() && !is_activity()) {
      transition.is_eager = !can_end(inside, 0);
    }
    machine_.add_transition(element.id, std::move(transition));
  }

  bool can_end(const std::vector<const Element*>& states, int depth) {
    return std::ranges::any_of(states, [&](const Element* state) {
      const bool is_region = depth == 0 && machine_.find(state->id) == kNone;
      return state->value("_stateType") == "LocalTermination" ||
             (is_region && can_end(by_parent_[state->id], 1));
    });
  }

  /// Diagram connectors of one name are one jump, to the one that a transition leaves.
  void join_connectors() {
    const auto is_left = [&](int vertex) {
      return std::ranges::count(machine_.chart.transitions, vertex,
                                &Statechart::Transition::source) > 0;
    };
    for (const auto& [name, connectors] : jumps_) {
      const auto landing = std::ranges::find_if(connectors, is_left);
      for (const int connector : connectors) {
        if (landing == connectors.end() || is_left(connector)) continue;
        Statechart::Transition jump;
        jump.source = connector;
        jump.target = *landing;
        jump.origin = machine_.chart.vertices[connector].origin;
        machine_.add_transition({}, std::move(jump));
      }
    }
  }

  const Element& chart_;
  const Repository& repository_;
  const std::set<std::string> no_signals_;
  Machine machine_;
  BehaviourReader behaviours_;
  std::map<std::string_view, std::vector<const Element*>> by_parent_;
  std::set<std::string_view> ends_;
  std::map<std::string_view, int> regions_;
  std::map<std::string_view, std::string_view> pins_;
  std::map<std::string, std::vector<int>> jumps_;
  std::size_t states_ = 0;
};

}  // namespace

LoadedModel read_rhapsody(const Input& input) {
  Repository repository(input.file.string());
  load_rhapsody(input.text, repository);
  std::vector<Machine> machines;
  for (const Element& element : repository.elements) {
    const bool is_nested = element.owner != nullptr && element.owner->type == "IState";
    if (is_chart(element) && !is_nested)
      machines.push_back(ChartReader(element, repository).read());
  }
  if (machines.empty()) {
    throw ModelError(
        {repository.file},
        "this unit has no statechart; open the .sbs or .cls file that holds the class");
  }
  return assemble(std::move(machines), input);
}

}  // namespace sojourn::uml
