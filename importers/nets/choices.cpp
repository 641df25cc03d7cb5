#include "importers/nets/choices.h"

#include <fmt/core.h>

#include "importers/nets/terms.h"

namespace sojourn::nets {
namespace {

using enum Operation;

constexpr std::size_t kMostCases = 64;

void check_cases(std::size_t count, const Syntax& syntax) {
  if (count <= kMostCases) return;
  throw ModelError(
      syntax.where,
      fmt::format("for TimeNET, the expression would need more than {} cases", kMostCases));
}

/// The expression once for each combination of its operands' cases.
std::vector<Case> combinations(const Syntax& syntax) {
  std::vector<Case> all{{{}, syntax}};
  for (std::size_t i = 0; i < syntax.operands.size(); ++i) {
    const std::vector<Case> own = cases_of(syntax.operands[i]);
    check_cases(all.size() * own.size(), syntax);
    std::vector<Case> longer;
    for (const Case& before : all) {
      for (const Case& next : own) {
        Case& both = longer.emplace_back(before);
        both.conditions.insert(both.conditions.end(), next.conditions.begin(),
                               next.conditions.end());
        both.value.operands[i] = next.value;
      }
    }
    all = std::move(longer);
  }
  return all;
}

void add_under(const Syntax& condition, std::vector<Case> cases, std::vector<Case>& all) {
  for (Case& each : cases) {
    each.conditions.insert(each.conditions.begin(), condition);
    all.push_back(std::move(each));
  }
  check_cases(all.size(), condition);
}

}  // namespace

std::vector<Case> cases_of(const Syntax& number) {
  std::vector<Case> all;
  if (number.kind == Syntax::Kind::Braces) return {{{}, number}};
  if (is_call(number, "IF")) {
    const Syntax condition = without_choices(number.operands[0]);
    add_under(condition, cases_of(number.operands[1]), all);
    add_under(operation(Not, condition), cases_of(number.operands[2]), all);
    return all;
  }
  const bool is_size = is_call(number, "ABS");
  const bool is_least = is_call(number, "MIN");
  if (!is_size && !is_least && !is_call(number, "MAX")) return combinations(number);
  for (const Case& each : combinations(number)) {
    const Syntax& a = each.value.operands.front();
    const Syntax b = is_size ? negated(a) : each.value.operands.back();
    add_under(operation(LessEqual, a, b), {{each.conditions, is_least ? a : b}}, all);
    add_under(operation(Greater, a, b), {{each.conditions, is_least ? b : a}}, all);
  }
  return all;
}

Syntax without_choices(const Syntax& condition) {
  if (condition.operation == And || condition.operation == Or || condition.operation == Not) {
    Syntax result = condition;
    for (Syntax& operand : result.operands) operand = without_choices(operand);
    return result;
  }
  std::optional<Syntax> any;
  for (Case& each : combinations(condition)) {
    each.conditions.push_back(std::move(each.value));
    Syntax holds = all_of(std::move(each.conditions));
    any = any ? operation(Or, std::move(*any), std::move(holds)) : std::move(holds);
    check_size(*any);
  }
  return any.value();
}

}  // namespace sojourn::nets
