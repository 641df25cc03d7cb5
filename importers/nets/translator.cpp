#include "importers/nets/translator.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "importers/nets/density.h"
#include "importers/nets/terms.h"

namespace sojourn::nets {
namespace {

using enum Operation;
using Kind = Syntax::Kind;

struct Builtin {
  std::string_view foreign;  ///< In any case.
  std::string_view ours;     ///< Empty if it becomes an operator.
  std::size_t operands;      ///< 0 for any number.
  Operation operation = Add;
};

constexpr std::array<Builtin, 14> kBuiltins = {{
    {"If", "IF", 3},
    {"Min", "MIN", 0},
    {"Max", "MAX", 0},
    {"Abs", "ABS", 1},
    {"Floor", "FLOOR", 1},
    {"Round", "FLOOR", 1},
    {"Ceil", "CEIL", 1},
    {"Sqrt", "SQRT", 1},
    {"Exp", "EXP", 1},
    {"Log", "LOG", 1},
    {"Ln", "LOG", 1},
    {"Pow", "", 2, Power},
    {"Mod", "", 2, Remainder},
    {"Fract", "", 2, Divide},
}};

const std::string& look_up(const Vocabulary::Names& names, const std::string& name,
                           std::string_view noun, const SourceLocation& where) {
  if (const auto found = names.find(name); found != names.end()) return found->second;
  std::vector<std::string> known;
  for (const auto& entry : names) known.push_back(entry.first);
  throw ModelError(where,
                   fmt::format("the net has no {} `{}`{}", noun, name, did_you_mean(name, known)));
}

bool is_operator(const Syntax& syntax, Operation operation) {
  return syntax.kind == Kind::Operator && syntax.operation == operation;
}

void locate(Syntax& syntax, const SourceLocation& where) {
  syntax.where = where;
  for (Syntax& operand : syntax.operands) locate(operand, where);
}

Syntax parsed(const Formula& text, Dialect dialect) {
  Syntax foreign = parse_foreign(text, dialect);
  locate(foreign, text.where);
  return foreign;
}

Syntax with_operands(const Syntax& like, std::vector<Syntax> operands) {
  if (operands.size() == 1) return operation(like.operation, std::move(operands[0]));
  return operation(like.operation, std::move(operands[0]), std::move(operands[1]));
}

Syntax builtin_call(const Syntax& foreign, std::vector<Syntax> operands) {
  const auto* builtin = std::ranges::find_if(
      kBuiltins, [&](const Builtin& each) { return same_keyword(each.foreign, foreign.name); });
  if (builtin == kBuiltins.end()) {
    throw ModelError(foreign.where, fmt::format("Sojourn lacks the function `{}`", foreign.name));
  }
  if (builtin->operands != 0 && builtin->operands != operands.size()) {
    throw ModelError(foreign.where, fmt::format("`{}` takes {} arguments, not {}", foreign.name,
                                                builtin->operands, operands.size()));
  }
  if (builtin->ours.empty()) {
    return operation(builtin->operation, std::move(operands[0]), std::move(operands[1]));
  }
  if (builtin->foreign == "Round")
    operands[0] = operation(Add, std::move(operands[0]), number(0.5));
  return call(std::string(builtin->ours), std::move(operands));
}

}  // namespace

Syntax Translator::translate(const Formula& text, Use use) const {
  const Syntax foreign = parsed(text, dialect_);
  Syntax ours = convert(foreign, use);
  const bool is_rounded = is_call(ours, "FLOOR") || is_call(ours, "CEIL");
  const bool may_be_fraction = contains(foreign, [](const Syntax& part) {
    return is_operator(part, Divide) || (part.kind == Kind::Number && !part.name.empty());
  });
  if (dialect_ == Dialect::Pipe && use == Use::Count && may_be_fraction && !is_rounded) {
    ours = call("FLOOR", {std::move(ours)});
  }
  ours.where = text.where;
  return ours;
}

bool Translator::varies(const Syntax& syntax) const {
  return contains(syntax, [&](const Syntax& part) {
    return part.kind == Kind::Name && vocabulary_.varying.contains(part.name);
  });
}

Syntax Translator::convert(const Syntax& foreign, Use use) const {
  switch (foreign.kind) {
    case Kind::Number:
      return number(foreign.number);
    case Kind::Name:
      return convert_name(foreign, use);
    case Kind::Call:
      return convert_call(foreign, use);
    case Kind::Braces:
      throw ModelError(foreign.where,
                       fmt::format("`{}{{}}` belongs at the top of a measure", foreign.name));
    case Kind::Operator:
      break;
  }
  if (foreign.operation == Divide) return quotient(foreign, use);
  if (is_condition(foreign)) {
    const auto is_whole = [&](const Syntax& operand) { return is_integer(operand); };
    use = std::ranges::all_of(foreign.operands, is_whole) ? Use::Count : Use::Real;
  }
  std::vector<Syntax> operands;
  for (const Syntax& operand : foreign.operands) operands.push_back(convert(operand, use));
  return with_operands(foreign, std::move(operands));
}

Syntax Translator::convert_name(const Syntax& foreign, Use use) const {
  const std::string& name = foreign.name;
  const auto& [places, transitions, parameters, measures, capacities, integers, varying] =
      vocabulary_;
  if (use == Use::Density && name == "x") return variable_of_density();
  if (const auto found = parameters.find(name); found != parameters.end()) {
    return named(found->second);
  }
  if (const auto found = places.find(name); found != places.end()) return named(found->second);
  if (same_keyword(name, "true") || same_keyword(name, "false")) {
    return number(same_keyword(name, "true") ? 1 : 0);
  }
  if (use == Use::Density && name == "e") return call("EXP", {number(1)});
  for (const std::string_view endless : {"inf", "infinity", "infinite"}) {
    if (use == Use::Density && same_keyword(name, endless)) return named("INF");
  }
  const bool is_oris = dialect_ == Dialect::Oris;
  return named(
      look_up(is_oris ? places : parameters, name, is_oris ? "place" : "parameter", foreign.where));
}

Syntax Translator::convert_call(const Syntax& foreign, Use use) const {
  if (foreign.name == "#" || (foreign.name == "cap" && dialect_ == Dialect::Pipe)) {
    const std::string& place =
        look_up(vocabulary_.places, foreign.operands.front().name, "place", foreign.where);
    if (foreign.name == "#") return named(place);
    const auto capacity = vocabulary_.capacities.find(place);
    return capacity == vocabulary_.capacities.end() ? number(0) : parse_formula(capacity->second);
  }
  if (same_keyword(foreign.name, "Fract") && foreign.operands.size() == 2) {
    return quotient(foreign, use);
  }
  const bool rounds =
      is_call(foreign, "Floor") || is_call(foreign, "Ceil") || is_call(foreign, "Round");
  std::vector<Syntax> operands;
  for (const Syntax& operand : foreign.operands) {
    operands.push_back(convert(operand, rounds ? Use::Real : use));
  }
  if (use == Use::Density && is_distribution(foreign.name)) {
    return call(foreign.name, std::move(operands));
  }
  return builtin_call(foreign, std::move(operands));
}

Syntax Translator::quotient(const Syntax& foreign, Use use) const {
  Syntax above = convert(foreign.operands[0], use);
  Syntax below = convert(foreign.operands[1], use);
  if (dialect_ != Dialect::GreatSpn || use != Use::Count || !is_integer(foreign)) {
    return operation(Divide, std::move(above), std::move(below));
  }
  const bool may_be_negative = contains(foreign, [](const Syntax& part) {
    return is_operator(part, Subtract) || is_operator(part, Negate);
  });
  if (!may_be_negative)
    return call("FLOOR", {operation(Divide, std::move(above), std::move(below))});
  // Towards 0, as the remainder has the sign of its left side.
  Syntax rest = operation(Remainder, above, below);
  Syntax result =
      operation(Divide, operation(Subtract, std::move(above), std::move(rest)), std::move(below));
  result.where = foreign.where;
  check_size(result);
  return result;
}

bool Translator::is_integer(const Syntax& foreign) const {
  if (foreign.kind == Kind::Number) return foreign.name.empty();
  if (foreign.kind == Kind::Name) {
    const auto found = vocabulary_.parameters.find(foreign.name);
    return found != vocabulary_.parameters.end() && vocabulary_.integers.contains(found->second);
  }
  if (is_condition(foreign)) return true;
  for (const std::string_view whole : {"#", "Floor", "Ceil", "Round"}) {
    if (is_call(foreign, whole)) return true;
  }
  for (const std::string_view real : {"Sqrt", "Exp", "Log"}) {
    if (is_call(foreign, real)) return false;
  }
  return std::ranges::all_of(foreign.operands,
                             [&](const Syntax& each) { return is_integer(each); });
}

Syntax Translator::measure(const std::string& name, const Formula& text) const {
  return convert_measure(parsed(text, dialect_), name);
}

/// Whether the part is itself a number that a solution gives: a term, a throughput or a measure.
bool Translator::is_result(const Syntax& foreign) const {
  if (foreign.kind == Kind::Name) {
    return !vocabulary_.parameters.contains(foreign.name) &&
           vocabulary_.measures.contains(foreign.name);
  }
  return foreign.kind == Kind::Braces ||
         (is_call(foreign, "#") && !vocabulary_.places.contains(foreign.operands.front().name) &&
          vocabulary_.transitions.contains(foreign.operands.front().name));
}

// Outside braces, as later versions of TimeNET write them, a condition stands for its probability
// and a marking for its mean. Sums mean the same inside and outside; a product goes inside.
Syntax Translator::convert_measure(const Syntax& foreign, const std::string& name) const {
  if (foreign.kind == Kind::Braces) return convert_term(foreign, name);
  if (is_result(foreign)) {
    if (foreign.kind == Kind::Name) return named(vocabulary_.measures.at(foreign.name));
    return braces("X", named(vocabulary_.transitions.at(foreign.operands.front().name)));
  }
  if (!contains(foreign, [&](const Syntax& part) { return is_result(part); })) {
    Syntax ours = convert(foreign, Use::Real);
    if (!varies(ours)) return ours;
    if (is_condition(ours)) return braces("P", std::move(ours));
    const bool is_operation = foreign.kind == Kind::Operator;
    const bool is_mixed =
        is_operation && varies(ours.operands.front()) && varies(ours.operands.back());
    const bool is_linear =
        is_operation && (ours.operation == Add || ours.operation == Subtract ||
                         ours.operation == Negate || (ours.operation == Multiply && !is_mixed));
    if (is_operator(ours, Divide)) {
      if (varies(ours.operands.back())) {
        remarks_.add_for(name, foreign.where,
                         "a quotient of markings is read as one of their means");
      }
    } else if (!is_linear) {
      if (is_mixed) {
        remarks_.add_for(name, foreign.where,
                         "a product of markings is read as the mean of the product");
      }
      return braces("E", std::move(ours));
    }
  }
  std::vector<Syntax> operands;
  for (const Syntax& operand : foreign.operands) operands.push_back(convert_measure(operand, name));
  return foreign.kind == Kind::Call ? builtin_call(foreign, std::move(operands))
                                    : with_operands(foreign, std::move(operands));
}

Syntax Translator::convert_term(const Syntax& foreign, const std::string& name) const {
  const Syntax& subject = foreign.operands.front();
  const bool has_condition = foreign.operands.size() == 2;
  if (same_keyword(foreign.name, "X") && !has_condition) {
    const Syntax& event = is_call(subject, "#") ? subject.operands.front() : subject;
    return braces("X",
                  named(look_up(vocabulary_.transitions, event.name, "transition", foreign.where)));
  }
  const bool is_mean = same_keyword(foreign.name, "E");
  if (!is_mean && !same_keyword(foreign.name, "P")) {
    throw ModelError(foreign.where, fmt::format("Sojourn lacks `{}{{}}`{}", foreign.name,
                                                has_condition ? " with a condition" : ""));
  }
  Syntax value = convert(subject, is_integer(subject) ? Use::Count : Use::Real);
  if (!has_condition) return braces(is_mean ? "E" : "P", std::move(value));
  Syntax condition = convert(foreign.operands.back(), Use::Real);
  if (is_mean) {
    remarks_.add_for(name, foreign.where,
                     "a mean with a condition counts 0 where that fails; it is not divided by the "
                     "condition's probability");
    return braces("E", call("IF", {std::move(condition), std::move(value), number(0)}));
  }
  remarks_.add_for(name, foreign.where, "P{a IF b} is read as the probability of a, given b");
  return operation(Divide, braces("P", operation(And, std::move(value), condition)),
                   braces("P", condition));
}

}  // namespace sojourn::nets
