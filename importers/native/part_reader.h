#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "importers/native/document.h"

namespace sojourn::native {

/// Reads the parts of one statement, and notes where each stands. Throws ModelError.
class PartReader {
 public:
  /// Takes the keyword, which must be the lexer's next token.
  PartReader(Lexer& lexer, std::string_view text, int index);

  [[nodiscard]] Lexer& lexer() { return lexer_; }
  [[nodiscard]] const Origin& origin() const { return origin_; }
  [[nodiscard]] Statement& statement() { return statement_; }

  /// Runs `read`, and notes what it took as the next part.
  template <typename Read>
  auto part(const Read& read) {
    const std::size_t begin = lexer_.peek().begin;
    auto result = read();
    statement_.parts.push_back({begin, begin, lexer_.taken_end()});
    return result;
  }

  /// Makes room for so many clauses, which may come in any order, and gives the first one's index.
  std::size_t expect_clauses(std::size_t count);

  /// If the keyword is next, takes it, runs `read`, and notes that as the part at `index`.
  template <typename Read>
  bool clause(std::string_view keyword, std::size_t index, const Read& read) {
    if (!lexer_.peek().is_keyword(keyword)) return false;
    const std::size_t lead = take_clause_keyword(index);
    const std::size_t begin = lexer_.peek().begin;
    read();
    statement_.parts[index] = {lead, begin, lexer_.taken_end()};
    return true;
  }

  /// As clause(), for one that is only its keyword.
  bool flag(std::string_view keyword, std::size_t index, bool& is_set);

  std::string name(std::string_view what);
  /// An expression, or a draft between backticks.
  Formula formula(std::string_view what);
  /// As formula(), for a text that `skip` takes from the lexer.
  Formula phrase(std::string_view what, void (*skip)(Lexer&));
  double number();
  Point point();
  /// Takes `->` or `-o`, and tells whether it was the inhibitor.
  bool arrow();
  [[nodiscard]] bool at_arrow() const;

  std::string name_part(std::string_view what);
  Formula formula_part(std::string_view what);

  /// Takes the `;`. `clauses` are the other words that could have come here.
  void finish(const std::vector<std::string>& clauses = {});

 private:
  std::size_t take_clause_keyword(std::size_t index);

  Lexer& lexer_;
  std::string_view text_;
  Origin origin_;
  Statement statement_;
};

}  // namespace sojourn::native
