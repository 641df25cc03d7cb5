#include "importers/native/part_reader.h"

#include <fmt/core.h>

#include "importers/text/excerpt.h"
#include "solver/expression/names.h"

namespace sojourn::native {

PartReader::PartReader(Lexer& lexer, std::string_view text, int index)
    : lexer_(lexer), text_(text), origin_{lexer.peek().where, index} {
  statement_.begin = lexer_.peek().begin;
  part([&] { return lexer_.next(); });
}

std::size_t PartReader::expect_clauses(std::size_t count) {
  statement_.parts.resize(statement_.parts.size() + count);
  return statement_.parts.size() - count;
}

std::size_t PartReader::take_clause_keyword(std::size_t index) {
  const Token keyword = lexer_.next();
  if (statement_.parts[index].given()) {
    throw ModelError(keyword.where, keyword.description() + " is given twice; keep one");
  }
  return keyword.begin;
}

bool PartReader::flag(std::string_view keyword, std::size_t index, bool& is_set) {
  if (!lexer_.peek().is_keyword(keyword)) return false;
  const std::size_t begin = take_clause_keyword(index);
  statement_.parts[index] = {begin, begin, lexer_.taken_end()};
  is_set = true;
  return true;
}

std::string PartReader::name(std::string_view what) {
  const Token& token = lexer_.peek();
  if (token.is_reserved()) {
    throw ModelError(token.where,
                     fmt::format("`{0}` is reserved; as a name, write \"{0}\"", token.text));
  }
  if (!token.is_name() && token.kind != Token::Kind::Verbatim) lexer_.fail_expecting(what);
  return lexer_.next().text;
}

Formula PartReader::formula(std::string_view what) {
  return phrase(what, [](Lexer& lexer) { parse_expression(lexer); });
}

Formula PartReader::phrase(std::string_view what, void (*skip)(Lexer&)) {
  const Token first = lexer_.peek();
  if (first.kind == Token::Kind::Verbatim) {
    return Formula(lexer_.next().text, location_after(first.where, "`"));
  }
  if (first.is("=") || first.is(":=") || first.is(":")) {
    throw ModelError(first.where, fmt::format("expected {}; leave out the `{}`", what, first.text));
  }
  if (first.is(";") || first.kind == Token::Kind::End) lexer_.fail_expecting(what);
  skip(lexer_);
  return Formula(std::string(text_.substr(first.begin, lexer_.taken_end() - first.begin)),
                 first.where);
}

double PartReader::number() {
  const double sign = lexer_.accept("-") ? -1 : 1;
  if (lexer_.peek().kind != Token::Kind::Number) lexer_.fail_expecting("a number");
  return sign * lexer_.next().number;
}

Point PartReader::point() {
  if (!lexer_.accept("(")) lexer_.fail_expecting("a point such as `(120, 80)`");
  Point point;
  point.x = number();
  lexer_.expect(",");
  point.y = number();
  lexer_.expect(")");
  return point;
}

bool PartReader::at_arrow() const {
  return lexer_.peek().is("->") || lexer_.peek().is("-");
}

bool PartReader::arrow() {
  if (lexer_.accept("->")) return false;
  if (!at_arrow()) lexer_.fail_expecting("`->` or `-o`");
  const Token dash = lexer_.next();
  if (!lexer_.peek().is_keyword("o") || lexer_.peek().begin != dash.end) {
    throw ModelError(dash.where,
                     "an arc is written `a -> b`, and an inhibitor `a -o b`; a name "
                     "with a hyphen goes in double quotes");
  }
  lexer_.next();
  return true;
}

std::string PartReader::name_part(std::string_view what) {
  return part([&] { return name(what); });
}

Formula PartReader::formula_part(std::string_view what) {
  return part([&] { return formula(what); });
}

void PartReader::finish(const std::vector<std::string>& clauses) {
  if (lexer_.accept(";")) {
    statement_.end = lexer_.taken_end();
    return;
  }
  const Token& token = lexer_.peek();
  const SourceLocation end = location_after(
      origin_.where, text_.substr(statement_.begin, lexer_.taken_end() - statement_.begin));
  // A short word on a new line is more likely the next statement, such as DET, than a faulty SET.
  const bool may_be_clause =
      token.kind == Token::Kind::Name && (token.where.line == end.line || token.text.size() > 3);
  const std::string mend = may_be_clause ? did_you_mean(token.text, clauses) : "";
  if (mend.empty() && (token.kind == Token::Kind::End || token.where.line > end.line)) {
    throw ModelError(end, "the statement does not end; add `;` here");
  }
  if (token.kind != Token::Kind::Name) lexer_.fail_expecting("`;`");
  std::string message = "expected `;`, found " + token.description() + mend;
  if (mend.empty() && !clauses.empty())
    message += "; after the value may come " + list_names(clauses);
  throw ModelError(token.where, message);
}

}  // namespace sojourn::native
