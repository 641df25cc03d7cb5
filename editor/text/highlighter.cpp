#include "editor/text/highlighter.h"

#include <algorithm>
#include <array>
#include <string>

#include "editor/theme/text.h"
#include "editor/theme/theme.h"
#include "solver/expression/lexer.h"

namespace sojourn {
namespace {

constexpr std::array kClauseWords{"GUARD", "PRIORITY", "SERVERS", "INF",    "TIMES",
                                  "START", "ROTATE",   "LABEL",   "WEIGHT", "RANK",
                                  "SET",   "RESET",    "WHEN",    "RESUME"};
/// Of a block; a statement may span lines, and only its first word is a keyword.
constexpr int kWithinStatement = 1;

QTextCharFormat look_of(const Token& token, const Token& next, bool starts_statement) {
  const Theme& theme = Theme::current();
  QTextCharFormat look;
  const bool is_clause =
      std::ranges::any_of(kClauseWords, [&](const char* word) { return token.is_keyword(word); });
  if (token.kind == Token::Kind::Name && starts_statement) {
    look.setForeground(theme.accent);
    look.setFontWeight(QFont::Bold);
  } else if (is_clause || token.is_reserved() ||
             (token.kind == Token::Kind::Name && next.is("{"))) {
    look.setForeground(theme.accent);
  } else if (token.kind == Token::Kind::Number) {
    look.setForeground(theme.warning);
  } else if (token.kind == Token::Kind::QuotedName) {
    look.setForeground(theme.good);
  } else if (token.kind == Token::Kind::Verbatim || token.kind == Token::Kind::Invalid) {
    look.setForeground(theme.error);
  }
  return look;
}

}  // namespace

void Highlighter::highlightBlock(const QString& line) {
  const std::string bytes = line.toStdString();
  std::size_t done = 0;
  int position = 0;
  const auto advance_to = [&](std::size_t offset) {
    position += static_cast<int>(to_qt(std::string_view(bytes).substr(done, offset - done)).size());
    done = offset;
    return position;
  };
  bool starts_statement = previousBlockState() != kWithinStatement;
  for (Lexer lexer(bytes, {}); lexer.peek().kind != Token::Kind::End;) {
    const Token token = lexer.next();
    const int begin = advance_to(token.begin);
    setFormat(begin, advance_to(token.end) - begin, look_of(token, lexer.peek(), starts_statement));
    starts_statement = token.is(";");
  }
  setFormat(position, static_cast<int>(line.size()) - position, Theme::current().muted);
  setCurrentBlockState(starts_statement ? 0 : kWithinStatement);
}

}  // namespace sojourn
