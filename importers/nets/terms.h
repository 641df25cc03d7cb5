#pragma once

#include <functional>
#include <initializer_list>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "solver/expression/syntax.h"

/// Building and spelling syntax trees, which is how expressions pass between languages.
namespace sojourn::nets {

/// The most parts that an expression may grow to while it is rewritten.
inline constexpr std::size_t kMostParts = 20'000;

Syntax number(double value);
Syntax named(std::string name);
/// These throw ModelError if the tree gets deeper than the model language allows.
Syntax operation(Operation operation, Syntax operand);
Syntax operation(Operation operation, Syntax left, Syntax right);
Syntax call(std::string name, std::vector<Syntax> operands);
Syntax braces(std::string name, Syntax operand);

/// As operation(), but works out numbers, and drops a factor 1, a summand 0 and a double sign.
Syntax folded(Operation operation, Syntax left, Syntax right);
Syntax negated(Syntax operand);
/// All of the conditions, as a shallow tree; 1 if there are none.
Syntax all_of(std::vector<Syntax> conditions);

/// The value of a number, with or without a sign.
std::optional<double> literal(const Syntax& syntax);
bool is_call(const Syntax& syntax, std::string_view name);
/// A comparison, or AND, OR or NOT.
bool is_condition(const Syntax& syntax);
/// Whether the test holds for the tree or any part of it.
bool contains(const Syntax& syntax, const std::function<bool(const Syntax&)>& test);
/// Throws ModelError if the tree has more than kMostParts parts.
void check_size(const Syntax& syntax);

/// How a language writes what differs from the model language.
struct Spelling {
  /// Gives the text of a part that needs no brackets, or nothing for the usual one.
  std::function<std::optional<std::string>(const Syntax&)> special;
  std::string_view conjunction = "AND";
  std::string_view disjunction = "OR";
  std::string_view negation = "NOT ";
  std::string_view equal = "==";
  std::string_view unequal = "!=";
  /// Whether the operands of AND, OR and NOT are bracketed even where we need not.
  bool brackets_conditions = false;
};

/// By default, in the model language.
std::string spelt(const Syntax& syntax, const Spelling& spelling = {});
/// Such as "a, b".
std::string spelt_list(const std::vector<Syntax>& operands, const Spelling& spelling = {});

}  // namespace sojourn::nets
