#include "importers/uml/label.h"

#include <fmt/core.h>

#include <algorithm>
#include <iterator>
#include <utility>

#include "importers/text/xml.h"
#include "importers/uml/code.h"
#include "importers/uml/delay.h"
#include "importers/uml/wording.h"
#include "solver/expression/names.h"

namespace sojourn::uml {
namespace {

Formula take_assigned_value(Lexer& lexer, std::string_view text, const Token& variable) {
  const std::string name = spell_name(variable.text);
  if (lexer.accept("=") || lexer.accept(":=")) return take_formula(lexer, text);
  if (lexer.accept("+=")) return wrap(name + " + (", take_formula(lexer, text), ")");
  if (lexer.accept("-=")) return wrap(name + " - (", take_formula(lexer, text), ")");
  if (lexer.accept("*")) {
    lexer.expect("=");
    return wrap(name + " * (", take_formula(lexer, text), ")");
  }
  const std::string sign = lexer.peek().is("+") ? "+" : "-";
  lexer.expect(sign);
  lexer.expect(sign);
  return Formula(fmt::format("{} {} 1", name, sign), variable.where);
}

Action take_action(Lexer& lexer, std::string_view text) {
  const Token first = lexer.next();
  if ((first.is("^") || first.is_keyword("send") || first.is_keyword("raise")) &&
      lexer.peek().is_name()) {
    return {Action::Kind::Send, lexer.next().text, {}, {first.where}};
  }
  if ((first.is("+") || first.is("-")) && lexer.accept(first.text) && lexer.peek().is_name()) {
    const std::string name = lexer.next().text;
    const Formula value(fmt::format("{} {} 1", spell_name(name), first.text), first.where);
    return {Action::Kind::Assign, name, value, {first.where}};
  }
  if (!first.is_name()) throw ModelError(first.where, "expected an action");
  return {Action::Kind::Assign, first.text, take_assigned_value(lexer, text, first), {first.where}};
}

Action opaque(const Excerpt& text) {
  return {Action::Kind::Opaque, one_line(text.text), {}, {text.where}};
}

/// The actions between two `;`: one, or several with commas or line breaks between.
std::vector<Action> read_piece(const Excerpt& piece) {
  if (const auto signal = signal_in_code(piece.text); signal && !signal->is_directed) {
    return {{Action::Kind::Send, signal->name, {}, {piece.where}}};
  }
  // To the lexer a `#` would start a comment, and hide the rest.
  if (find_outside(piece.text, "#") < piece.text.size()) return {opaque(piece)};
  const std::string text = in_model_language(piece.text);
  std::vector<Action> actions;
  try {
    for (Lexer lexer(text, piece.where); lexer.peek().kind != Token::Kind::End; lexer.accept(",")) {
      actions.push_back(take_action(lexer, text));
    }
  } catch (const ModelError&) {
    return {opaque(piece)};
  }
  return actions;
}

/// The assignments after such a statement may depend on it, and must not be read on their own.
bool branches(const Action& action) {
  if (action.kind != Action::Kind::Opaque) return false;
  const std::string_view word = Excerpt{action.name, {}}.take_word();
  return is_one_of(word, {"if", "else", "for", "foreach", "while", "switch", "return", "try"}) ||
         action.name.starts_with('}');
}

std::optional<std::string> probability_in(std::string_view guard) {
  Excerpt rest{guard, {}};
  const bool is_named = is_one_of(rest.take_word(), {"p", "prob", "probability"}) &&
                        !rest.text.starts_with("==") && (rest.accept("=") || rest.accept(":"));
  const std::string_view value = is_named ? rest.text : guard;
  if (value.ends_with('%') && parse_decimal(value.substr(0, value.size() - 1))) {
    return fmt::format("{} / 100", trim(value.substr(0, value.size() - 1)));
  }
  const std::optional<double> number = parse_decimal(value);
  // `[p = 1]` is more likely a comparison, and `[prob = q]` is not.
  const bool is_fraction = number && *number > 0 && *number < 1;
  const bool is_spelt_out = is_named && same_keyword(guard.substr(0, 4), "prob");
  if (is_fraction || (is_spelt_out && is_expression(value))) return std::string(value);
  return std::nullopt;
}

/// The offset of the `]` that closes a guard, which may index an array.
std::size_t guard_end(std::string_view text) {
  int depth = 1;
  for (std::size_t i = 0; i < text.size(); ++i) {
    depth += (text[i] == '[' ? 1 : 0) - (text[i] == ']' ? 1 : 0);
    if (depth == 0) return i;
  }
  return text.find(']');
}

std::optional<Statechart::Transition> read_internal_transition(const Excerpt& line,
                                                               std::vector<Diagnostic>& warnings) {
  const bool is_timed = has_timing_prefix(line.text);
  Statechart::Transition transition;
  try {
    read_label(line, transition, warnings);
  } catch (const ModelError&) {
    if (is_timed) throw;
    return std::nullopt;
  }
  const bool acts = has_effect(transition.effect) && !transition.trigger.empty();
  if (!is_timed && !transition.after && !transition.duration && !acts) return std::nullopt;
  transition.label = line.text;
  transition.origin.where = line.where;
  transition.is_internal = true;
  return transition;
}

}  // namespace

Formula take_formula(Lexer& lexer, std::string_view text) {
  const Token first = lexer.peek();
  parse_expression(lexer);
  return Formula(std::string(text.substr(first.begin, lexer.taken_end() - first.begin)),
                 first.where);
}

Formula wrap(const std::string& before, const Formula& inner, const std::string& after) {
  SourceLocation where = inner.where;
  where.column = std::max(0, where.column - location_after({}, before).column);
  return Formula(before + inner.text + after, where);
}

bool has_timing_prefix(std::string_view trigger) {
  const std::string_view prefix = trigger.substr(0, 4);
  return prefix == "EXP_" || prefix == "DET_" || prefix == "IMM_" || prefix == "GEN_";
}

void read_trigger(const Excerpt& trigger, Statechart::Transition& transition,
                  std::vector<Diagnostic>& warnings) {
  Excerpt rest = trigger;
  const std::string_view word = rest.take_word();
  const bool has_brackets = rest.text.starts_with('(');
  const bool is_after = same_keyword(word, "after");
  const bool is_timeout = word == "tm" && has_brackets;
  if (is_timeout ||
      (is_after && (has_brackets || Lexer(rest.text, {}).peek().kind == Token::Kind::Number))) {
    try {
      read_delay(rest, is_timeout ? "milliseconds" : "seconds", transition, warnings);
      return;
    } catch (const ModelError&) {
      // Without brackets it may be prose, such as "after 3 attempts", and so a plain trigger.
      if (is_after && has_brackets) throw;
    }
  }
  const std::optional<Bracketed> call = bracketed(trigger.text);
  if (call && same_keyword(call->name, "when") && !call->inside.empty()) {
    read_guard({call->inside, rest.from(1).where}, transition);
    transition.is_eager = true;
    return;
  }
  transition.is_time_event = call && is_one_of(call->name, {"at", "tm"});
  // Single spaces, so that the timing file can spell the name however the label is wrapped.
  transition.trigger = one_line(replace_all(trigger.text, "\"", ""));
}

void read_guard(const Excerpt& guard, Statechart::Transition& transition) {
  if (guard.empty() || same_keyword(guard.text, "true")) return;
  if (is_one_of(guard.text, {"else", "otherwise"})) {
    transition.is_else = true;
  } else if (const std::optional<std::string> probability = probability_in(guard.text)) {
    transition.probability = Formula(*probability, guard.where);
  } else if (transition.guard.empty()) {
    transition.guard = Formula(condition_of(guard.text), guard.where);
  } else {
    transition.guard = wrap("(", transition.guard, ") AND (" + condition_of(guard.text) + ")");
  }
}

std::vector<Action> read_actions(const Excerpt& text) {
  std::vector<Action> actions;
  for (Excerpt rest = text.trimmed(); !rest.empty();) {
    constexpr std::size_t kFarthest = 4096;
    std::size_t end = find_outside(rest.text.substr(0, kFarthest), ";");
    if (end == kFarthest) end = std::min(rest.text.find(';', end), rest.text.size());
    std::ranges::move(read_piece(rest.first(end).trimmed()), std::back_inserter(actions));
    rest.take(end + 1);
  }
  if (std::ranges::any_of(actions, branches)) return {opaque(text.trimmed())};
  return actions;
}

void read_label(const Excerpt& label, Statechart::Transition& transition,
                std::vector<Diagnostic>& warnings) {
  Excerpt rest = label.trimmed();
  const auto take_trigger = [&](std::string_view ends) {
    const Excerpt trigger = rest.first(find_outside(rest.text, ends)).trimmed();
    rest.take(find_outside(rest.text, ends));
    return trigger;
  };
  const Excerpt trigger = take_trigger("[/^");
  while (rest.text.starts_with('[')) {
    const SourceLocation opening = rest.where;
    rest.accept("[");
    const std::size_t end = guard_end(rest.text);
    if (end == std::string_view::npos) {
      throw ModelError(opening, "this guard is not closed; add `]`");
    }
    read_guard(rest.first(end).trimmed(), transition);
    rest.take(end + 1);
  }
  // Some write the guard first, or in the middle of a sentence.
  const Excerpt more = take_trigger("/^");
  if (more.empty() || trigger.empty()) {
    read_trigger(more.empty() ? trigger : more, transition, warnings);
  } else {
    read_trigger({fmt::format("{} {}", trigger.text, more.text), trigger.where}, transition,
                 warnings);
  }
  rest.accept("/");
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

std::optional<Statechart::Transition> read_state_line(const Excerpt& line,
                                                      Statechart::Vertex& state,
                                                      std::vector<Diagnostic>& warnings) {
  Excerpt rest = line;
  std::string_view word = rest.take_word();
  if (same_keyword(word, "on") && starts_activity(rest.text)) word = rest.take_word();
  const bool is_entry = is_one_of(word, {"entry", "enter", "onentry"});
  const std::size_t slash = line.text.find('/');
  if ((is_entry || is_one_of(word, {"exit", "onexit"})) &&
      (rest.accept("/") || rest.accept(":") || has_effect(read_actions(rest)))) {
    std::ranges::move(read_actions(rest), std::back_inserter(is_entry ? state.entry : state.exit));
  } else if (same_keyword(word, "do") && (rest.accept("/") || rest.accept(":"))) {
    state.activity += (state.activity.empty() ? "" : "; ") + one_line(rest.text);
  } else if (slash == std::string_view::npos) {
    return std::nullopt;
  } else if (same_keyword(trim(line.text.substr(slash + 1)), "defer")) {
    for (const auto each : split_outside(line.text.substr(0, slash), ',')) {
      state.deferred.push_back(one_line(each));
    }
  } else if (auto internal = read_internal_transition(line, warnings)) {
    return internal;
  } else {
    warn(warnings, line.where,
         fmt::format("`{}` in `{}` is read as a description: it has no action that can be read",
                     one_line(line.text), state.name));
  }
  return std::nullopt;
}

}  // namespace sojourn::uml
