#include "solver/expression/lexer.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <span>
#include <utility>

#include "solver/expression/names.h"

namespace sojourn {
namespace {

using namespace std::string_view_literals;

constexpr std::array kBlanks = {" "sv,      "\t"sv,     "\r"sv,     "\n"sv,
                                "\f"sv,     "\v"sv,     "\u00a0"sv, "\u2009"sv,
                                "\u200b"sv, "\u202f"sv, "\u3000"sv, "\ufeff"sv};
constexpr std::array kCurlyQuotes = {"\u201c"sv, "\u201d"sv, "\u201e"sv};
constexpr std::array kMinusSigns = {"\u2212"sv, "\u2013"sv};
constexpr std::array kPairs = {"->"sv, "<="sv, ">="sv, "=="sv, "!="sv,
                               "&&"sv, "||"sv, ":="sv, "+="sv, "-="sv};

std::size_t prefix_length(std::string_view text, std::span<const std::string_view> choices) {
  for (const std::string_view choice : choices) {
    if (text.starts_with(choice)) return choice.size();
  }
  return 0;
}

bool is_digit(char c) {
  return c >= '0' && c <= '9';
}

bool starts_with_letter(std::string_view text) {
  if (text.empty()) return false;
  const char c = text.front();
  if (static_cast<unsigned char>(c) < 0x80) {
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_';
  }
  return prefix_length(text, kBlanks) + prefix_length(text, kCurlyQuotes) +
             prefix_length(text, kMinusSigns) ==
         0;
}

/// Appends the byte that the text starts with or escapes, and gives the length of its spelling;
/// 0 for an unknown escape.
std::size_t unescape(std::string_view text, std::string& out) {
  if (text.front() != '\\') {
    out += text.front();
    return 1;
  }
  constexpr std::string_view kLetters = "nt\\`";
  constexpr std::string_view kMeanings = "\n\t\\`";
  const std::size_t known = text.size() > 1 ? kLetters.find(text[1]) : std::string_view::npos;
  if (known != std::string_view::npos) {
    out += kMeanings[known];
    return 2;
  }
  if (text.size() < 4 || text[1] != 'x') return 0;
  unsigned char byte = 0;
  if (std::from_chars(text.data() + 2, text.data() + 4, byte, 16).ptr != text.data() + 4) return 0;
  out += static_cast<char>(byte);
  return 4;
}

}  // namespace

bool Token::is(std::string_view symbol) const {
  return kind == Kind::Symbol && text == symbol;
}

bool Token::is_keyword(std::string_view word) const {
  return kind == Kind::Name && same_keyword(text, word);
}

bool Token::is_reserved() const {
  return is_keyword("AND") || is_keyword("OR") || is_keyword("NOT");
}

bool Token::is_name() const {
  return kind == Kind::QuotedName || (kind == Kind::Name && !is_reserved());
}

std::string Token::description() const {
  constexpr std::size_t kLongestShown = 200;
  if (kind == Kind::End) return "the end";
  return text.size() > kLongestShown ? "a very long word" : "`" + text + "`";
}

Lexer::Lexer(std::string_view text, SourceLocation start) : text_(text), here_(std::move(start)) {
  scan();
}

Token Lexer::next() {
  Token taken = std::exchange(token_, {});
  taken_end_ = taken.end;
  scan();
  return taken;
}

bool Lexer::accept(std::string_view symbol) {
  if (!token_.is(symbol)) return false;
  next();
  return true;
}

void Lexer::expect(std::string_view symbol) {
  if (!accept(symbol)) fail_expecting(fmt::format("`{}`", symbol));
}

void Lexer::fail_expecting(std::string_view what) const {
  if (token_.kind == Token::Kind::Invalid) throw ModelError(token_.where, token_.text);
  std::string message = fmt::format("expected {}, found {}", what, token_.description());
  if (token_.is("=")) message += "; a comparison is written `==`";
  if (token_.is(",") && token_.begin > 0 && is_digit(text_[token_.begin - 1]) &&
      token_.end < text_.size() && is_digit(text_[token_.end])) {
    message += "; a number is written with a decimal point, as in 0.5";
  }
  throw ModelError(token_.where, message);
}

void Lexer::advance(std::size_t bytes) {
  for (const char c : text_.substr(position_, bytes)) {
    if (here_.line == 0) break;
    if (c == '\n') {
      ++here_.line;
      here_.column = 1;
    } else if ((static_cast<unsigned char>(c) & 0xC0U) != 0x80U) {
      ++here_.column;
    }
  }
  position_ = std::min(text_.size(), position_ + bytes);
}

void Lexer::skip_blanks() {
  for (;;) {
    const std::size_t length = rest().starts_with('#') ? std::min(rest().find('\n'), rest().size())
                                                       : prefix_length(rest(), kBlanks);
    if (length == 0) return;
    advance(length);
  }
}

void Lexer::scan() {
  skip_blanks();
  token_.begin = position_;
  token_.where = here_;
  const std::string_view text = rest();
  if (text.empty()) {
    token_.kind = Token::Kind::End;
  } else if (is_digit(text[0]) || (text[0] == '.' && text.size() > 1 && is_digit(text[1]))) {
    scan_number();
  } else if (const std::size_t quote = text[0] == '"' ? 1 : prefix_length(text, kCurlyQuotes)) {
    scan_quoted(quote);
  } else if (text[0] == '`') {
    scan_verbatim();
  } else if (starts_with_letter(text)) {
    scan_name();
  } else {
    scan_symbol();
  }
  token_.end = position_;
}

void Lexer::scan_number() {
  const std::string_view text = rest();
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), token_.number);
  token_.kind = Token::Kind::Number;
  token_.text = std::string(text.data(), end);
  advance(token_.text.size());
  if (error != std::errc()) {
    token_.text = fmt::format("{} is outside the range of numbers", token_.description());
    token_.kind = Token::Kind::Invalid;
  }
}

