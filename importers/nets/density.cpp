#include "importers/nets/density.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "importers/nets/terms.h"
#include "solver/expression/names.h"
#include "solver/model/expolynomial.h"

namespace sojourn::nets {
namespace {

using enum Operation;

constexpr std::string_view kVariable = "\n";

/// c x^k exp(-rate x) on [from, to], or an impulse of mass c at `from`.
struct Piece {
  Syntax c = number(1);
  int k = 0;
  Syntax rate = number(0);
  std::optional<std::pair<Syntax, Syntax>> range{};
  bool is_impulse = false;

  [[nodiscard]] bool is_power() const { return !range && literal(rate) == 0; }
};
using Pieces = std::vector<Piece>;

bool is_impulse(const Syntax& syntax) {
  return (is_call(syntax, "I") || is_call(syntax, "Deterministic") || is_call(syntax, "Det")) &&
         syntax.operands.size() == 1;
}

/// Our writers leave these as they are, for the other tool to mark as faults.
bool is_only_ours(std::string_view name) {
  const auto names = {"lognormal", "normal", "gamma", "erlanghyperexp"};
  return std::ranges::any_of(names, [&](const char* each) { return same_keyword(each, name); });
}

bool is_constant(const Syntax& syntax) {
  return !contains(syntax, [](const Syntax& part) {
    return part.name == kVariable ||
           (part.kind == Syntax::Kind::Call && is_distribution(part.name));
  });
}

Piece impulse(Syntax mass, const Syntax& at) {
  return {std::move(mass), 0, number(0), std::pair(at, at), true};
}

Syntax exponential(Syntax exponent) {
  return literal(exponent) == 0 ? number(1) : call("EXP", {std::move(exponent)});
}

class Expander {
 public:
  explicit Expander(SourceLocation where) : where_(std::move(where)) {}

  Pieces expand(const Syntax& syntax) {
    if (is_constant(syntax)) return {{syntax}};
    if (syntax.kind == Syntax::Kind::Name) return {{number(1), 1}};
    if (syntax.kind == Syntax::Kind::Call) return expand_call(syntax);
    const Syntax& left = syntax.operands.front();
    const Syntax& right = syntax.operands.back();
    switch (syntax.operation) {
      case Negate:
        return product({{number(-1)}}, expand(left));
      case Add:
        return sum(expand(left), expand(right));
      case Subtract:
        return sum(expand(left), product({{number(-1)}}, expand(right)));
      case Multiply:
        return product(expand(left), expand(right));
      case Divide:
        if (!is_constant(right)) refuse();
        return product(expand(left), {{folded(Divide, number(1), right)}});
      case Power:
        return power(left, right);
      default:
        refuse();
    }
  }

 private:
  [[noreturn]] void refuse() const {
    throw ModelError(where_,
                     "Sojourn lacks this density: it is no sum of whole powers of x, times "
                     "exponentials, on intervals");
  }

  void check_count(std::size_t pieces) const {
    constexpr std::size_t kMostPieces = 200;
    if (pieces <= kMostPieces) return;
    throw ModelError(where_, fmt::format("the density has more than {} terms", kMostPieces));
  }

  [[nodiscard]] Pieces sum(Pieces left, Pieces right) const {
    check_count(left.size() + right.size());
    std::ranges::move(right, std::back_inserter(left));
    return left;
  }

  [[nodiscard]] Pieces product(const Pieces& left, const Pieces& right) {
    check_count(left.size() * right.size());
    Pieces all;
    for (const Piece& a : left) {
      for (const Piece& b : right) all.push_back(times(a, b));
    }
    return all;
  }

  [[nodiscard]] Piece times(const Piece& a, const Piece& b) {
    constexpr int kMostProducts = 5000;
    const auto is_factor = [](const Piece& piece) { return piece.is_power() && piece.k == 0; };
    if ((a.is_impulse && !is_factor(b)) || (b.is_impulse && !is_factor(a))) refuse();
    if (a.k + b.k > Expolynomial::kHighestPower || ++products_ > kMostProducts) refuse();
    Piece piece{folded(Multiply, a.c, b.c), a.k + b.k, folded(Add, a.rate, b.rate),
                a.range ? a.range : b.range, a.is_impulse || b.is_impulse};
    if (a.range && b.range) {
      piece.range = {call("MAX", {a.range->first, b.range->first}),
                     call("MIN", {a.range->second, b.range->second})};
      check_part(piece.range->first);
      check_part(piece.range->second);
    }
    check_part(piece.c);
    check_part(piece.rate);
    return piece;
  }

  /// Products copy their factors, so a short text could otherwise fill the memory.
  void check_part(const Syntax& part) const {
    constexpr int kMostInAPart = 200;
    int seen = 0;
    if (contains(part, [&](const Syntax&) { return ++seen > kMostInAPart; })) refuse();
  }

  [[nodiscard]] int whole_power(const Syntax& exponent) const {
    const double value = literal(exponent).value_or(-1);
    if (value < 0 || value > Expolynomial::kHighestPower || value != std::floor(value)) refuse();
    return static_cast<int>(value);
  }

  Pieces power(const Syntax& base, const Syntax& exponent) {
    if (is_call(base, "EXP") && literal(base.operands.front()) == 1) return exp_of(exponent);
    const Pieces factor = expand(base);
    Pieces result(1);
    for (int n = whole_power(exponent); n > 0; --n) result = product(result, factor);
    return result;
  }

