#include "importers/uml/plantuml_activity.h"

#include <fmt/core.h>

#include <algorithm>
#include <iterator>

#include "importers/uml/code.h"
#include "importers/uml/delay.h"
#include "importers/uml/label.h"
#include "importers/uml/wording.h"

namespace sojourn::uml {
namespace {

using Transition = Statechart::Transition;
/// Edges that have their source, and wait for the next node.
using Tails = std::vector<Transition>;

bool has_old_start(const Excerpt& line) {
  return line.text.starts_with("(*");
}

/// Takes `(text)` if it is there.
std::string take_bracket(Excerpt& line) {
  if (!line.accept("(")) return {};
  std::size_t end = find_outside(line.text, ")");
  if (end == line.text.size()) end = line.text.rfind(')');
  if (end == kNowhere) throw ModelError(line.where, "`)` is missing");
  return plain_text(line.take(end + 1).substr(0, end));
}

/// Takes words such as `end fork`, which may also be written as one.
bool accept_pair(Excerpt& line, std::string_view first, std::string_view second) {
  Excerpt rest = line;
  const bool found = rest.accept_word(fmt::format("{}{}", first, second)) ||
                     (rest.accept_word(first) && rest.accept_word(second));
  if (found) line = rest;
  return found;
}

class ActivityParser {
 public:
  explicit ActivityParser(Machine& machine)
      : machine_(machine), region_(machine.region_of(kNone)) {}

  void parse(const std::vector<Excerpt>& lines) {
    for (std::size_t i = 0; i < lines.size(); ++i) {
      where_ = lines[i].where;
      std::string text(lines[i].text);
      const bool is_action = action_start(text) != kNowhere;
      for (const std::size_t first = i; is_action && !ends_action(lines[i].text, i == first);) {
        if (++i == lines.size()) throw ModelError(where_, "this action is not closed; add `;`");
        text.append(" ").append(lines[i].text);
      }
      const auto is_unclosed = [&] {
        return std::ranges::count(text, '(') > std::ranges::count(text, ')');
      };
      constexpr std::size_t kLongestCondition = 1000;
      while (!is_action && text.size() < kLongestCondition && is_unclosed() && text[0] != '-' &&
             i + 1 < lines.size()) {
        text.append(" ").append(lines[++i].text);
      }
      read_line({text, where_});
    }
    if (!open_.empty()) {
      throw ModelError(open_.back().where,
                       fmt::format("this `{}` is not closed", open_.back().word));
    }
    if (!tails_.empty()) add(VertexKind::Final);
  }

 private:
  struct Block {
    std::string_view word;
    SourceLocation where;
    int head = kNone;  ///< Its decision, fork or merge.
    std::string condition{};
    Tails done{};  ///< Of its finished branches, or of the `break`s of a loop.
    bool has_else = false;
    std::string backward{};
    int backward_lane = kNone;
  };

  [[nodiscard]] Transition leaving(int vertex) const {
    Transition edge;
    edge.source = vertex;
    edge.origin.where = where_;
    return edge;
  }

  void join_to(int vertex) {
    for (Transition& edge : std::exchange(tails_, {})) {
      edge.target = vertex;
      machine_.add_transition({}, std::move(edge));
    }
  }

  int add(VertexKind kind, std::string_view name = {}, std::string_view id = {}) {
    if (machine_.chart.vertices.empty() && kind != VertexKind::Initial) add(VertexKind::Initial);
    if (tails_.size() > 1 && (kind == VertexKind::State || kind == VertexKind::Fork))
      add(VertexKind::Choice);
    const int vertex = machine_.add_vertex(id, kind, name, region_, where_);
    machine_.chart.vertices[vertex].lane = lane_;
    if (kind != VertexKind::Initial) join_to(vertex);
    if (kind != VertexKind::Final && kind != VertexKind::FlowFinal) tails_ = {leaving(vertex)};
    return vertex;
  }

