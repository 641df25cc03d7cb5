#include "importers/uml/scxml.h"

#include <fmt/core.h>

#include <algorithm>
#include <iterator>
#include <set>

#include "importers/uml/code.h"
#include "importers/uml/drawing.h"
#include "importers/uml/label.h"
#include "importers/uml/scxml_timers.h"
#include "importers/uml/wording.h"
#include "solver/expression/names.h"

namespace sojourn::uml {
namespace {

constexpr std::string_view kDone = "done.state.";

bool is_state(const XmlElement& element) {
  return is_one_of(element.name(), {"state", "parallel", "final"});
}

/// A statement as one line of text, by which the timing can bind it.
std::string summary(const XmlElement& statement) {
  std::string text(statement.name());
  std::vector<XmlElement> parts = statement.descendants();
  parts.insert(parts.begin(), statement);
  for (const XmlElement& part : parts) {
    if (part.name() == "param" || part.name() == "editorinfo") continue;
    if (part != statement) text += fmt::format(" {}", part.name());
    for (const auto& [name, value] : part.attributes()) text += fmt::format(" {}", value);
  }
  return one_line(text);
}

std::vector<Action> read_assignment(const XmlElement& assign) {
  const std::string value =
      assign.has_attribute("expr") ? std::string(assign.attribute("expr")) : assign.text();
  return read_code(fmt::format("{} = {}", assign.attribute("location"), value), assign.where());
}

/// Qt Creator gives a position within the parent, then a box around that position. Its
/// `scenegeometry` is often out of date.
std::optional<Statechart::Box> editor_box(const XmlElement& state) {
  const auto geometry = [](const XmlElement& element) {
    return numbers_in(element.child("editorinfo").attribute("geometry"));
  };
  std::vector<double> box = geometry(state);
  if (box.size() != 6) return std::nullopt;
  box.erase(box.begin(), box.begin() + 2);
  for (XmlElement around = state; around; around = around.parent()) {
    const std::vector<double> position = geometry(around);
    for (std::size_t axis = 0; axis < 2 && position.size() == 6; ++axis)
      box[axis] += position[axis];
  }
  return box_of(box);
}

class ScxmlReader {
 public:
  explicit ScxmlReader(const XmlElement& root) : root_(root), timers_(root, machine_) {}

  Machine read() && {
    machine_.chart.name = one_line(root_.attribute("name"));
    machine_.chart.is_ordered = true;
    read_children(root_, kNone);
    const std::size_t states = machine_.chart.count_states();
    for (const std::string& event : timers_.events()) events_.insert(event);
    for (const auto& [element, vertex] : elements_) note_events(element);
    start(root_, kNone);
    for (const auto& [element, vertex] : elements_) read_behaviour(element, vertex);
    for (const XmlElement& transition : root_.children("transition")) {
      machine_.refuse(summary(transition), "a transition outside any state", transition.where());
      ++transitions_;
    }
    for (const XmlElement& data : root_.descendants("data")) {
      const std::string value =
          data.has_attribute("expr") ? std::string(data.attribute("expr")) : data.text();
      machine_.attributes.push_back(
          {std::string(data.attribute("id")), Formula(value, data.where()), {data.where()}});
    }
    if (!drawing_.empty()) apply_drawing(machine_, drawing_);
    timers_.add_regions();
    machine_.chart.counts = {states, transitions_};
    return std::move(machine_);
  }

