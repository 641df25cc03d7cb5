#include "solver/statespace/sampling.h"

#include <algorithm>
#include <numbers>

#include "solver/model/expolynomial.h"

namespace sojourn {
namespace {

std::mt19937_64 seeded_engine(Seed seed) {
  std::seed_seq words{seed.seed, seed.seed >> 32U, seed.stream, seed.stream >> 32U};
  return std::mt19937_64(words);
}

}  // namespace

Random::Random(Seed seed) : engine_(seeded_engine(seed)) {}

// Box and Muller's transform.
double Random::normal() {
  const double radius = std::sqrt(2 * exponential());
  return radius * std::cos(2 * std::numbers::pi * uniform());
}

double Random::erlang(double phases) {
  constexpr int kFewPhases = 8;
  if (phases <= kFewPhases) {
    double product = 1;
    for (auto left = std::lround(phases); left > 0; --left) product *= uniform();
    return -std::log(product);
  }
  return gamma(phases);
}

// Marsaglia and Tsang's rejection method, whose cost does not grow with the shape.
double Random::gamma(double shape) {
  if (shape < 1) {
    const double shrink = std::pow(uniform(), 1 / shape);
    return shrink * gamma(shape + 1);
  }
  const double d = shape - 1.0 / 3;
  while (true) {
    const double x = normal();
    const double root = 1 + x / std::sqrt(9 * d);
    const double v = root * root * root;
    if (v > 0 && -exponential() < x * x / 2 + d * (1 - v + std::log(v))) return d * v;
  }
}

double Random::triangular(double from, double mode, double to) {
  const double at = uniform() * (to - from);
  return at < mode - from ? from + std::sqrt(at * (mode - from))
                          : to - std::sqrt((to - from - at) * (to - mode));
}

double Random::mixture(std::span<const double> parameters, std::size_t stride) {
  const std::size_t at = stride * pick(parameters.size() / stride, 1,
                                       [&](std::size_t i) { return parameters[i * stride]; });
  return erlang(stride == 3 ? parameters[at + 1] : 1) / parameters[at + stride - 1];
}

double Random::delay(const Distribution& distribution) {
  const std::vector<double>& p = distribution.parameters;
  double drawn = 0;
  switch (distribution.family) {
    case Distribution::Family::Uniform:
      drawn = uniform(p[0], p[1]);
      break;
    case Distribution::Family::Erlang:
      drawn = erlang(p[0]) / p[1];
      break;
    case Distribution::Family::Weibull:
      drawn = p[1] * std::pow(exponential(), 1 / p[0]);
      break;
    case Distribution::Family::Pareto:
      drawn = p[1] * std::pow(uniform(), -1 / p[0]);
      break;
    case Distribution::Family::Lognormal:
      drawn = std::exp(p[0] + p[1] * normal());
      break;
    case Distribution::Family::Hyperexp:
      drawn = mixture(p, 2);
      break;
    case Distribution::Family::HyperErlang:
      drawn = mixture(p, 3);
      break;
    case Distribution::Family::ErlangHyperexp:
      drawn = erlang(p[0]) / p[1];
      drawn += mixture(std::span(p).subspan(2), 2);
      break;
    case Distribution::Family::Gamma:
      drawn = gamma(p[0]) / p[1];
      break;
    case Distribution::Family::Normal:
      while (drawn <= 0) drawn = p[0] + p[1] * normal();
      break;
    case Distribution::Family::Triangular:
      drawn = triangular(p[0], p[1], p[2]);
      break;
    case Distribution::Family::Discrete:
      drawn = p[2 * pick(p.size() / 2, 1, [&](std::size_t i) { return p[2 * i]; }) + 1];
      break;
    case Distribution::Family::Expolynomial:
      drawn = Expolynomial(p).draw(uniform());
      break;
  }
  // Sums of delays must stay finite, however heavy the tail.
  constexpr double kLongest = 1e290;
  return std::min(drawn, kLongest);
}

}  // namespace sojourn