  void add_action(std::string_view text) {
    const std::string_view marks = text.substr(std::min(text.rfind("<<"), text.size()));
    if (text.ends_with(">>")) text = trim(text.substr(0, text.rfind("<<")));
    const char closing = text.empty() ? ';' : text.back();
    const std::string name = plain_text(text.substr(0, text.size() - 1));
    Statechart::Vertex& action = machine_.chart.vertices[add(VertexKind::State, name)];
    const auto is_marked = [&](std::string_view mark) { return marks.find(mark) != kNowhere; };
    if (closing == '<' || is_marked("input") || is_marked("accept"))
      action.shape = Statechart::Vertex::Shape::AcceptEvent;
    if (closing == '>' || is_marked("output") || is_marked("send"))
      action.shape = Statechart::Vertex::Shape::SendSignal;
    if (is_marked("timeEvent")) action.shape = Statechart::Vertex::Shape::AcceptTime;
    Transition wait;
    if (name.starts_with("after(")) read_trigger({name, where_}, wait, machine_.warnings);
    if (!wait.after) wait.after = delay_in_prose(name, where_);
    action.duration = wait.duration;
    if (wait.after) action.duration = {Statechart::Duration::Kind::Deterministic, *wait.after};
    std::vector<Action> code = read_actions({name, where_});
    if (std::ranges::all_of(code, [](auto& each) { return each.kind == Action::Kind::Assign; })) {
      action.exit = std::move(code);
    }
  }

  /// The edge of a decision for one answer. `is_rest` is for the one that holds when no other
  /// does.
  [[nodiscard]] Transition branch(const Block& block, const std::string& answer,
                                  bool is_rest) const {
    Transition edge = leaving(block.head);
    edge.label = answer;
    const bool is_guard = answer.starts_with('[') && answer.ends_with(']');
    read_guard({is_guard ? answer.substr(1, answer.size() - 2) : answer, where_}, edge);
    if (is_guard || !edge.probability.empty()) return edge;
    edge.guard = {};
    edge.is_else = is_rest || edge.is_else;
    if (edge.is_else) return edge;
    std::string condition = block.condition;
    if (condition.ends_with('?')) condition.pop_back();
    const bool compares =
        condition.find_first_of("<>=") != kNowhere && is_expression(condition_of(condition));
    if (compares && is_one_of(answer, {"no", "false"})) {
      condition = fmt::format("NOT ({})", condition_of(condition));
    } else if (!compares || !is_one_of(answer, {"", "yes", "true"})) {
      const char* colon = block.condition.empty() || answer.empty() ? "" : ": ";
      condition = fmt::format("{}{}{}", block.condition, colon, answer);
    }
    read_guard({condition, where_}, edge);
    return edge;
  }

  Block& begin(std::string_view word, int head, std::string condition = {}) {
    if (open_.size() == Statechart::kMaxDepth) {
      throw ModelError(where_,
                       fmt::format("blocks are nested more than {} deep", Statechart::kMaxDepth));
    }
    return open_.emplace_back(Block{word, where_, head, std::move(condition)});
  }

  Block& inside(std::string_view word) {
    if (open_.empty() || open_.back().word != word) {
      throw ModelError(where_, fmt::format("there is no open `{}` here", word));
    }
    return open_.back();
  }

  /// Puts the edges of the branch that ends here aside.
  Block& end_branch(std::string_view word) {
    Block& block = inside(word);
    // A join waits for each of its edges, so alternatives must merge first.
    if (word == "fork" && tails_.size() > 1) add(VertexKind::Choice);
    std::ranges::move(std::exchange(tails_, {}), std::back_inserter(block.done));
    return block;
  }

  void close() {
    std::ranges::move(open_.back().done, std::back_inserter(tails_));
    open_.pop_back();
  }

  void decide(Block& block, Excerpt& line) {
    block.condition = take_bracket(line);
    block.head = add(VertexKind::Choice, block.condition);
    if (!line.accept_word("is")) line.accept_word("equals");
    std::string answer = take_bracket(line);
    if (line.accept_word("then") && answer.empty()) answer = take_bracket(line);
    tails_ = {branch(block, answer, false)};
  }

