#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include "solver/expression/diagnostic.h"

namespace sojourn {

struct Token {
  /// Verbatim is any text between backticks, with backslash escapes; it is no part of an
  /// expression. An Invalid token's text says what is wrong with it.
  enum class Kind { Name, QuotedName, Verbatim, Number, Symbol, Invalid, End };

  Kind kind = Kind::End;
  std::string text;  ///< A quoted name comes without its quotes.
  double number = 0;
  std::size_t begin = 0;  ///< Byte offsets into the lexer's text.
  std::size_t end = 0;
  SourceLocation where;

  [[nodiscard]] bool is(std::string_view symbol) const;
  /// A bare name that spells the word, in any case.
  [[nodiscard]] bool is_keyword(std::string_view word) const;
  /// AND, OR or NOT.
  [[nodiscard]] bool is_reserved() const;
  /// A quoted name, or a bare one that is not reserved.
  [[nodiscard]] bool is_name() const;
  /// For messages: "`x`" or "the end".
  [[nodiscard]] std::string description() const;
};

/// Splits UTF-8 text into tokens, skipping white space and `#` comments. It never throws, and it
/// is cheap to copy, which is how a reader looks further ahead.
///
/// The symbols of two characters are `-> <= >= == != && || := += -=`. A word processor's
/// no-break space, curly quotes and minus sign read as the plain ones.
class Lexer {
 public:
  /// The text must outlive the lexer. `start` is the location of its first character.
  Lexer(std::string_view text, SourceLocation start);

  [[nodiscard]] const Token& peek() const { return token_; }
  Token next();
  /// Takes the next token if it is this symbol.
  bool accept(std::string_view symbol);
  /// Takes the symbol, or throws a ModelError.
  void expect(std::string_view symbol);
  /// Throws a ModelError at the next token: "expected WHAT, found ...".
  [[noreturn]] void fail_expecting(std::string_view what) const;
  /// The offset just after the last token taken.
  [[nodiscard]] std::size_t taken_end() const { return taken_end_; }

 private:
  void scan();
  void skip_blanks();
  void scan_number();
  void scan_name();
  void scan_quoted(std::size_t quote_length);
  void scan_verbatim();
  void scan_symbol();
  void advance(std::size_t bytes);
  [[nodiscard]] std::string_view rest() const { return text_.substr(position_); }

  std::string_view text_;
  std::size_t position_ = 0;
  std::size_t taken_end_ = 0;
  SourceLocation here_;
  Token token_;
};

}  // namespace sojourn
