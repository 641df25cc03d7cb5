#include "solver/model/distribution.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "solver/expression/names.h"
#include "solver/model/distribution_program.h"
#include "solver/model/expolynomial.h"

namespace sojourn {
namespace {

using Family = Distribution::Family;

struct FamilyInfo {
  std::string_view name;
  Family family;
  std::size_t parameters;  ///< Of each branch, for a mixture.
  bool is_mixture;
  std::string_view usage;
};

constexpr std::array<FamilyInfo, 13> kFamilies = {{
    {"uniform", Family::Uniform, 2, false, "uniform(a, b) with 0 <= a <= b and b > 0"},
    {"erlang", Family::Erlang, 2, false, "erlang(k, rate) with a whole k >= 1 and rate > 0"},
    {"weibull", Family::Weibull, 2, false, "weibull(shape, scale) with both positive"},
    {"pareto", Family::Pareto, 2, false, "pareto(shape, min) with both positive"},
    {"lognormal", Family::Lognormal, 2, false, "lognormal(mu, sigma) with sigma > 0"},
    {"hyperexp", Family::Hyperexp, 2, true,
     "hyperexp(p1, rate1, p2, rate2, ...) with positive rates and probabilities that sum to 1"},
    {"hypererlang", Family::HyperErlang, 3, true,
     "hypererlang(p1, k1, rate1, p2, k2, rate2, ...) with whole k >= 1, positive rates and "
     "probabilities that sum to 1"},
    {"erlanghyperexp", Family::ErlangHyperexp, 2, true,
     "erlanghyperexp(k, rate, p1, rate1, p2, rate2, ...) with a whole k >= 1, positive rates and "
     "probabilities that sum to 1"},
    {"gamma", Family::Gamma, 2, false, "gamma(shape, rate) with both positive"},
    {"normal", Family::Normal, 2, false,
     "normal(mean, deviation) with mean >= 0 and deviation > 0"},
    {"triangular", Family::Triangular, 3, false,
     "triangular(a, mode, b) with 0 <= a <= mode <= b and a < b"},
    {"discrete", Family::Discrete, 2, true,
     "discrete(p1, delay1, p2, delay2, ...) with positive delays and probabilities that sum to 1"},
    {"expolynomial", Family::Expolynomial, Expolynomial::kNumbersPerTerm, true,
     "expolynomial(c, k, rate, from, to, ...) with whole k from 0 to 100, 0 <= from <= to, and a "
     "sum of the terms c x^k exp(-rate x) that is nowhere negative and has a finite mass"},
}};

bool is_shape(double k) {
  return whole_number(k).value_or(0) >= 1;
}

bool is_sound_mixture(std::span<const double> p, std::size_t stride) {
  constexpr double kSumSlack = 1e-6;
  double sum = 0;
  for (std::size_t i = 0; i < p.size(); i += stride) {
    if (p[i] < 0 || p[i + stride - 1] <= 0 || (stride == 3 && !is_shape(p[i + 1]))) return false;
    sum += p[i];
  }
  return std::abs(sum - 1) <= kSumSlack;
}

bool is_sound(const FamilyInfo& info, const std::vector<double>& p) {
  if (info.family == Family::Expolynomial) return Expolynomial(p).is_sound();
  if (!std::ranges::all_of(p, [](double value) { return std::isfinite(value); })) return false;
  switch (info.family) {
    case Family::Uniform:
      return p[0] >= 0 && p[0] <= p[1] && p[1] > 0;
    case Family::Erlang:
      return is_shape(p[0]) && p[1] > 0;
    case Family::Weibull:
    case Family::Pareto:
    case Family::Gamma:
      return p[0] > 0 && p[1] > 0;
    case Family::Lognormal:
      return p[1] > 0;
    case Family::Normal:
      return p[0] >= 0 && p[1] > 0;
    case Family::Triangular:
      return p[0] >= 0 && p[0] <= p[1] && p[1] <= p[2] && p[0] < p[2];
    case Family::ErlangHyperexp:
      return is_shape(p[0]) && p[1] > 0 && is_sound_mixture(std::span(p).subspan(2), 2);
    case Family::Discrete:
    case Family::Expolynomial:
    case Family::Hyperexp:
    case Family::HyperErlang:
      break;
  }
  return is_sound_mixture(p, info.parameters);
}

}  // namespace

std::string Distribution::fault() const {
  const FamilyInfo& info = *std::ranges::find(kFamilies, family, &FamilyInfo::family);
  if (is_sound(info, parameters)) return {};
  std::string values;
  for (const double value : parameters)
    values += fmt::format("{}{}", values.empty() ? "" : ", ", value);
  return fmt::format("{}({}) is no distribution; write {}", info.name, values, info.usage);
}

DistributionProgram::DistributionProgram(const Formula& formula, const Scope& scope) {
  const Syntax syntax = parse_formula(formula);
  const auto* info = std::ranges::find_if(
      kFamilies, [&](const FamilyInfo& family) { return same_keyword(family.name, syntax.name); });
  if (info == kFamilies.end() || syntax.kind != Syntax::Kind::Call) {
    std::vector<std::string> names;
    names.reserve(kFamilies.size());
    for (const FamilyInfo& family : kFamilies) names.emplace_back(family.name);
    const std::string hint = did_you_mean(syntax.name, names);
    throw ModelError(formula.where, "expected a distribution, such as uniform(1, 2)" +
                                        (hint.empty() ? "; there are " + list_names(names) : hint));
  }
  const std::size_t count = syntax.operands.size();
  if (info->is_mixture ? count == 0 || count % info->parameters != 0 : count != info->parameters) {
    throw ModelError(formula.where,
                     fmt::format("wrong number of parameters; write {}", info->usage));
  }
  family_ = info->family;
  for (const Syntax& parameter : syntax.operands) {
    const bool is_endless = family_ == Family::Expolynomial &&
                            parameter.kind == Syntax::Kind::Name &&
                            same_keyword(parameter.name, "INF");
    parameters_.push_back(is_endless ? Program(INFINITY) : scope.compile(parameter));
  }
}

bool DistributionProgram::is_constant() const {
  return std::ranges::all_of(parameters_, &Program::is_constant);
}

Distribution DistributionProgram::operator()(StateView state) const {
  Distribution distribution{family_, {}};
  distribution.parameters.reserve(parameters_.size());
  for (const Program& parameter : parameters_) distribution.parameters.push_back(parameter(state));
  return distribution;
}

}  // namespace sojourn