  bool read_choice(Excerpt line) {
    const std::string before = line.text.find("else") == kNowhere ? "" : take_bracket(line);
    if (line.accept_word("if")) {
      decide(begin("if", kNone), line);
    } else if (accept_pair(line, "else", "if")) {
      tails_ = {branch(end_branch("if"), before, true)};
      decide(open_.back(), line);
    } else if (line.accept_word("else")) {
      end_branch("if").has_else = true;
      tails_ = {branch(open_.back(), before.empty() ? take_bracket(line) : before, true)};
    } else if (accept_pair(line, "end", "if")) {
      if (const Block& block = end_branch("if"); !block.has_else)
        tails_ = {branch(block, {}, true)};
      close();
    } else if (line.accept_word("switch")) {
      const std::string condition = take_bracket(line);
      begin("switch", add(VertexKind::Choice, condition), condition);
      tails_.clear();
    } else if (line.accept_word("case")) {
      tails_ = {branch(end_branch("switch"), take_bracket(line), false)};
    } else if (accept_pair(line, "end", "switch")) {
      end_branch("switch");
      close();
    } else {
      return false;
    }
    return true;
  }

  Block& loop() {
    const auto found = std::find_if(open_.rbegin(), open_.rend(), [](const Block& block) {
      return block.word == "while" || block.word == "repeat";
    });
    if (found == open_.rend())
      throw ModelError(where_, "there is no open `while` or `repeat` here");
    return *found;
  }

  /// It is added at the end of its loop, but belongs to the lane in which it was written.
  void add_backward(const Block& block) {
    if (block.backward.empty()) return;
    const int present = std::exchange(lane_, block.backward_lane);
    add_action(block.backward);
    lane_ = present;
  }

  bool read_loop(Excerpt line) {
    if (line.accept_word("while")) {
      decide(begin("while", kNone), line);
    } else if (accept_pair(line, "end", "while") || accept_pair(line, "while", "end")) {
      const Block& block = inside("while");
      add_backward(block);
      join_to(block.head);
      tails_ = {branch(block, take_bracket(line), true)};
      close();
    } else if (accept_pair(line, "repeat", "while")) {
      const int start = inside("repeat").head;
      Block& block = open_.back();
      decide(block, line);
      add_backward(block);
      join_to(start);
      tails_ = {branch(block, line.accept_word("not") ? take_bracket(line) : "", true)};
      close();
    } else if (line.accept_word("repeat")) {
      begin("repeat", add(VertexKind::Choice));
      if (line.accept(":")) add_action(line.text);
    } else if (line.accept_word("backward") && line.accept(":")) {
      loop().backward = line.text;
      loop().backward_lane = lane_;
    } else if (line.accept_word("break")) {
      std::ranges::move(std::exchange(tails_, {}), std::back_inserter(loop().done));
    } else {
      return false;
    }
    return true;
  }

  bool read_fork(Excerpt line) {
    const bool merges = accept_pair(line, "end", "merge");
    if (accept_pair(line, "fork", "again") || accept_pair(line, "split", "again")) {
      tails_ = {leaving(end_branch("fork").head)};
    } else if (merges || accept_pair(line, "end", "fork") || accept_pair(line, "fork", "end") ||
               accept_pair(line, "end", "split") || accept_pair(line, "split", "end")) {
      end_branch("fork");
      close();
      if (!tails_.empty()) add(merges ? VertexKind::Choice : VertexKind::Join);
      if (!line.empty() && line.text != "{and}") {
        machine_.refuse(fmt::format("join {}", line.text), "a join with a condition of its own",
                        where_);
      }
    } else if (line.accept_word("fork")) {
      begin("fork", add(VertexKind::Fork));
    } else if (line.accept_word("split")) {
      warn(machine_.warnings, where_,
           "`split` is read as `fork`: its branches all run, and are all waited for");
      begin("fork", add(VertexKind::Fork));
    } else {
      return false;
    }
    return true;
  }

  /// A `label`, or a connector such as `(A)`: one node wherever it is named.
  void pass_through(const std::string& name) {
    if (machine_.find(name) == kNone) add(VertexKind::Choice, name, name);
    const int vertex = machine_.find(name);
    std::erase_if(tails_, [&](const Transition& edge) { return edge.source == vertex; });
    join_to(vertex);
    tails_ = {leaving(vertex)};
    connector_ = vertex;
  }

