#include "importers/uml/code.h"

#include <algorithm>

#include "importers/uml/label.h"
#include "importers/uml/wording.h"
#include "solver/expression/names.h"

namespace sojourn::uml {
namespace {

std::size_t identifier_length(std::string_view text) {
  const auto is_part = [](char c) {
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9') || c == '_' ||
           static_cast<unsigned char>(c) >= 0x80;
  };
  return static_cast<std::size_t>(std::ranges::find_if_not(text, is_part) - text.begin());
}

std::string_view unquoted(std::string_view text) {
  const bool is_quoted =
      text.size() >= 2 && text.find_first_of("'\"") == 0 && text.back() == text[0];
  return is_quoted ? text.substr(1, text.size() - 2) : text;
}

bool is_self(std::string_view word) {
  return word == "this" || word == "self" || word == "me";
}

/// Translates the word that `code` starts with, and takes what belongs to it.
std::string take_word(std::string_view& code) {
  const std::string_view word = code.substr(0, identifier_length(code));
  code.remove_prefix(word.size());
  if (word == "true" || word == "TRUE" || word == "True") return "1";
  if (word == "false" || word == "FALSE" || word == "False") return "0";
  if (is_self(word) && (code.starts_with('.') || code.starts_with("->"))) {
    code.remove_prefix(code.starts_with('.') ? 1 : 2);
    return {};
  }
  if (word == "Math" && code.starts_with('.') &&
      is_one_of(code.substr(1, identifier_length(code.substr(1))),
                {"min", "max", "abs", "floor", "ceil", "sqrt"})) {
    code.remove_prefix(1);
    return {};
  }
  constexpr std::size_t kLongestTest = 200;
  if (code.starts_with('(') && is_one_of(word, {"In", "IS_IN", "isIn", "oclInState"})) {
    if (const std::size_t end = code.substr(0, kLongestTest).find(')'); end != kNowhere) {
      const std::string_view state = split_outside(code.substr(1, end - 1), ',').back();
      code.remove_prefix(end + 1);
      return spell_name(unquoted(state));
    }
  }
  return std::string(word);
}

std::string without_comments(std::string_view code) {
  std::string result;
  bool quoted = false;
  while (!code.empty()) {
    std::size_t skipped = 0;
    if (!quoted && code.starts_with("//")) skipped = std::min(code.find('\n'), code.size());
    if (!quoted && code.starts_with("/*"))
      skipped = std::min(code.find("*/", 2), code.size() - 2) + 2;
    if (code[0] == '"') quoted = !quoted;
    result += skipped > 0 || code[0] == '\r' ? ' ' : code[0];
    code.remove_prefix(std::max<std::size_t>(skipped, 1));
  }
  return result;
}

/// `e`, `e()`, `new e(1)` or `"e"`.
std::optional<std::string> signal_name(std::string_view text) {
  if (text.starts_with("new ")) text = trim(text.substr(4));
  if (const auto call = bracketed(text)) text = call->name;
  text = unquoted(text);
  if (text.empty() || identifier_length(text) != text.size()) return std::nullopt;
  return std::string(text);
}

}  // namespace

std::string in_model_language(std::string_view code) {
  std::string result;
  while (!code.empty()) {
    std::size_t length = 1;
    if (identifier_length(code) > 0) {
      result += take_word(code);
      continue;
    }
    if (code.starts_with("===") || code.starts_with("!==")) {
      result += code.substr(0, 2);
      length = 3;
    } else if (code.starts_with("<>")) {
      result += "!=";
      length = 2;
    } else {
      if (code[0] == '"') length = std::min(code.find('"', 1), code.size() - 1) + 1;
      result += code.substr(0, length);
    }
    code.remove_prefix(length);
  }
  return result;
}

std::string condition_of(std::string_view guard) {
  std::string_view bare = guard;
  if (bare.starts_with("return ")) bare.remove_prefix(bare.find(' '));
  if (bare.ends_with(';')) bare.remove_suffix(1);
  const std::string translated = in_model_language(replace_all(trim(bare), "\n", " "));
  if (is_expression(translated)) return translated;
  std::string compared;
  for (std::size_t i = 0; i < translated.size(); ++i) {
    const bool is_lone = translated[i] == '=' && i > 0 && translated[i + 1] != '=' &&
                         std::string_view("=<>!").find(translated[i - 1]) == kNowhere;
    compared.append(is_lone ? 2 : 1, translated[i]);
  }
  // A `#` would start a comment, and what stands before it might pass for the whole guard.
  return is_expression(compared) ? compared : replace_all(one_line(guard), "#", "(no.)");
}

std::vector<Action> read_code(std::string_view body, const SourceLocation& where) {
  return read_actions({without_comments(body), where});
}

std::optional<SentSignal> signal_in_code(std::string_view statement) {
  const auto sent = [](std::string_view text, bool is_directed) -> std::optional<SentSignal> {
    const std::optional<std::string> name = signal_name(trim(text));
    if (!name) return std::nullopt;
    return SentSignal{*name, is_directed};
  };
  if (statement.starts_with('^') || statement.starts_with("send ")) {
    const std::string_view rest = statement.substr(statement[0] == '^' ? 1 : 5);
    if (const std::size_t to = rest.find(" to "); to != kNowhere) {
      return sent(rest.substr(0, to), !is_self(trim(rest.substr(to + 4))));
    }
    const std::size_t dot = rest.substr(0, rest.find('(')).rfind('.');
    if (dot == kNowhere) return sent(rest, false);
    return sent(rest.substr(dot + 1), !is_self(trim(rest.substr(0, dot))));
  }
  // The last step of a chain such as `getPeer()->GEN(e)`.
  const std::string chain = replace_all(statement, "->", ".");
  const std::vector<std::string_view> steps = split_outside(chain, '.');
  const std::optional<Bracketed> call = bracketed(steps.back());
  if (!call || std::ranges::any_of(steps, [](auto step) { return step.starts_with("if"); })) {
    return std::nullopt;
  }
  const std::vector<std::string_view> arguments = split_outside(call->inside, ',');
  if (is_one_of(call->name, {"CGEN", "RiCGEN"}) && arguments.size() == 2) {
    return sent(arguments[1], !is_self(arguments[0]));
  }
  if (!is_one_of(call->name, {"gen", "send", "raise"}) || arguments.size() != 1)
    return std::nullopt;
  const bool is_directed = steps.size() > 1 && !is_self(steps[0]);
  // `send(data)` is as likely to send a packet; only a listener makes it a signal.
  return sent(arguments[0], is_directed || same_keyword(call->name, "send"));
}

}  // namespace sojourn::uml
