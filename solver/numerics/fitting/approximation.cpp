#include "solver/numerics/fitting/approximation.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <vector>

#include "solver/expression/diagnostic.h"
#include "solver/numerics/fitting/hyper_erlang.h"
#include "solver/numerics/fitting/phase_type.h"
#include "solver/statespace/sampling.h"

namespace sojourn {
namespace {

using Family = Distribution::Family;

/// Ascending values with their probabilities, and the moments of what they stand for.
struct WeightedValues {
  std::vector<double> values;
  std::vector<double> weights;
  double mean = 0;
  double scv = 0;
};

/// The trapezoidal rule over a standard normal z; `value` gets z and the probability beyond it.
template <typename Value>
WeightedValues over_normal(const Value& value, double mean, double scv) {
  constexpr int kSteps = 900;
  constexpr double kReach = 6.5;
  WeightedValues points{{}, {}, mean, scv};
  for (int i = -kSteps; i <= kSteps; ++i) {
    const double z = kReach * i / kSteps;
    points.values.push_back(std::max(1e-280, value(z, std::erfc(z / std::numbers::sqrt2) / 2)));
    points.weights.push_back(std::exp(-z * z / 2) * kReach / kSteps * std::numbers::inv_sqrtpi /
                             std::numbers::sqrt2);
  }
  return points;
}

/// For families without a quantile function in closed form.
WeightedValues drawn_from(const Distribution& original) {
  constexpr std::size_t kDraws = 2'000'000;
  constexpr std::size_t kGroup = 500;
  Random random({});
  std::vector<double> draws(kDraws);
  for (double& draw : draws) draw = random.delay(original);
  std::ranges::sort(draws);
  WeightedValues points{std::vector<double>(kDraws / kGroup),
                        std::vector<double>(kDraws / kGroup, 1.0 * kGroup / kDraws)};
  double square = 0;
  for (std::size_t i = 0; i < kDraws; ++i) {
    points.values[i / kGroup] += draws[i] / kGroup;
    points.mean += draws[i] / kDraws;
    square += draws[i] * draws[i] / kDraws;
  }
  points.scv = std::max(0.0, square / (points.mean * points.mean) - 1);
  if (original.family == Family::Gamma) {
    points.mean = original.parameters[0] / original.parameters[1];
    points.scv = 1 / original.parameters[0];
  }
  return points;
}

WeightedValues points_of(const Distribution& original) {
  if (original.parameters.size() != 2) return drawn_from(original);
  const double a = original.parameters[0];
  const double b = original.parameters[1];
  switch (original.family) {
    case Family::Uniform:
      return over_normal([&](double, double beyond) { return b - (b - a) * beyond; }, (a + b) / 2,
                         std::pow((b - a) / (a + b), 2) / 3);
    case Family::Weibull:
      return over_normal(
          [&](double, double beyond) { return b * std::pow(-std::log(beyond), 1 / a); },
          b * std::tgamma(1 + 1 / a),
          std::tgamma(1 + 2 / a) / std::pow(std::tgamma(1 + 1 / a), 2) - 1);
    case Family::Pareto:
      return over_normal([&](double, double beyond) { return b * std::pow(beyond, -1 / a); },
                         a > 1 ? a * b / (a - 1) : INFINITY, a > 2 ? 1 / (a * (a - 2)) : INFINITY);
    case Family::Lognormal:
      return over_normal([&](double z, double) { return std::exp(a + b * z); },
                         std::exp(a + b * b / 2), std::expm1(b * b));
    default:
      return drawn_from(original);
  }
}

}  // namespace

Approximation approximate(const Distribution& original, std::size_t phases,
                          const Control& control) {
  const WeightedValues points = points_of(original);
  if (!(points.mean > 0 && std::isfinite(points.mean) && std::isfinite(points.values.back())))
    throw UsageError("it has no finite, positive mean, which every fit has");
  constexpr std::size_t kEnoughIterations = 300;
  Approximation result{
      fit_hyper_erlang(points.values, points.weights, {phases, false, kEnoughIterations}, control)
          .distribution,
      0, points.scv};
  // The points miss the part of the mean that lies in the farthest tail.
  const double correction = phases_of(result.distribution).mean() / points.mean;
  std::vector<double>& parameters = result.distribution.parameters;
  for (std::size_t i = 2; i < parameters.size(); i += 3) parameters[i] *= correction;

  double beyond = 1;
  for (std::size_t i = 0; i < points.values.size(); ++i) {
    const double fitted = survival(result.distribution, points.values[i]);
    result.distance = std::max(result.distance, std::abs(beyond - points.weights[i] / 2 - fitted));
    beyond -= points.weights[i];
  }
  return result;
}

}  // namespace sojourn
