#include "solver/study/constraint.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace sojourn {
namespace {

using Relation = Constraint::Relation;

struct Pieces {
  std::vector<Formula> formulas;
  std::vector<Token> separators;
};

/// Cuts a sound formula at the tokens outside all brackets that `separates` accepts.
Pieces cut(const Formula& formula, bool (*separates)(const Token&)) {
  Pieces pieces;
  Lexer lexer(formula.text, formula.where);
  Token first = lexer.peek();
  for (int depth = 0;;) {
    const Token token = lexer.peek();
    const bool is_end = token.kind == Token::Kind::End;
    const std::size_t end = lexer.taken_end();
    lexer.next();
    if (token.is("(") || token.is("{")) ++depth;
    if (token.is(")") || token.is("}")) --depth;
    if (!is_end && (depth > 0 || !separates(token))) continue;
    pieces.formulas.emplace_back(
        formula.text.substr(first.begin, std::max(end, first.begin) - first.begin), first.where);
    if (is_end) return pieces;
    pieces.separators.push_back(token);
    first = lexer.peek();
  }
}

bool is_and(const Token& token) {
  return token.is_keyword("AND") || token.is("&&");
}

bool is_other_logic(const Token& token) {
  return token.is_keyword("OR") || token.is_keyword("NOT") || token.is("||") || token.is("!") ||
         token.is("!=");
}

bool is_comparison(const Token& token) {
  return token.is("<") || token.is("<=") || token.is(">") || token.is(">=") || token.is("==");
}

Constraint as_truth(const Formula& condition) {
  const Syntax syntax = parse_formula(condition);
  const bool is_truth =
      syntax.kind == Syntax::Kind::Operator &&
      ((syntax.operation >= Operation::Less && syntax.operation <= Operation::Or) ||
       syntax.operation == Operation::Not);
  if (!is_truth) {
    throw ModelError(condition.where,
                     fmt::format("`{0}` compares nothing; write a condition such as `{0} <= 1e-6`",
                                 condition.text));
  }
  return {condition.text, Formula("0.5"), condition, Relation::AtMost, true};
}

}  // namespace

std::vector<Constraint> constraints_of(const Formula& condition) {
  if (!cut(condition, is_other_logic).separators.empty()) return {as_truth(condition)};
  std::vector<Constraint> constraints;
  for (const Formula& part : cut(condition, is_and).formulas) {
    const Pieces chain = cut(part, is_comparison);
    if (chain.separators.empty()) constraints.push_back(as_truth(part));
    for (std::size_t i = 0; i < chain.separators.size(); ++i) {
      const std::string& sign = chain.separators[i].text;
      Constraint each{
          fmt::format("{} {} {}", chain.formulas[i].text, sign, chain.formulas[i + 1].text),
          chain.formulas[i], chain.formulas[i + 1],
          sign.size() == 1 ? Relation::Below : (sign == "==" ? Relation::Equal : Relation::AtMost)};
      each.is_turned = sign.front() == '>';
      if (each.is_turned) std::swap(each.left, each.right);
      parse_formula(each.left);
      parse_formula(each.right);
      constraints.push_back(std::move(each));
    }
  }
  return constraints;
}

Verdict verdict_on(const Constraint& constraint, const Estimate& left, const Estimate& right,
                   double tolerance) {
  using Status = Estimate::Status;
  if (left.status == Status::Undefined || right.status == Status::Undefined)
    return Verdict::Violated;
  const auto value = [](const Estimate& side) {
    return side.has_value() ? side.value : std::copysign(INFINITY, side.value);
  };
  const double excess = value(left) - value(right);
  if (!left.has_value() || !right.has_value())
    return excess < 0 && constraint.relation != Relation::Equal ? Verdict::Met : Verdict::Violated;
  const double error = left.error + right.error;
  const double size = std::max(std::abs(left.value), std::abs(right.value));
  if (constraint.relation == Relation::Equal) {
    if (std::abs(excess) > error + tolerance * size / 10) return Verdict::Violated;
    return error <= 2 * tolerance * size ? Verdict::Met : Verdict::Undecided;
  }
  // Arithmetic on parameters rounds too, although it declares no error.
  const double doubt = error + 1e-15 * size;
  if (excess > doubt) return Verdict::Violated;
  if (excess < -doubt) return Verdict::Met;
  if (!(error <= 1e-12 * size)) return Verdict::Undecided;
  if (constraint.relation == Relation::Below) return Verdict::Violated;
  return error == 0 ? Verdict::Met : Verdict::MetExactly;
}

std::string verdict_name(Verdict verdict) {
  switch (verdict) {
    case Verdict::Met:
      return "met";
    case Verdict::MetExactly:
      return "met_exactly";
    case Verdict::Undecided:
      return "undecided";
    case Verdict::Violated:
      break;
  }
  return "violated";
}

}  // namespace sojourn
