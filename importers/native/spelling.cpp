#include "importers/native/spelling.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "importers/text/encoding.h"
#include "solver/expression/names.h"

namespace sojourn::native::spell {
namespace {

bool is_control(char c) {
  return static_cast<unsigned char>(c) < 0x20 || c == 0x7F;
}

/// Whether the text comes back from a file as it is. `allowed` are control characters.
bool survives(std::string_view text, std::string_view allowed) {
  return utf8_prefix(text) == text.size() && std::ranges::none_of(text, [&](char c) {
           return is_control(c) && allowed.find(c) == std::string_view::npos;
         });
}

std::string verbatim(std::string_view text) {
  std::string spelt = "`";
  while (!text.empty()) {
    const char c = text.front();
    const std::size_t length = utf8_length(text);
    if (c == '\n' || c == '\t') {
      spelt += c == '\n' ? "\\n" : "\\t";
    } else if (length == 0 || is_control(c)) {
      spelt += fmt::format("\\x{:02X}", static_cast<unsigned char>(c));
    } else {
      if (c == '\\' || c == '`') spelt += '\\';
      spelt += text.substr(0, length);
    }
    text.remove_prefix(std::max<std::size_t>(length, 1));
  }
  return spelt + '`';
}

bool is_whole(std::string_view text, void (*skip)(Lexer&)) {
  Lexer lexer(text, {});
  if (lexer.peek().begin != 0) return false;
  try {
    skip(lexer);
  } catch (const ModelError&) {
    return false;
  }
  return lexer.taken_end() == text.size();
}

std::string plain_or_verbatim(const std::string& text, void (*skip)(Lexer&)) {
  return survives(text, "\n\t") && is_whole(text, skip) ? text : verbatim(text);
}

}  // namespace

std::string name(std::string_view text) {
  return survives(text, "") ? spell_name(text) : verbatim(text);
}

std::string quoted(std::string_view text) {
  const std::string spelt = name(text);
  return spelt.starts_with('"') || spelt.starts_with('`') ? spelt : '"' + spelt + '"';
}

Phrase::Part value(const Formula& formula, std::string_view lead) {
  return {plain_or_verbatim(formula.text, [](Lexer& lexer) { parse_expression(lexer); }), lead};
}

Phrase::Part clause(std::string_view lead, const Formula& formula) {
  return {formula.empty() ? "" : value(formula).text, lead, true};
}

Phrase::Part phrase(std::string_view lead, const Formula& formula, void (*skip)(Lexer&)) {
  return {formula.empty() ? "" : plain_or_verbatim(formula.text, skip), lead, true};
}

std::string number(double x) {
  return fmt::format("{}", std::isfinite(x) && x != 0 ? x : 0.0);
}

}  // namespace sojourn::native::spell