void Lexer::scan_name() {
  const std::string_view text = rest();
  std::size_t length = 1;
  while (length < text.size() &&
         (is_digit(text[length]) || starts_with_letter(text.substr(length)))) {
    ++length;
  }
  token_.kind = Token::Kind::Name;
  token_.text = text.substr(0, length);
  advance(length);
}

void Lexer::scan_quoted(std::size_t quote_length) {
  const bool curly = quote_length > 1;
  advance(quote_length);
  while (!rest().empty() && rest().front() != '\n') {
    const bool doubled = rest().starts_with("\"\"");
    const std::size_t closing =
        rest().front() == '"' ? 1 : (curly ? prefix_length(rest(), kCurlyQuotes) : 0);
    if (closing > 0 && !doubled) {
      advance(closing);
      token_.kind = Token::Kind::QuotedName;
      return;
    }
    token_.text += rest().front();
    advance(doubled ? 2 : 1);
  }
  token_.kind = Token::Kind::Invalid;
  token_.text = "this quote is not closed on its line";
}

void Lexer::scan_verbatim() {
  bool sound = true;
  advance(1);
  while (!rest().empty() && rest().front() != '\n' && rest().front() != '`') {
    const std::size_t length = unescape(rest(), token_.text);
    sound = sound && length > 0;
    advance(std::max<std::size_t>(length, 1));
  }
  const bool closed = rest().starts_with('`');
  if (closed) advance(1);
  token_.kind = closed && sound ? Token::Kind::Verbatim : Token::Kind::Invalid;
  if (!sound) token_.text = R"(between backticks, the escapes are \n, \t, \\, \` and \xNN)";
  if (!closed) token_.text = "this backtick is not closed on its line";
}

void Lexer::scan_symbol() {
  token_.kind = Token::Kind::Symbol;
  if (const std::size_t minus = prefix_length(rest(), kMinusSigns)) {
    advance(minus);
    token_.text = rest().starts_with('>') ? "->" : "-";
    advance(token_.text.size() - 1);
    return;
  }
  const auto code = static_cast<unsigned char>(rest().front());
  token_.text = rest().substr(0, std::max<std::size_t>(1, prefix_length(rest(), kPairs)));
  advance(token_.text.size());
  if (code < 0x20 || code == 0x7F) {
    token_.kind = Token::Kind::Invalid;
    token_.text = fmt::format("unexpected control character U+{:04X}", code);
  }
}

}  // namespace sojourn
