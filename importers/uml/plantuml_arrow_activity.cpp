#include <fmt/core.h>

#include <algorithm>

#include "importers/uml/label.h"
#include "importers/uml/plantuml_activity.h"
#include "importers/uml/wording.h"

namespace sojourn::uml {
namespace {

/// `(*) --> "A"`, `-->[guard] B`, `if "test" then`, `===bar===`.
class ArrowParser {
 public:
  explicit ArrowParser(Machine& machine) : machine_(machine), region_(machine.region_of(kNone)) {}

  void parse(const std::vector<Excerpt>& lines) {
    for (std::size_t i = 0; i < lines.size(); ++i) {
      where_ = lines[i].where;
      std::string text(lines[i].text);
      for (auto quotes = std::ranges::count(text, '"'); quotes % 2 == 1 && i + 1 < lines.size();) {
        text.append(" ").append(lines[++i].text);
        quotes += std::ranges::count(lines[i].text, '"');
      }
      read_line({text, where_});
    }
    if (!decisions_.empty()) throw ModelError(where_, "`endif` is missing");
    make_choices_explicit();
  }

 private:
  std::string take_until(Excerpt& line, std::string_view closing) const {
    const std::size_t end = line.text.find(closing);
    if (end == kNowhere) throw ModelError(where_, fmt::format("`{}` is missing", closing));
    return plain_text(line.take(end + closing.size()).substr(0, end));
  }

  int node(const std::string& id, VertexKind kind, const std::string& name) {
    if (const int known = machine_.find(id); known != kNone) return known;
    const int vertex = machine_.add_vertex(id, kind, name, region_, where_);
    machine_.chart.vertices[vertex].lane = lanes_.empty() ? kNone : lanes_.back();
    return vertex;
  }

  int take_node(Excerpt& line, bool is_source) {
    if (line.accept("(*")) {
      take_until(line, ")");
      return is_source ? node("(start)", VertexKind::Initial, {})
                       : node("(end)", VertexKind::Final, {});
    }
    if (line.accept("==")) {
      line.take(line.text.find_first_not_of('='));
      const std::string name = take_until(line, "==");
      line.take(line.text.find_first_not_of('='));
      return node("==" + name, VertexKind::Fork, name);
    }
    if (line.accept_word("if")) {
      const std::string test =
          line.accept("\"") ? take_until(line, "\"") : std::string(line.take_word());
      return decisions_.emplace_back(node({}, VertexKind::Choice, test));
    }
    const std::string name =
        line.accept("\"") ? take_until(line, "\"") : std::string(line.take_word());
    if (name.empty())
      throw ModelError(where_, "expected an action, `(*)`, `if` or a bar such as `===B===`");
    const int vertex = node(line.accept_word("as") ? std::string(line.take_word()) : name,
                            VertexKind::State, name);
    while (line.accept("<<")) take_until(line, ">>");
    return vertex;
  }

  void read_line(const Excerpt& line) {
    Excerpt rest = line;
    if (line.text == "}" || is_one_of(line.text, {"end partition", "endpartition"})) {
      if (!lanes_.empty()) lanes_.pop_back();
    } else if (rest.accept_word("partition")) {
      const std::string name =
          rest.accept("\"") ? take_until(rest, "\"") : std::string(rest.take_word());
      lanes_.push_back(lane_of(machine_, name, where_));
    } else if (is_one_of(line.text, {"else", "endif", "end if"})) {
      if (decisions_.empty()) throw ModelError(where_, "there is no open `if` here");
      if (is_one_of(line.text, {"else"})) {
        last_ = decisions_.back();
      } else {
        decisions_.pop_back();
      }
    } else {
      read_edge(line);
    }
  }

  void read_edge(Excerpt line) {
    Statechart::Transition edge;
    edge.origin.where = where_;
    const bool continues = line.text.starts_with('-') || Excerpt(line).accept_word("if");
    edge.source = continues ? last_ : take_node(line, true);
    if (edge.source == kNone)
      throw ModelError(where_, "this arrow has no source; start with `(*) -->`");
    if (line.text.starts_with('-')) {
      take_until(line, ">");
      if (line.accept("[")) edge.label = take_until(line, "]");
    } else if (!continues) {
      throw ModelError(where_, "expected an arrow such as `-->`");
    }
    last_ = edge.target = take_node(line, false);
    machine_.add_transition({}, std::move(edge));
  }

  /// Here several arrows from or to an action are alternatives, as only a bar forks and joins.
  void make_choices_explicit() {
    Statechart& chart = machine_.chart;
    std::vector<int> entering(chart.vertices.size());
    std::vector<int> leaving(chart.vertices.size());
    for (const Statechart::Transition& edge : chart.transitions) {
      ++entering[edge.target];
      ++leaving[edge.source];
    }
    std::map<int, int> merges;
    std::map<int, int> decisions;
    const auto beside = [&](std::map<int, int>& nodes, int action) {
      const auto [found, is_new] = nodes.emplace(action, kNone);
      where_ = chart.vertices[action].origin.where;
      if (is_new) found->second = node({}, VertexKind::Choice, {});
      chart.vertices[found->second].lane = chart.vertices[action].lane;
      return found->second;
    };
    for (Statechart::Transition& edge : chart.transitions) {
      const auto is = [&](int vertex, VertexKind kind) {
        return chart.vertices[vertex].kind == kind;
      };
      const bool branches = leaving[edge.source] > 1 && !is(edge.source, VertexKind::Fork);
      if (is(edge.target, VertexKind::Fork) && leaving[edge.target] <= 1)
        chart.vertices[edge.target].kind = VertexKind::Join;
      if (is(edge.target, VertexKind::State) && entering[edge.target] > 1)
        edge.target = beside(merges, edge.target);
      if (!branches) continue;
      const std::string test =
          is(edge.source, VertexKind::Choice) ? chart.vertices[edge.source].name : "";
      if (!is(edge.source, VertexKind::Choice)) edge.source = beside(decisions, edge.source);
      if (!is_one_of(edge.label, {"true"})) read_guard({edge.label, edge.origin.where}, edge);
      if (!edge.label.empty() && edge.probability.empty() && !edge.is_else &&
          (!test.empty() || edge.guard.empty() || edge.guard.text == "0")) {
        edge.guard = Formula(fmt::format("{}: {}", test.empty() ? "answer" : test, edge.label),
                             edge.origin.where);
      }
    }
    const auto link = [&](int source, int target) {
      Statechart::Transition edge;
      edge.source = source;
      edge.target = target;
      edge.origin = chart.vertices[source].origin;
      machine_.add_transition({}, std::move(edge));
    };
    for (const auto& [action, merge] : merges) link(merge, action);
    for (const auto& [action, decision] : decisions) link(action, decision);
  }

  Machine& machine_;
  int region_;
  int last_ = kNone;
  SourceLocation where_;
  std::vector<int> decisions_;
  std::vector<int> lanes_;
};

}  // namespace

void read_arrow_activity(const PlantUmlDiagram& diagram, Machine& machine) {
  ArrowParser(machine).parse(diagram.lines);
}

}  // namespace sojourn::uml