 private:
  void read_children(const XmlElement& parent, int state) {
    std::vector<XmlElement> children = parent.children();
    std::stable_partition(children.begin(), children.end(), is_state);
    for (const XmlElement& child : children) {
      const bool is_history = child.name() == "history";
      if (child.name() == "include") {
        machine_.refuse(std::string(child.attribute("href")), "an included file", child.where());
      }
      if (!is_state(child) && !is_history) continue;
      const std::string_view id = child.attribute("id");
      if (machine_.find(id) != kNone)
        throw ModelError(child.where(), fmt::format("two states have the id `{}`", id));
      VertexKind kind = child.name() == "final" ? VertexKind::Final : VertexKind::State;
      if (is_history)
        kind = child.attribute("type") == "deep" ? VertexKind::DeepHistory
                                                 : VertexKind::ShallowHistory;
      const bool is_concurrent = parent.name() == "parallel";
      const int region = is_concurrent && !is_history
                             ? machine_.region_of(state, std::to_string(elements_.size()))
                             : machine_.first_region(state);
      const int vertex = machine_.add_vertex(id, kind, id, region, child.where());
      machine_.chart.vertices[vertex].resumes_all = is_history && is_concurrent;
      elements_.emplace_back(child, vertex);
      vertices_.emplace(child.identity(), vertex);
      if (child.has_attribute("src"))
        machine_.refuse(std::string(id), "a state whose inside is in another file", child.where());
      if (const auto box = editor_box(child); box && !id.empty())
        drawing_[std::string(id)].box = box;
      if (is_concurrent && !is_history) machine_.add_initial(region, vertex, child.where());
      read_children(child, vertex);
    }
  }

  /// The events that a descriptor can stand for are those that the document names.
  void note_events(const XmlElement& state) {
    for (const XmlElement& child : state.children()) {
      if (is_state(child)) continue;
      for (const std::string_view descriptor : words_of(child.attribute("event"))) {
        if (descriptor != "*")
          events_.emplace(descriptor.substr(0, descriptor.find_last_not_of(".*") + 1));
      }
      for (const XmlElement& statement : child.descendants()) {
        if (statement.name() == "raise" ||
            (statement.name() == "send" && !statement.has_attribute("target"))) {
          events_.emplace(statement.attribute("event"));
        }
      }
    }
    events_.erase("");
  }

  /// Several targets are reached through a fork.
  int target_of(std::string_view targets, int region, const XmlElement& element) {
    std::vector<int> found;
    for (const std::string_view id : words_of(targets)) {
      found.push_back(machine_.find(id));
      if (found.back() != kNone) continue;
      machine_.refuse(
          fmt::format("target {}", id),
          "a transition to a state that this file lacks" + did_you_mean(id, machine_.vertex_ids),
          element.where());
      return kNone;
    }
    if (found.size() <= 1) return found.empty() ? kNone : found.front();
    Statechart::Transition branch;
    branch.origin.where = element.where();
    branch.source = machine_.add_vertex({}, VertexKind::Fork, {}, region, element.where());
    for (const int target : found) {
      branch.target = target;
      machine_.add_transition({}, branch);
    }
    return branch.source;
  }

  void start(const XmlElement& element, int state) {
    const std::vector<XmlElement> children = element.children();
    const auto first = std::ranges::find_if(children, is_state);
    if (first == children.end() || element.name() == "parallel") return;
    const XmlElement drawn = element.child("initial").child("transition");
    std::string_view targets = drawn ? drawn.attribute("target") : element.attribute("initial");
    if (trim(targets).empty()) targets = element.attribute("initialstate");
    const int region = machine_.first_region(state);
    const int target = trim(targets).empty() ? vertices_.at(first->identity())
                                             : target_of(targets, region, element);
    transitions_ += drawn ? 1 : 0;
    if (target == kNone) return;
    machine_.add_initial(region, target, (drawn ? drawn : element).where());
    machine_.chart.transitions.back().effect = actions_of(drawn);
    machine_.chart.vertices.back().box = editor_box(element.child("initial"));
  }

  std::vector<Action> actions_of(const XmlElement& block) {
    std::vector<Action> actions;
    for (const XmlElement& statement : block.children()) {
      const std::string_view name = statement.name();
      const SourceLocation where = statement.where();
      const std::string event(statement.attribute("event"));
      const bool is_own =
          name == "raise" ||
          (name == "send" && is_one_of(statement.attribute("target"), {"", "#_internal"}) &&
           !statement.has_attribute("targetexpr"));
      std::vector<Action> found;
      if (auto timer = timers_.actions_of(statement)) {
        found = std::move(*timer);
      } else if (is_own && !event.empty()) {
        found = {{Action::Kind::Send, event, {}, {where}}};
      } else if (name == "assign") {
        found = read_assignment(statement);
      } else if (name == "if" && read_conditional(statement, found)) {
        // It only assigns.
      } else if (name == "script" && !statement.text().empty()) {
        found = read_code(statement.text(), where);
      } else if (name != "log" && name != "editorinfo" && name != "metadata") {
        found = {{Action::Kind::Opaque, summary(statement), {}, {where}}};
      }
      std::ranges::move(found, std::back_inserter(actions));
    }
    return actions;
  }

