#include "solver/numerics/fitting/tail_fit.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <vector>

#include "solver/expression/diagnostic.h"
#include "solver/numerics/fitting/phase_type.h"

namespace sojourn {
namespace {

using Family = Distribution::Family;

/// The target, less a Pareto distribution's minimum.
class ShiftedLaw {
 public:
  explicit ShiftedLaw(const Distribution& target)
      : target_(target), shape_(target.parameters[0]), scale_(target.parameters[1]) {}

  [[nodiscard]] double shift() const { return is_pareto() ? scale_ : 0; }
  [[nodiscard]] double beyond(double t) const { return survival(target_, t + shift()); }
  /// The time that is exceeded with this probability.
  [[nodiscard]] double exceeded(double probability) const {
    return is_pareto() ? scale_ * std::expm1(-std::log(probability) / shape_)
                       : scale_ * std::pow(-std::log(probability), 1 / shape_);
  }
  [[nodiscard]] double mean() const {
    if (!is_pareto()) return scale_ * std::tgamma(1 + 1 / shape_);
    return shape_ > 1 ? scale_ / (shape_ - 1) : INFINITY;
  }

 private:
  [[nodiscard]] bool is_pareto() const { return target_.family == Family::Pareto; }

  const Distribution& target_;
  double shape_;
  double scale_;
};

double mixture_beyond(const std::vector<double>& pairs, double t) {
  double sum = 0;
  for (std::size_t i = 0; i < pairs.size(); i += 2) sum += pairs[i] * std::exp(-pairs[i + 1] * t);
  return sum;
}

/// Weights and rates in turn, slowest first; none if one of them is not positive.
std::vector<double> recurse(const ShiftedLaw& law, std::size_t phases, double from, double to,
                            double ratio) {
  std::vector<double> pairs;
  const auto rest = [&](double t) { return law.beyond(t) - mixture_beyond(pairs, t); };
  const double first = to / ratio;
  for (std::size_t i = 0; i < phases; ++i) {
    double weight = rest(0);
    double rate = std::log(weight / rest(from)) / from;
    if (i + 1 < phases) {
      const double point = first * std::pow(from / first, i / (phases - 1.0));
      rate = std::log(rest(point) / rest(ratio * point)) / ((ratio - 1) * point);
      weight = rest(point) * std::exp(rate * point);
    }
    if (!(weight > 0 && rate > 0 && std::isfinite(weight * rate))) return {};
    pairs.insert(pairs.end(), {weight, rate});
  }
  return pairs;
}

template <typename Error>
double worst_between(double from, double to, const Error& error) {
  constexpr int kPoints = 200;
  double worst = 0;
  for (int i = 0; i <= kPoints; ++i)
    worst = std::max(worst, std::abs(error(from * std::pow(to / from, 1.0 * i / kPoints))));
  return worst;
}

/// The worst factor by which the tail is off, plus that of the mean, as logarithms.
double misfit(const ShiftedLaw& law, const std::vector<double>& pairs, double to) {
  double mean = 0;
  for (std::size_t i = 0; i < pairs.size(); i += 2) mean += pairs[i] / pairs[i + 1];
  return (std::isfinite(law.mean()) ? std::abs(std::log(mean / law.mean())) : 0) +
         worst_between(std::min(law.exceeded(0.999), to / 2), to, [&](double t) {
           return std::log(mixture_beyond(pairs, t) / law.beyond(t));
         });
}

void check_tail(const Distribution& target, const TailFitOptions& options) {
  if (const std::string fault = target.fault(); !fault.empty()) throw UsageError(fault);
  if (target.family != Family::Pareto && target.family != Family::Weibull)
    throw UsageError("the recursion fits only Weibull and Pareto distributions");
  if (target.family == Family::Weibull && target.parameters[0] > 1) {
    throw UsageError(fmt::format(
        "{} varies less than an exponential distribution, so no hyperexponential one comes near "
        "it; fit a hyper-Erlang distribution",
        spell_distribution(target, 4)));
  }
  if (!(options.ratio.value_or(2) > 1)) throw UsageError("the ratio must be above 1");
  if (!(options.from.value_or(1) > 0 && options.to.value_or(INFINITY) > options.from.value_or(0)))
    throw UsageError("the range of the fit must be positive and ascending");
}

}  // namespace

TailFit fit_tail(const Distribution& target, const TailFitOptions& options) {
  check_tail(target, options);
  const ShiftedLaw law(target);
  // Each phase covers about a decade of the tail.
  const double depth = std::clamp(static_cast<double>(options.phases) - 1, 1.0, 9.0);
  TailFit fit;
  fit.to = options.to.value_or(law.exceeded(std::pow(10, -depth)));
  const bool is_exponential = count_phases(target).has_value();
  std::vector<double> best;
  double least = INFINITY;
  for (int i = 0; i < (options.from ? 1 : 60); ++i) {
    const double from = options.from.value_or(law.exceeded(1 - 0.95 * std::pow(0.8, i)));
    const double spacing = std::pow(fit.to / from, 1.0 / static_cast<double>(options.phases));
    for (int j = 1; j <= (options.ratio ? 1 : 20); ++j) {
      const double ratio = options.ratio.value_or(std::pow(spacing, j / 20.0));
      const std::vector<double> pairs =
          recurse(law, is_exponential ? 1 : options.phases, from, fit.to, ratio);
      const double error = pairs.empty() ? INFINITY : misfit(law, pairs, fit.to);
      if (!(error < least && from < fit.to)) continue;
      least = error;
      best = pairs;
      fit.from = from;
      fit.ratio = ratio;
    }
  }
  if (best.empty()) {
    throw LimitError(fmt::format(
        "with {} phases the recursion gives {} a weight or rate that is not positive; take fewer "
        "phases or a wider range",
        options.phases, spell_distribution(target, 4)));
  }
  fit.distribution = {Family::Hyperexp, best};
  if (law.shift() > 0) {
    const auto shape = static_cast<double>(options.erlang_phases);
    best.insert(best.begin(), {shape, shape / law.shift()});
    fit.distribution = {Family::ErlangHyperexp, best};
  }
  fit.tail_error = worst_between(
      std::min(law.exceeded(0.999), fit.from) + law.shift(), fit.to + law.shift(),
      [&](double t) { return survival(fit.distribution, t) / survival(target, t) - 1; });
  return fit;
}

Distribution likeliest_law(Family family, std::span<const double> values) {
  std::vector<double> logs;
  for (const double value : values) {
    if (value > 0) logs.push_back(std::log(value));
  }
  if (logs.empty() || std::ranges::min(logs) == std::ranges::max(logs))
    throw UsageError("the positive gaps are all alike, so they have no tail to fit");
  const auto [least, most] = std::ranges::minmax(logs);
  const auto count = static_cast<double>(logs.size());
  double mean = 0;
  for (const double value : logs) mean += value / count;
  if (family == Family::Pareto) return {family, {1 / (mean - least), std::exp(least)}};

  // With weights x^k, the mean of log x exceeds its plain mean by 1 / k. Newton's method in log k.
  double shape = 1;
  double scale = 0;
  for (int round = 0; round < 200; ++round) {
    double total = 0;
    double first = 0;
    double second = 0;
    for (const double value : logs) {
      const double weight = std::exp(shape * (value - most));
      total += weight;
      first += weight * (value - mean);
      second += weight * (value - mean) * (value - mean);
    }
    first /= total;
    scale = std::exp(most + std::log(total / count) / shape);
    const double step =
        (1 / shape - first) / (shape * (second / total - first * first) + 1 / shape);
    if (std::abs(step) < 1e-10) break;
    shape *= std::exp(std::clamp(step, -1.0, 1.0));
  }
  return {family, {shape, scale}};
}

}  // namespace sojourn
