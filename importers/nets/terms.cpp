#include "importers/nets/terms.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "solver/expression/names.h"

namespace sojourn::nets {
namespace {

using enum Operation;

Syntax tree_node(Syntax::Kind kind, std::vector<Syntax> operands) {
  Syntax node;
  node.kind = kind;
  for (const Syntax& operand : operands) node.depth = std::max(node.depth, operand.depth + 1);
  if (!operands.empty()) node.where = operands.front().where;
  if (node.depth > kMaxExpressionDepth) {
    throw ModelError(node.where, fmt::format("the expression chains more than {} operators",
                                             kMaxExpressionDepth));
  }
  node.operands = std::move(operands);
  return node;
}

std::size_t size_of(const Syntax& syntax) {
  std::size_t size = 1;
  for (const Syntax& operand : syntax.operands) size += size_of(operand);
  return size;
}

enum Tightness : int { kOr, kAnd, kNot, kComparison, kSum, kProduct, kSign, kPower, kAtom };

struct Sign {
  std::string_view text;
  Tightness binding;
};

Sign sign_of(Operation operation, const Spelling& spelling) {
  switch (operation) {
    case Or:
      return {spelling.disjunction, kOr};
    case And:
      return {spelling.conjunction, kAnd};
    case Not:
      return {spelling.negation, kNot};
    case Less:
      return {"<", kComparison};
    case LessEqual:
      return {"<=", kComparison};
    case Greater:
      return {">", kComparison};
    case GreaterEqual:
      return {">=", kComparison};
    case Equal:
      return {spelling.equal, kComparison};
    case NotEqual:
      return {spelling.unequal, kComparison};
    case Add:
      return {"+", kSum};
    case Subtract:
      return {"-", kSum};
    case Multiply:
      return {"*", kProduct};
    case Divide:
      return {"/", kProduct};
    case Remainder:
      return {"%", kProduct};
    case Negate:
      return {"-", kSign};
    default:
      return {"^", kPower};
  }
}

/// In brackets if it binds more loosely than `least`.
std::string spelt_within(const Syntax& syntax, const Spelling& spelling, int least) {
  if (spelling.special) {
    if (std::optional<std::string> text = spelling.special(syntax)) return std::move(*text);
  }
  switch (syntax.kind) {
    case Syntax::Kind::Number:
      return fmt::format("{}", syntax.number);
    case Syntax::Kind::Name:
      return spell_name(syntax.name);
    case Syntax::Kind::Call:
      return spell_name(syntax.name) + "(" + spelt_list(syntax.operands, spelling) + ")";
    case Syntax::Kind::Braces:
      return syntax.name + "{" + spelt_list(syntax.operands, spelling) + "}";
    case Syntax::Kind::Operator:
      break;
  }
  const auto [sign, binding] = sign_of(syntax.operation, spelling);
  const bool is_fenced = spelling.brackets_conditions && binding <= kNot;
  const bool groups_left = binding != kComparison && binding != kPower;
  const int right = is_fenced || binding >= kSign ? kAtom : binding + 1;
  std::string text(sign);
  if (syntax.operands.size() == 2) {
    const int left = is_fenced ? kAtom : binding + (groups_left ? 0 : 1);
    text = spelt_within(syntax.operands.front(), spelling, left) + " " + text + " ";
  }
  text += spelt_within(syntax.operands.back(), spelling, binding == kNot ? kAtom : right);
  return binding < least ? "(" + text + ")" : text;
}

}  // namespace

Syntax number(double value) {
  Syntax node;
  node.number = std::abs(value);
  return value < 0 ? operation(Negate, std::move(node)) : node;
}

Syntax named(std::string name) {
  Syntax node;
  node.kind = Syntax::Kind::Name;
  node.name = std::move(name);
  return node;
}

Syntax operation(Operation operation, Syntax operand) {
  std::vector<Syntax> operands;
  operands.push_back(std::move(operand));
  Syntax node = tree_node(Syntax::Kind::Operator, std::move(operands));
  node.operation = operation;
  return node;
}

Syntax operation(Operation operation, Syntax left, Syntax right) {
  std::vector<Syntax> operands;
  operands.push_back(std::move(left));
  operands.push_back(std::move(right));
  Syntax node = tree_node(Syntax::Kind::Operator, std::move(operands));
  node.operation = operation;
  return node;
}

Syntax call(std::string name, std::vector<Syntax> operands) {
  Syntax node = tree_node(Syntax::Kind::Call, std::move(operands));
  node.name = std::move(name);
  return node;
}

Syntax braces(std::string name, Syntax operand) {
  Syntax node = operation(Add, std::move(operand));
  node.kind = Syntax::Kind::Braces;
  node.name = std::move(name);
  return node;
}

Syntax folded(Operation operation, Syntax left, Syntax right) {
  const std::optional<double> a = literal(left);
  const std::optional<double> b = literal(right);
  if (a && b && std::isfinite(apply(operation, *a, *b))) return number(apply(operation, *a, *b));
  if (operation == Multiply && (a == 0 || b == 0)) return number(0);
  if ((operation == Multiply && a == 1) || (operation == Add && a == 0)) return right;
  if (operation == Subtract && a == 0) return negated(std::move(right));
  const bool is_sum = operation == Add || operation == Subtract;
  if ((is_sum && b == 0) || ((operation == Multiply || operation == Divide) && b == 1)) return left;
  if (operation == Add && b && *b < 0)
    return nets::operation(Subtract, std::move(left), number(-*b));
  return nets::operation(operation, std::move(left), std::move(right));
}

Syntax negated(Syntax operand) {
  if (const std::optional<double> value = literal(operand)) return number(-*value);
  const bool has_sign = operand.kind == Syntax::Kind::Operator && operand.operation == Negate;
  return has_sign ? std::move(operand.operands.front()) : operation(Negate, std::move(operand));
}

Syntax all_of(std::vector<Syntax> conditions) {
  constexpr std::size_t kLongestChain = 16;
  if (conditions.empty()) return number(1);
  if (conditions.size() > kLongestChain) {
    const auto middle = conditions.begin() + static_cast<std::ptrdiff_t>(conditions.size() / 2);
    return operation(And, all_of({conditions.begin(), middle}), all_of({middle, conditions.end()}));
  }
  Syntax all = std::move(conditions.front());
  for (std::size_t i = 1; i < conditions.size(); ++i) {
    all = operation(And, std::move(all), std::move(conditions[i]));
  }
  return all;
}

std::optional<double> literal(const Syntax& syntax) {
  if (syntax.kind == Syntax::Kind::Number) return syntax.number;
  if (syntax.kind != Syntax::Kind::Operator || syntax.operation != Negate) return std::nullopt;
  const std::optional<double> value = literal(syntax.operands.front());
  return value ? std::optional(-*value) : std::nullopt;
}

bool is_call(const Syntax& syntax, std::string_view name) {
  return syntax.kind == Syntax::Kind::Call && same_keyword(syntax.name, name);
}

bool is_condition(const Syntax& syntax) {
  return syntax.kind == Syntax::Kind::Operator &&
         sign_of(syntax.operation, {}).binding <= kComparison;
}

bool contains(const Syntax& syntax, const std::function<bool(const Syntax&)>& test) {
  return test(syntax) || std::ranges::any_of(syntax.operands, [&](const Syntax& operand) {
           return contains(operand, test);
         });
}

void check_size(const Syntax& syntax) {
  if (size_of(syntax) <= kMostParts) return;
  throw ModelError(syntax.where,
                   fmt::format("written out, the expression has more than {} parts", kMostParts));
}

std::string spelt(const Syntax& syntax, const Spelling& spelling) {
  return spelt_within(syntax, spelling, kOr);
}

std::string spelt_list(const std::vector<Syntax>& operands, const Spelling& spelling) {
  std::string text;
  for (const Syntax& operand : operands)
    text += (text.empty() ? "" : ", ") + spelt(operand, spelling);
  return text;
}

}  // namespace sojourn::nets
