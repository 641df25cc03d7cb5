#include "solver/model/derived.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <span>

#include "solver/expression/names.h"
#include "solver/model/scope.h"

namespace sojourn::derived {
namespace {

using enum Operation;

enum class Form { Sum, Product, Round, Binomial, ErlangLoss };

struct Signature {
  std::string_view name;
  Form form;
  std::size_t arguments;
  std::string_view example;
};

constexpr std::array<Signature, 5> kSignatures = {{
    {"SUM", Form::Sum, 4, "SUM(i, 1, N, i^2)"},
    {"PRODUCT", Form::Product, 4, "PRODUCT(i, 1, N, i)"},
    {"ROUND", Form::Round, 1, "ROUND(2.5)"},
    {"BINOMIAL", Form::Binomial, 2, "BINOMIAL(n, k)"},
    {"ERLANGB", Form::ErlangLoss, 2, "ERLANGB(servers, load)"},
}};

constexpr std::size_t kBody = 3;
constexpr std::int64_t kMostTerms = 10'000;
/// Each step of a recurrence makes the expression two levels deeper.
constexpr std::int64_t kMostSteps = kMaxExpressionDepth / 2;

const Signature* signature_of(std::string_view name, const Model& model) {
  const auto is_named = [&](const auto& each) { return same_keyword(each.name, name); };
  const auto* found = std::ranges::find_if(kSignatures, is_named);
  const bool is_known = found != kSignatures.end();
  return is_known && std::ranges::none_of(model.functions, is_named) ? found : nullptr;
}

std::size_t size_of(const Syntax& syntax) {
  std::size_t size = 1;
  for (const Syntax& operand : syntax.operands) size += size_of(operand);
  return size;
}

class Writer {
 public:
  Writer(const Syntax& call, const Context& context, std::size_t& parts)
      : call_(call), context_(context), parts_(parts) {}

  Syntax run() {
    const Signature& signature = *signature_of(call_.name, context_.model);
    if (call_.operands.size() != signature.arguments) {
      fail(fmt::format("takes {} argument{}, not {}, as in {}", signature.arguments,
                       signature.arguments == 1 ? "" : "s", call_.operands.size(),
                       signature.example));
    }
    if (signature.form == Form::Round) {
      reserve(1, call_.operands[0]);
      return function("FLOOR", join(Add, call_.operands[0], number(0.5)));
    }
    if (signature.form == Form::Binomial) return binomial();
    if (signature.form == Form::ErlangLoss) return erlang_loss();
    if (call_.operands[0].kind != Syntax::Kind::Name)
      fail(fmt::format("starts with a name for its index, as in {}", signature.example));
    return series(signature.form == Form::Sum ? Add : Multiply);
  }

 private:
  [[noreturn]] void fail(const std::string& what) const {
    throw ModelError(call_.where, fmt::format("`{}` {}", call_.name, what));
  }

  [[nodiscard]] std::int64_t count(std::size_t argument, std::string_view what,
                                   std::string_view mend = {}) const {
    const std::optional<double> value = context_.evaluate(call_.operands[argument]);
    if (!value) fail(fmt::format("cannot let its {} depend on the state{}", what, mend));
    if (const std::optional<std::int32_t> whole = whole_number(*value)) return *whole;
    fail(fmt::format("needs a whole number within 2147483647 for its {}, not {}", what, *value));
  }

  void reserve(std::int64_t copies, const Syntax& of) {
    constexpr std::size_t kJoint = 2;
    parts_ += static_cast<std::size_t>(copies) * (size_of(of) + kJoint);
    if (parts_ > context_.most_parts)
      fail(fmt::format("is too long: written out, it makes more than {} parts",
                       context_.most_parts));
  }

  [[nodiscard]] Syntax node(Syntax::Kind kind) const {
    Syntax syntax;
    syntax.kind = kind;
    syntax.where = call_.where;
    return syntax;
  }

  static void add(Syntax& parent, Syntax operand) {
    parent.depth = std::max(parent.depth, operand.depth + 1);
    parent.operands.push_back(std::move(operand));
  }

  /// As the parser gives it, with the sign apart.
  [[nodiscard]] Syntax number(double value) const {
    Syntax syntax = node(value < 0 ? Syntax::Kind::Operator : Syntax::Kind::Number);
    if (value < 0) {
      syntax.operation = Negate;
      add(syntax, number(-value));
    } else {
      syntax.number = value;
    }
    return syntax;
  }

  [[nodiscard]] Syntax whole(std::int64_t value) const {
    return number(static_cast<double>(value));
  }

  [[nodiscard]] Syntax join(Operation operation, Syntax left, Syntax right) const {
    Syntax syntax = node(Syntax::Kind::Operator);
    syntax.operation = operation;
    add(syntax, std::move(left));
    add(syntax, std::move(right));
    return syntax;
  }

