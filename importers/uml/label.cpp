#include "importers/uml/label.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <utility>

#include "solver/expression/names.h"

namespace sojourn::uml {
namespace {

struct Unit {
  std::string_view names;    ///< Each between spaces.
  std::string_view seconds;  ///< A division keeps 100 ms the same double as 0.1.
};

constexpr std::array<Unit, 7> kUnits = {{
    {" ns nanosecond nanoseconds ", " / 1e9"},
    {" us \u00b5s \u03bcs microsecond microseconds ", " / 1e6"},
    {" ms msec millisecond milliseconds ", " / 1000"},
    {" s sec secs second seconds ", ""},
    {" min mins minute minutes ", " * 60"},
    {" h hr hrs hour hours ", " * 3600"},
    {" d day days ", " * 86400"},
}};

const Unit* unit_of(const Token& token) {
  if (token.kind != Token::Kind::Name) return nullptr;
  std::string word = " " + token.text + " ";
  for (char& c : word) c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
  const auto* found = std::ranges::find_if(
      kUnits, [&](const Unit& unit) { return unit.names.find(word) != std::string_view::npos; });
  return found == kUnits.end() ? nullptr : found;
}

/// The offset of the first of the characters that is outside round brackets and quotes.
std::size_t find_outside(std::string_view text, std::string_view characters) {
  int depth = 0;
  bool quoted = false;
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (text[i] == '"') quoted = !quoted;
    if (quoted) continue;
    if (depth == 0 && characters.find(text[i]) != std::string_view::npos) return i;
    if (text[i] == '(') ++depth;
    if (text[i] == ')' && depth > 0) --depth;
  }
  // An unclosed bracket or quote must not hide a guard or an action.
  return depth > 0 || quoted ? std::min(text.find_first_of(characters), text.size()) : text.size();
}

/// Takes an expression from a lexer over `text`.
Formula take_formula(Lexer& lexer, std::string_view text) {
  const Token first = lexer.peek();
  parse_expression(lexer);
  return Formula(std::string(text.substr(first.begin, lexer.taken_end() - first.begin)),
                 first.where);
}

/// A longer formula around `inner`, whose own tokens keep their columns.
Formula wrap(const std::string& before, const Formula& inner, const std::string& after) {
  SourceLocation where = inner.where;
  where.column -= location_after({}, before).column;
  return Formula(before + inner.text + after, where);
}

/// Reads what follows `after`: a delay and an optional unit, in round brackets or not.
Formula read_delay(Excerpt text) {
  if (text.text.starts_with('(') && text.text.ends_with(')') &&
      find_outside(text.text.substr(1), ")") == text.text.size() - 2) {
    text = text.from(1).first(text.text.size() - 2);
  }
  Lexer lexer(text.text, text.where);
  Formula delay = take_formula(lexer, text.text);
  const Unit* unit = unit_of(lexer.peek());
  if (unit != nullptr) lexer.next();
  if (lexer.peek().kind != Token::Kind::End) {
    lexer.fail_expecting(unit != nullptr ? "the end of the delay after its unit"
                                         : "a unit of time (ns, us, ms, s, min, h or d)");
  }
  if (unit == nullptr || unit->seconds.empty()) return delay;
  return wrap("(", delay, ")" + std::string(unit->seconds));
}

void read_trigger(const Excerpt& trigger, Statechart::Transition& transition) {
  Excerpt delay = trigger;
  if (delay.accept_word("after") &&
      (delay.text.starts_with('(') || Lexer(delay.text, {}).peek().kind == Token::Kind::Number)) {
    try {
      transition.after = read_delay(delay);
      return;
    } catch (const ModelError&) {
      // Without brackets it may be prose, such as "after 3 attempts", and so a plain trigger.
      if (delay.text.starts_with('(')) throw;
    }
  }
  // Single spaces, so that the timing file can spell the name however the label is wrapped.
  for (const char c : trigger.text) {
    const bool is_space = c == ' ' || c == '\t';
    if (is_space && transition.trigger.ends_with(' ')) continue;
    if (c != '"') transition.trigger += is_space ? ' ' : c;
  }
}

Formula take_assigned_value(Lexer& lexer, std::string_view text, const Token& variable) {
  const std::string name = spell_name(variable.text);
  if (lexer.accept("=") || lexer.accept(":=")) return take_formula(lexer, text);
  if (lexer.accept("+=")) return wrap(name + " + (", take_formula(lexer, text), ")");
  if (lexer.accept("-=")) return wrap(name + " - (", take_formula(lexer, text), ")");
  const std::string sign = lexer.peek().is("+") ? "+" : "-";
  lexer.expect(sign);
  lexer.expect(sign);
  return Formula(fmt::format("{} {} 1", name, sign), variable.where);
}

Action take_action(Lexer& lexer, std::string_view text) {
  const Token first = lexer.next();
  if ((first.is("^") || first.is_keyword("send")) && lexer.peek().is_name()) {
    return {Action::Kind::Send, lexer.next().text, {}, {first.where}};
  }
  if (!first.is_name()) throw ModelError(first.where, "expected an action");
  return {Action::Kind::Assign, first.text, take_assigned_value(lexer, text, first), {first.where}};
}

/// The actions between two `;`: one, or several with commas or line breaks between.
std::vector<Action> read_piece(const Excerpt& piece) {
  std::vector<Action> opaque{{Action::Kind::Opaque, std::string(piece.text), {}, {piece.where}}};
  // To the lexer a `#` would start a comment, and hide the rest.
  if (find_outside(piece.text, "#") < piece.text.size()) return opaque;
  std::vector<Action> actions;
  try {
    for (Lexer lexer(piece.text, piece.where); lexer.peek().kind != Token::Kind::End;
         lexer.accept(",")) {
      actions.push_back(take_action(lexer, piece.text));
    }
  } catch (const ModelError&) {
    return opaque;
  }
  return actions;
}

}  // namespace