  bool read_end(Excerpt line) {
    const bool is_forked =
        std::ranges::any_of(open_, [](const Block& block) { return block.word == "fork"; });
    if (is_one_of(line.text, {"kill", "detach"}) && tails_.size() == 1 &&
        tails_[0].source == connector_) {
      tails_.clear();
    } else if (is_one_of(line.text, {"stop", "end", "kill", "detach"})) {
      // Only `stop` ends the other branches of a fork too.
      if (!tails_.empty())
        add(is_forked && !is_one_of(line.text, {"stop"}) ? VertexKind::FlowFinal
                                                         : VertexKind::Final);
    } else if (is_one_of(line.text, {"start"})) {
      if (!tails_.empty()) add(VertexKind::Final);
      add(VertexKind::Initial);
    } else if (line.accept_word("label")) {
      pass_through(std::string(line.text));
    } else if (line.accept_word("goto")) {
      pass_through(std::string(line.text));
      tails_.clear();
    } else if (line.text.starts_with('(') && line.text.ends_with(')')) {
      pass_through(take_bracket(line));
    } else {
      return false;
    }
    return true;
  }

  void read_arrow(const Excerpt& line) {
    std::string_view text = line.text.substr(line.text.find('>') + 1);
    if (text.ends_with(';')) text.remove_suffix(1);
    const std::string label = plain_text(text);
    for (Transition& edge : tails_) {
      edge.label += (edge.label.empty() || label.empty() ? "" : " ") + label;
      if (label.starts_with('[') || label.starts_with('/'))
        read_label({label, where_}, edge, machine_.warnings);
    }
  }

  void read_line(Excerpt line) {
    // A colour stands before the `:` of an action or an `if`, or before a connector.
    if (line.text.starts_with('#')) {
      const bool is_action = action_start(line.text) != kNowhere;
      line.take(std::min(line.text.find_first_of(":("), line.text.size()));
      if (!is_action) line.accept(":");
    }
    if (line.text.ends_with(';') && action_start(line.text) == kNowhere)
      line.text = trim(line.text.substr(0, line.text.size() - 1));
    if (line.accept(":")) {
      add_action(line.text);
    } else if (line.accept("note:")) {
      machine_.remarks.push_back({std::string(line.text), where_});
    } else if (line.text.starts_with('|')) {
      const std::vector<std::string_view> parts = split_outside(line.text.substr(1), '|');
      const bool is_coloured = parts[0].starts_with('#') && parts.size() > 1;
      lane_ = lane_of(machine_, plain_text(parts[is_coloured ? 1 : 0]), where_);
    } else if (line.text.starts_with('-') && line.text.find('>') != kNowhere) {
      read_arrow(line);
    } else if (Excerpt rest = line;
               line.text == "}" || line.text == "{" || accept_pair(rest, "end", "group") ||
               is_one_of(rest.take_word(),
                         {"partition", "group", "package", "rectangle", "card"})) {
      // A frame only groups the drawing.
    } else if (!read_choice(line) && !read_loop(line) && !read_fork(line) && !read_end(line)) {
      throw ModelError(where_,
                       "this line is not read in an activity; an action is written `:text;`");
    }
  }

  Machine& machine_;
  int region_;
  int lane_ = kNone;
  int connector_ = kNone;
  SourceLocation where_;
  Tails tails_;
  std::vector<Block> open_;
};

}  // namespace

int lane_of(Machine& machine, std::string_view name, const SourceLocation& where) {
  std::vector<Statechart::Lane>& lanes = machine.chart.lanes;
  const auto index = std::ranges::find(lanes, name, &Statechart::Lane::name) - lanes.begin();
  if (index == std::ssize(lanes)) lanes.push_back({std::string(name), {}, std::nullopt, {where}});
  return static_cast<int>(index);
}

bool is_plantuml_activity(const PlantUmlDiagram& diagram) {
  return std::ranges::any_of(diagram.lines, [](const Excerpt& line) {
    return line.text == "start" || action_start(line.text) != kNowhere || has_old_start(line);
  });
}

void read_plantuml_activity(const PlantUmlDiagram& diagram, Machine& machine) {
  machine.chart.kind = Statechart::Kind::Activity;
  if (std::ranges::any_of(diagram.lines, has_old_start)) {
    read_arrow_activity(diagram, machine);
  } else {
    ActivityParser(machine).parse(diagram.lines);
  }
  const Statechart& chart = machine.chart;
  const auto actions =
      std::ranges::count(chart.vertices, VertexKind::State, &Statechart::Vertex::kind);
  machine.chart.counts = {static_cast<std::size_t>(actions), chart.transitions.size()};
}

}  // namespace sojourn::uml