  Pieces exp_of(const Syntax& exponent) {
    Syntax slope = number(0);
    Syntax offset = number(0);
    for (const Piece& piece : expand(exponent)) {
      if (!piece.is_power() || piece.k > 1) refuse();
      Syntax& part = piece.k == 1 ? slope : offset;
      part = folded(Add, std::move(part), piece.c);
    }
    return {{exponential(std::move(offset)), 0, negated(std::move(slope))}};
  }

  Pieces expand_call(const Syntax& syntax) {
    if (is_call(syntax, "EXP")) return exp_of(syntax.operands.front());
    if (!std::ranges::all_of(syntax.operands, is_constant)) refuse();
    if (is_impulse(syntax)) return {impulse(number(1), syntax.operands.front())};
    if (syntax.operands.size() != 2) refuse();
    const Syntax& a = syntax.operands.front();
    const Syntax& b = syntax.operands.back();
    const Syntax width = folded(Subtract, b, a);
    if (is_call(syntax, "R")) return {{number(1), 0, number(0), std::pair(a, b)}};
    if (is_call(syntax, "Uniform")) {
      return {{folded(Divide, number(1), width), 0, number(0), std::pair(a, b)}};
    }
    if (is_call(syntax, "TruncatedExp")) {
      return {{a, 0, a, std::pair(number(0), b)},
              impulse(exponential(negated(folded(Multiply, a, b))), b)};
    }
    if (is_call(syntax, "Erlang") && whole_power(b) > 0) {
      const Syntax scale = number(std::tgamma(whole_power(b)));
      return {{folded(Divide, folded(Power, a, b), scale), whole_power(b) - 1, a}};
    }
    if (!is_call(syntax, "Triangular")) refuse();
    const Syntax slope = folded(Divide, number(4), folded(Power, width, number(2)));
    const Syntax middle = folded(Divide, folded(Add, a, b), number(2));
    return sum(
        product({{slope, 0, number(0), std::pair(a, middle)}}, {{number(1), 1}, {negated(a)}}),
        product({{slope, 0, number(0), std::pair(middle, b)}}, {{number(-1), 1}, {b}}));
  }

  SourceLocation where_;
  int products_ = 0;
};

std::optional<Delay> named_delay(const Syntax& density) {
  if (!std::ranges::all_of(density.operands, is_constant)) return std::nullopt;
  if (is_impulse(density)) return Delay{Timing::Deterministic, density.operands.front()};
  const bool has_mode = is_call(density, "Triangular") && density.operands.size() == 3;
  if (has_mode || is_only_ours(density.name)) return Delay{Timing::General, density};
  if (density.operands.size() != 2) return std::nullopt;
  const Syntax& a = density.operands.front();
  const Syntax& b = density.operands.back();
  const auto general = [](std::string family, std::vector<Syntax> operands) {
    return Delay{Timing::General, call(std::move(family), std::move(operands))};
  };
  if (is_call(density, "Uniform")) return general("uniform", {a, b});
  if (is_call(density, "Erlang")) return general("erlang", {b, a});
  if (is_call(density, "Pareto")) return general("pareto", {b, a});
  if (is_call(density, "Triangular")) {
    return general("triangular", {a, folded(Divide, folded(Add, a, b), number(2)), b});
  }
  if (!is_call(density, "Weibull")) return std::nullopt;
  return Delay{Timing::General, call("weibull", {b, a}),
               "the Weibull distribution's parameters are read as scale, then shape"};
}

}  // namespace

bool is_distribution(std::string_view name) {
  const auto names = {"I",          "R",      "Det",          "Deterministic", "Uniform",
                      "Triangular", "Erlang", "TruncatedExp", "Pareto",        "Weibull"};
  return is_only_ours(name) ||
         std::ranges::any_of(names, [&](const char* each) { return same_keyword(each, name); });
}

Syntax variable_of_density() {
  return named(std::string(kVariable));
}

Delay delay_of(const Syntax& density) {
  if (is_constant(density)) {
    if (is_call(density, "EXP")) {
      throw ModelError(density.where, "this density has no x; use an exponential transition");
    }
    return {Timing::Deterministic, density,
            "the general delay is a plain value, which is read as a deterministic delay"};
  }
  if (std::optional<Delay> delay = named_delay(density)) return std::move(*delay);
  const Pieces pieces = Expander(density.where).expand(density);
  std::vector<Syntax> numbers;
  if (std::ranges::all_of(pieces, &Piece::is_impulse)) {
    for (const Piece& piece : pieces) numbers.insert(numbers.end(), {piece.c, piece.range->first});
    const bool is_certain = pieces.size() == 1 && literal(numbers.front()) == 1;
    if (is_certain) return {Timing::Deterministic, numbers.back()};
    return {Timing::General, call("discrete", std::move(numbers))};
  }
  for (const Piece& piece : pieces) {
    const auto [from, to] = piece.range.value_or(std::pair(number(0), named("INF")));
    numbers.insert(numbers.end(), {piece.c, number(piece.k), piece.rate, from, to});
  }
  const bool has_mass_one = is_call(density, "TruncatedExp");
  return {Timing::General, call("expolynomial", std::move(numbers)),
          has_mass_one ? "" : "the density is scaled so that its mass is exactly 1"};
}

}  // namespace sojourn::nets