  /// An `<if>` that only assigns becomes assignments with IF(). Its conditions must keep their
  /// values until the last of those, so they may read only one assigned variable, assigned last.
  static bool read_conditional(const XmlElement& statement, std::vector<Action>& actions) {
    std::string conditions;
    std::string untaken = "1";
    std::string taken;
    std::vector<std::pair<std::string, Action>> steps;
    std::vector<XmlElement> parts = statement.children();
    parts.insert(parts.begin(), statement);
    for (const XmlElement& part : parts) {
      if (part == statement || part.name() == "elseif" || part.name() == "else") {
        const std::string condition =
            part.name() == "else" ? "1" : condition_of(part.attribute("cond"));
        constexpr std::size_t kLongestConditions = 2000;
        if (!is_expression(condition) || conditions.size() > kLongestConditions) return false;
        conditions += condition + " ";
        taken = untaken == "1" ? condition : fmt::format("{} AND ({})", untaken, condition);
        untaken = untaken == "1" ? fmt::format("NOT ({})", condition)
                                 : fmt::format("{} AND NOT ({})", untaken, condition);
      } else if (part.name() != "log") {
        const std::vector<Action> read = read_assignment(part);
        if (part.name() != "assign" || read.size() != 1 || read[0].kind != Action::Kind::Assign)
          return false;
        steps.emplace_back(taken, read[0]);
      }
    }
    std::set<std::string> tested;
    for (Lexer lexer(conditions, {}); lexer.peek().kind != Token::Kind::End;)
      tested.insert(lexer.next().text);
    std::optional<Action> last;
    for (std::size_t i = 0; i < steps.size(); ++i) {
      const auto& [condition, step] = steps[i];
      const bool is_tested = tested.contains(step.name);
      const bool ends_branch = i + 1 == steps.size() || steps[i + 1].first != condition;
      if (is_tested && (!ends_branch || (last && last->name != step.name))) return false;
      Action action = step;
      action.value.text = fmt::format("IF({}, {}, {})", condition, step.value.text,
                                      is_tested && last ? last->value.text : spell_name(step.name));
      if (is_tested) {
        last = std::move(action);
      } else {
        actions.push_back(std::move(action));
      }
    }
    if (last) actions.push_back(std::move(*last));
    return true;
  }

  void read_behaviour(const XmlElement& element, int vertex) {
    start(element, vertex);
    for (const XmlElement& child : element.children()) {
      if (child.name() == "transition") read_transition(child, vertex);
      Statechart::Vertex& state = machine_.chart.vertices[vertex];
      if (child.name() == "onentry")
        std::ranges::move(actions_of(child), std::back_inserter(state.entry));
      if (child.name() == "onexit")
        std::ranges::move(actions_of(child), std::back_inserter(state.exit));
      if (child.name() != "invoke") continue;
      state.activity = "invoke";
      for (const std::string_view key : {"type", "id", "srcexpr", "src"}) {
        if (child.has_attribute(key)) state.activity = one_line(child.attribute(key));
      }
      if (child.child("content").child("scxml")) {
        machine_.refuse(state.name + " invoke", "an invoked machine", child.where());
      }
    }
    if (element.name() != "final") return;
    for (const XmlElement& done : {element.parent(), element.parent().parent()}) {
      const std::string event = std::string(kDone).append(done.attribute("id"));
      if (!events_.contains(event) || (done != element.parent() && done.name() != "parallel"))
        continue;
      machine_.chart.vertices[vertex].entry.push_back(
          {Action::Kind::Send, event, {}, {element.where()}});
    }
  }