std::vector<Action> read_actions(const Excerpt& text) {
  std::vector<Action> actions;
  for (Excerpt rest = text.trimmed(); !rest.empty();) {
    const std::size_t end = std::min(rest.text.find(';'), rest.text.size());
    for (Action& action : read_piece(rest.first(end).trimmed())) {
      actions.push_back(std::move(action));
    }
    rest.take(end + 1);
  }
  return actions;
}

void read_label(const Excerpt& label, Statechart::Transition& transition) {
  Excerpt rest = label.trimmed();
  const std::size_t trigger_end = find_outside(rest.text, "[/^");
  read_trigger(rest.first(trigger_end).trimmed(), transition);
  rest.take(trigger_end);
  if (const SourceLocation opening = rest.where; rest.accept("[")) {
    const std::size_t end = rest.text.find(']');
    if (end == std::string_view::npos)
      throw ModelError(opening, "this guard is not closed; add `]`");
    const Excerpt guard = rest.first(end).trimmed();
    if (const std::size_t hash = guard.text.find('#'); hash != std::string_view::npos) {
      throw ModelError(guard.from(hash).where, "a guard cannot hold a `#`; a name gives its value");
    }
    transition.is_else = same_keyword(guard.text, "else");
    if (!transition.is_else) transition.guard = guard.formula();
    rest.take(end + 1);
  }
  if (!rest.empty() && !rest.accept("/") && !rest.text.starts_with('^')) {
    throw ModelError(rest.where,
                     "expected `/` and actions after the guard; a label reads "
                     "`trigger [guard] / action; action`");
  }
  transition.effect = read_actions(rest);
}

bool has_effect(const std::vector<Action>& actions) {
  return std::ranges::any_of(actions,
                             [](const Action& each) { return each.kind != Action::Kind::Opaque; });
}

bool starts_activity(std::string_view line) {
  Excerpt rest = Excerpt{line, {}}.trimmed();
  const std::string_view word = rest.take_word();
  if (word.empty() || rest.text.starts_with(":=")) return false;
  return rest.text.find_first_of("/:[") == 0 || (same_keyword(word, "after") && rest.accept("("));
}

std::optional<Statechart::Transition> read_internal_transition(const Excerpt& line) {
  const std::string_view prefix = line.text.substr(0, 4);
  const bool is_timed =
      prefix == "EXP_" || prefix == "DET_" || prefix == "IMM_" || prefix == "GEN_";
  const std::size_t slash = line.text.find('/');
  if (slash == std::string_view::npos) return std::nullopt;
  Statechart::Transition transition;
  try {
    read_label(line, transition);
  } catch (const ModelError&) {
    if (is_timed) throw;
    return std::nullopt;
  }
  const bool acts = has_effect(transition.effect);
  if (!is_timed && !transition.after && (!acts || transition.trigger.empty())) return std::nullopt;
  transition.label = line.text;
  transition.origin.where = line.where;
  transition.is_internal = true;
  return transition;
}

}  // namespace sojourn::uml