  [[nodiscard]] Syntax function(std::string name, Syntax operand) const {
    Syntax syntax = node(Syntax::Kind::Call);
    syntax.name = std::move(name);
    add(syntax, std::move(operand));
    return syntax;
  }

  Syntax series(Operation operation) {
    constexpr std::string_view kMend = "; take a fixed range, and leave terms out with IF";
    const std::int64_t from = count(1, "range", kMend);
    const std::int64_t to = count(2, "range", kMend);
    if (to < from) return number(operation == Add ? 0 : 1);
    if (to - from >= kMostTerms)
      fail(fmt::format("has at most {} terms, not {}", kMostTerms, to - from + 1));
    reserve(to - from + 1, call_.operands[kBody]);
    return terms(operation, from, to);
  }

  /// In halves, so that a long range gives a shallow tree.
  [[nodiscard]] Syntax terms(Operation operation, std::int64_t from, std::int64_t to) const {
    if (from == to) {
      Syntax body = call_.operands[kBody];
      substitute(body, from);
      return body;
    }
    const std::int64_t middle = from + (to - from) / 2;
    return join(operation, terms(operation, from, middle), terms(operation, middle + 1, to));
  }

  void substitute(Syntax& syntax, std::int64_t value) const {
    const std::string& index = call_.operands[0].name;
    if (syntax.kind == Syntax::Kind::Name && syntax.name == index) {
      syntax = whole(value);
      return;
    }
    std::span<Syntax> reached = syntax.operands;
    // An inner index of the same name hides this one, but not in its own range.
    if (syntax.kind == Syntax::Kind::Call && reached.size() == kBody + 1 &&
        has_index(syntax.name, context_.model)) {
      reached = reached.subspan(1, reached[0].name == index ? kBody - 1 : kBody);
    }
    for (Syntax& operand : reached) substitute(operand, value);
  }

  /// Each partial result is itself a binomial coefficient, so whole numbers stay exact.
  Syntax binomial() {
    const std::int64_t k = count(1, "k");
    if (k < 0) return number(0);
    if (k > kMostSteps) fail(fmt::format("takes a k of at most {}, not {}", kMostSteps, k));
    const Syntax& n = call_.operands[0];
    if (const auto value = context_.keeps_parameters ? std::nullopt : context_.evaluate(n)) {
      // A sum of many coefficients would else pass the limit on parts.
      double product = 1;
      for (int j = 0; j < k; ++j) product = product * (*value - j) / (j + 1);
      return number(product);
    }
    reserve(k, n);
    Syntax result = number(1);
    for (std::int64_t j = 0; j < k; ++j) {
      result = join(Divide, join(Multiply, std::move(result), join(Subtract, n, whole(j))),
                    whole(j + 1));
    }
    return result;
  }

  /// 1 / B(n) = 1 + n / load / B(n - 1), which never subtracts.
  Syntax erlang_loss() {
    const std::int64_t servers = count(0, "servers");
    if (servers < 0 || servers > kMostSteps)
      fail(fmt::format("takes 0 to {} servers, not {}", kMostSteps, servers));
    const Syntax& load = call_.operands[1];
    reserve(servers + 1, load);
    // The root leaves a negative load without a value.
    Syntax inverse = join(Add, number(1), join(Multiply, number(0), function("SQRT", load)));
    for (std::int64_t n = 1; n <= servers; ++n) {
      inverse =
          join(Add, number(1), join(Multiply, join(Divide, whole(n), load), std::move(inverse)));
    }
    return join(Divide, number(1), std::move(inverse));
  }

  const Syntax& call_;
  const Context& context_;
  std::size_t& parts_;
};

}  // namespace

std::vector<std::string> names() {
  std::vector<std::string> all;
  all.reserve(kSignatures.size());
  for (const Signature& signature : kSignatures) all.emplace_back(signature.name);
  return all;
}

bool is_meant(std::string_view name, const Model& model) {
  return signature_of(name, model) != nullptr;
}

bool has_index(std::string_view name, const Model& model) {
  const Signature* signature = signature_of(name, model);
  return signature != nullptr && (signature->form == Form::Sum || signature->form == Form::Product);
}

std::vector<const Syntax*> counts_of(const Syntax& call, const Model& model) {
  const Signature* signature =
      call.kind == Syntax::Kind::Call ? signature_of(call.name, model) : nullptr;
  if (signature == nullptr || signature->form == Form::Round ||
      call.operands.size() != signature->arguments) {
    return {};
  }
  if (signature->form == Form::Binomial) return {&call.operands[1]};
  if (signature->form == Form::ErlangLoss) return {&call.operands.front()};
  return {&call.operands[1], &call.operands[2]};
}

Syntax write_out(const Syntax& call, const Context& context, std::size_t& parts) {
  return Writer(call, context, parts).run();
}

}  // namespace sojourn::derived
