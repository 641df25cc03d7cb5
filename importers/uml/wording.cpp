#include "importers/uml/wording.h"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <utility>

#include "importers/text/excerpt.h"
#include "solver/expression/fault_list.h"
#include "solver/expression/names.h"

namespace sojourn::uml {

std::string_view trim(std::string_view text) {
  constexpr std::string_view kBlanks = " \t\r\n";
  text.remove_prefix(std::min(text.find_first_not_of(kBlanks), text.size()));
  return Excerpt{text.substr(0, text.find_last_not_of(kBlanks) + 1), {}}.trimmed().text;
}

std::string one_line(std::string_view text) {
  std::string line;
  for (const char c : trim(text)) {
    const bool is_blank = static_cast<unsigned char>(c) <= ' ';
    if (!is_blank || !line.ends_with(' ')) line += is_blank ? ' ' : c;
  }
  return line;
}

std::string replace_all(std::string_view text, std::string_view from, std::string_view to) {
  std::string result;
  for (std::size_t at = text.find(from); at != std::string_view::npos; at = text.find(from)) {
    result.append(text.substr(0, at)).append(to);
    text.remove_prefix(at + from.size());
  }
  return result.append(text);
}

bool is_one_of(std::string_view word, std::initializer_list<std::string_view> words) {
  return std::ranges::any_of(words, [&](auto each) { return same_keyword(each, word); });
}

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

std::vector<std::string_view> split_outside(std::string_view text, char separator) {
  std::vector<std::string_view> pieces;
  int depth = 0;
  bool quoted = false;
  std::size_t begin = 0;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const char c = text[i];
    if (c == '"') quoted = !quoted;
    if (quoted) continue;
    if (c == '(' || c == '{' || c == '[') ++depth;
    if ((c == ')' || c == '}' || c == ']') && depth > 0) --depth;
    if (c != separator || depth > 0) continue;
    pieces.push_back(trim(text.substr(begin, i - begin)));
    begin = i + 1;
  }
  pieces.push_back(trim(text.substr(begin)));
  return pieces;
}

std::vector<std::string_view> words_of(std::string_view text) {
  std::vector<std::string_view> words;
  constexpr std::string_view kBlanks = " \t\r\n";
  for (std::size_t at = text.find_first_not_of(kBlanks); at != std::string_view::npos;) {
    const std::size_t end = text.find_first_of(kBlanks, at);
    words.push_back(text.substr(at, end - at));
    at = text.find_first_not_of(kBlanks, end);
  }
  return words;
}

std::vector<double> numbers_in(std::string_view text) {
  std::vector<double> numbers;
  const char* const end = text.data() + text.size();
  for (const char* at = text.data(); at < end;) {
    double value = 0;
    const auto [after, error] = std::from_chars(at, end, value);
    if (error == std::errc() && std::isfinite(value)) numbers.push_back(value);
    at = std::max(after, at + 1);
  }
  return numbers;
}

std::optional<Bracketed> bracketed(std::string_view text) {
  text = trim(text);
  const std::size_t open = text.find('(');
  if (open == std::string_view::npos || !text.ends_with(')')) return std::nullopt;
  int depth = 0;
  for (std::size_t i = open; i + 1 < text.size(); ++i) {
    depth += (text[i] == '(' ? 1 : 0) - (text[i] == ')' ? 1 : 0);
    if (depth == 0) return std::nullopt;
  }
  return Bracketed{trim(text.substr(0, open)), trim(text.substr(open + 1, text.size() - open - 2))};
}

bool is_expression(std::string_view text) {
  // To the lexer a `#` would start a comment, and hide the rest.
  if (find_outside(text, "#") < text.size()) return false;
  try {
    parse_formula(Formula(std::string(text)));
    return true;
  } catch (const ModelError&) {
    return false;
  }
}

void warn(std::vector<Diagnostic>& warnings, const SourceLocation& where, std::string message) {
  if (warnings.size() >= FaultList::kMostFaults) return;
  if (std::ranges::find(warnings, message, &Diagnostic::message) != warnings.end()) return;
  warnings.push_back({where, std::move(message), Severity::Warning});
}

}  // namespace sojourn::uml