  /// The condition that every child of a `<parallel>` has reached a final state.
  std::string all_done(const XmlElement& parallel) {
    std::string condition;
    for (const XmlElement& child : parallel.children()) {
      if (!is_state(child)) continue;
      std::string any = child.name() == "parallel" ? all_done(child) : "";
      for (const XmlElement& final_state : child.children("final")) {
        if (!final_state.has_attribute("id")) {
          machine_.refuse(std::string(child.attribute("id")) + " final",
                          "a final state without an id in a parallel state", final_state.where());
        }
        any += (any.empty() ? "" : " OR ") + spell_name(final_state.attribute("id"));
      }
      condition += fmt::format("{}({})", condition.empty() ? "" : " AND ", any.empty() ? "0" : any);
    }
    return condition;
  }

  void read_transition(const XmlElement& element, int source) {
    ++transitions_;
    Statechart::Transition transition;
    transition.origin.where = element.where();
    transition.source = source;
    transition.is_internal = trim(element.attribute("target")).empty();
    transition.target = transition.is_internal
                            ? source
                            : target_of(element.attribute("target"),
                                        machine_.chart.vertices[source].region, element);
    if (transition.target == kNone) return;
    transition.is_local = element.attribute("type") == "internal" &&
                          element.parent().name() == "state" &&
                          is_inside(machine_.chart, transition.target, source);
    read_guard(Excerpt{element.attribute("cond"), element.where()}.trimmed(), transition);
    transition.effect = actions_of(element);
    std::set<std::string> triggers;
    for (const std::string_view descriptor : words_of(element.attribute("event"))) {
      const std::string stem(descriptor.substr(0, descriptor.find_last_not_of(".*") + 1));
      for (auto event = events_.lower_bound(stem);
           event != events_.end() && event->starts_with(stem); ++event) {
        if (matches_event(descriptor, *event)) triggers.insert(*event);
      }
      if (stem.empty()) triggers.insert("any other event");
    }
    if (triggers.empty()) {
      transition.is_eager = element.parent().name() != "history";
      machine_.add_transition({}, transition);
    }
    for (const std::string& trigger : triggers) {
      Statechart::Transition copy = transition;
      copy.trigger = trigger;
      timers_.time(element.parent(), copy);
      if (trigger.starts_with(kDone)) {
        const int done = machine_.find(trigger.substr(kDone.size()));
        const auto state =
            std::ranges::lower_bound(elements_, done, {}, &std::pair<XmlElement, int>::second);
        if (done != kNone && state->first.name() == "parallel")
          read_guard({all_done(state->first), element.where()}, copy);
      }
      machine_.add_transition({}, std::move(copy));
    }
  }

  XmlElement root_;
  Machine machine_;
  ScxmlTimers timers_;
  std::vector<std::pair<XmlElement, int>> elements_;
  std::map<const void*, int> vertices_;
  std::set<std::string> events_;
  Drawing drawing_;
  std::size_t transitions_ = 0;
};

/// SCXML has no notes, so its comments serve.
std::vector<Remark> comments_in(std::string_view text, const std::string& file) {
  std::vector<Remark> remarks;
  int line = 1;
  for (std::size_t open = text.find("<!--"); open != std::string_view::npos;
       open = text.find("<!--")) {
    line += static_cast<int>(std::ranges::count(text.substr(0, open), '\n'));
    text.remove_prefix(open + 4);
    remarks.push_back({std::string(text.substr(0, text.find("-->"))), {file, line}, true});
    line += static_cast<int>(std::ranges::count(remarks.back().text, '\n'));
    text.remove_prefix(remarks.back().text.size());
  }
  return remarks;
}

}  // namespace

bool is_scxml(std::string_view text) {
  return xml_root(text).name == "scxml";
}

LoadedModel read_scxml(const Input& input) {
  const XmlDocument document(input.text, input.file.string());
  std::vector<Machine> machines;
  machines.push_back(ScxmlReader(document.root()).read());
  machines.back().remarks = comments_in(input.text, input.file.string());
  return assemble(std::move(machines), input);
}

}  // namespace sojourn::uml
