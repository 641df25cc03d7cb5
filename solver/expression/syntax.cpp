#include "solver/expression/syntax.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <string_view>

namespace sojourn {
namespace {

enum Precedence : int { kOr = 1, kAnd, kNot, kComparison, kSum, kProduct, kSign, kPower };

struct Infix {
  std::string_view spelling;
  Operation operation;
  int precedence;
};

constexpr std::array<Infix, 16> kInfixes = {{
    {"OR", Operation::Or, kOr},
    {"||", Operation::Or, kOr},
    {"AND", Operation::And, kAnd},
    {"&&", Operation::And, kAnd},
    {"<", Operation::Less, kComparison},
    {"<=", Operation::LessEqual, kComparison},
    {">", Operation::Greater, kComparison},
    {">=", Operation::GreaterEqual, kComparison},
    {"==", Operation::Equal, kComparison},
    {"!=", Operation::NotEqual, kComparison},
    {"+", Operation::Add, kSum},
    {"-", Operation::Subtract, kSum},
    {"*", Operation::Multiply, kProduct},
    {"/", Operation::Divide, kProduct},
    {"%", Operation::Remainder, kProduct},
    {"^", Operation::Power, kPower},
}};

const Infix* infix_of(const Token& token) {
  const auto* found = std::ranges::find_if(kInfixes, [&](const Infix& infix) {
    return token.is(infix.spelling) || token.is_keyword(infix.spelling);
  });
  return found == kInfixes.end() ? nullptr : found;
}

void add_operand(Syntax& node, Syntax operand) {
  node.depth = std::max(node.depth, operand.depth + 1);
  if (node.depth > kMaxExpressionDepth) {
    throw ModelError(node.where, fmt::format("the expression chains more than {} operators; "
                                             "split it with FUNCTION or brackets",
                                             kMaxExpressionDepth));
  }
  node.operands.push_back(std::move(operand));
}

Syntax operator_node(Operation operation, SourceLocation where, Syntax first) {
  Syntax node;
  node.kind = Syntax::Kind::Operator;
  node.operation = operation;
  node.where = std::move(where);
  add_operand(node, std::move(first));
  return node;
}

class Parser {
 public:
  explicit Parser(Lexer& lexer) : lexer_(lexer) {}

  Syntax expression(int least_precedence = kOr) {
    if (++nesting_ > kMaxBracketDepth) {
      throw ModelError(lexer_.peek().where,
                       fmt::format("the expression is nested more than {} deep", kMaxBracketDepth));
    }
    Syntax left = operand();
    bool compared = false;
    for (const Infix* infix = infix_of(lexer_.peek());
         infix != nullptr && infix->precedence >= least_precedence;
         infix = infix_of(lexer_.peek())) {
      if (compared && infix->precedence == kComparison) {
        throw ModelError(lexer_.peek().where, "comparisons do not chain; write `a < b AND b < c`");
      }
      compared = infix->precedence == kComparison;
      left = operator_node(infix->operation, lexer_.next().where, std::move(left));
      add_operand(left, expression(infix->precedence == kPower ? kSign : infix->precedence + 1));
    }
    --nesting_;
    return left;
  }

 private:
  Syntax operand() {
    const Token& token = lexer_.peek();
    if (token.is("!") || token.is_keyword("NOT")) return prefixed(Operation::Not, kNot);
    if (token.is("-")) return prefixed(Operation::Negate, kSign);
    if (lexer_.accept("+")) return expression(kSign);
    if (lexer_.accept("(")) {
      Syntax inner = expression();
      lexer_.expect(")");
      return inner;
    }
    if (token.is_name()) return named();
    if (token.kind != Token::Kind::Number) lexer_.fail_expecting("a number, a name or `(`");
    Syntax node;
    node.number = token.number;
    node.where = lexer_.next().where;
    return node;
  }

  Syntax prefixed(Operation operation, int precedence) {
    SourceLocation where = lexer_.next().where;
    return operator_node(operation, std::move(where), expression(precedence));
  }

  Syntax named() {
    const Token first = lexer_.next();
    Syntax node;
    node.kind = Syntax::Kind::Name;
    node.name = first.text;
    node.where = first.where;
    node.name_begin = first.begin;
    while (lexer_.accept(".")) {
      if (!lexer_.peek().is_name()) lexer_.fail_expecting("a name after `.`");
      node.name += "." + lexer_.next().text;
    }
    node.name_end = lexer_.taken_end();
    if (lexer_.accept("(")) {
      node.kind = Syntax::Kind::Call;
      arguments(node, ")");
    } else if (lexer_.accept("{")) {
      node.kind = Syntax::Kind::Braces;
      arguments(node, "}");
    }
    return node;
  }

  void arguments(Syntax& node, std::string_view closing) {
    if (lexer_.accept(closing)) return;
    do {
      add_operand(node, expression());
    } while (lexer_.accept(","));
    lexer_.expect(closing);
  }

  Lexer& lexer_;
  int nesting_ = 0;
};

}  // namespace

Syntax parse_expression(Lexer& lexer) {
  return Parser(lexer).expression();
}

Syntax parse_formula(const Formula& formula) {
  Lexer lexer(formula.text, formula.where);
  Syntax syntax = parse_expression(lexer);
  if (lexer.peek().kind != Token::Kind::End) lexer.fail_expecting("an operator");
  return syntax;
}

}  // namespace sojourn
