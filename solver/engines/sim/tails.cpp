#include "solver/engines/sim/tails.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "solver/engines/sim/statistics.h"
#include "solver/model/expolynomial.h"

namespace sojourn::sim {
namespace {

double mixture_share(std::span<const double> p, std::size_t stride, int moment, double draws) {
  long double all = 0;
  long double undrawn = 0;
  for (std::size_t i = 0; i < p.size(); i += stride) {
    const long double phases = stride == 3 ? p[i + 1] : 1;
    const long double rate = p[i + stride - 1];
    const long double part = p[i] * phases / rate * (moment == 2 ? (phases + 1) / rate : 1);
    all += part;
    // A branch needs some tens of draws before the sample's variance speaks for it.
    undrawn += part * std::exp(-p[i] * draws / 10);
  }
  return static_cast<double>(undrawn / all);
}

/// As mixture_share(), with each positive term for a branch.
double terms_share(const Expolynomial& terms, int moment, double draws) {
  double mass = 0;
  for (std::size_t i = 0; i < terms.size(); ++i)
    mass += std::max(0.0, terms[i].integral(0, INFINITY));
  double all = 0;
  double undrawn = 0;
  for (std::size_t i = 0; i < terms.size(); ++i) {
    const double part = std::max(0.0, terms[i].integral(moment, INFINITY));
    all += part;
    if (part > 0) undrawn += part * std::exp(-terms[i].integral(0, INFINITY) / mass * draws / 10);
  }
  return undrawn / all;
}

}  // namespace

double undrawn_share(const Distribution& distribution, int moment, double draws) {
  const std::vector<double>& p = distribution.parameters;
  const double depth = std::log(std::max(draws, 3.0));
  switch (distribution.family) {
    case Distribution::Family::Uniform:
    case Distribution::Family::Erlang:
    case Distribution::Family::Normal:
    case Distribution::Family::Triangular:
      break;
    case Distribution::Family::Gamma:
      // Below shape 1, about that share of the draws carries the moments.
      return p[0] < 1 ? std::exp(-p[0] * draws / 10) : 0;
    case Distribution::Family::ErlangHyperexp:
      return mixture_share(std::span(p).subspan(2), 2, moment, draws);
    case Distribution::Family::Discrete: {
      std::vector<double> impulses;
      for (std::size_t i = 0; i < p.size(); i += 2) {
        impulses.insert(impulses.end(), {p[i], 0, 0, p[i + 1], p[i + 1]});
      }
      return terms_share(Expolynomial(impulses), moment, draws);
    }
    case Distribution::Family::Expolynomial:
      return terms_share(Expolynomial(p), moment, draws);
    case Distribution::Family::Weibull: {
      // Chernoff's bound on the incomplete gamma function. From shape 1 up the tail is light.
      const double a = 1 + moment / p[0];
      if (p[0] >= 1) break;
      return depth <= a ? 1 : std::exp(a * std::log(depth / a) + a - depth) / 4;
    }
    case Distribution::Family::Pareto:
      return p[0] <= moment ? 1 : std::exp(depth * (moment / p[0] - 1));
    case Distribution::Family::Lognormal: {
      const double quantile =
          std::sqrt(std::max(0.0, 2 * depth - std::log(4 * std::numbers::pi * depth)));
      return std::erfc((quantile - moment * p[1]) / std::numbers::sqrt2) / 2;
    }
    case Distribution::Family::Hyperexp:
      return mixture_share(p, 2, moment, draws);
    case Distribution::Family::HyperErlang:
      return mixture_share(p, 3, moment, draws);
  }
  return 0;
}

TailAllowance allow_for_tails(const System& system, std::span<const DelayUse> uses, int moment) {
  constexpr double kMargin = 3;
  constexpr double kManyDraws = 1e4;
  constexpr double kWorthAHint = 1e-3;
  TailAllowance allowance;
  double worst = kWorthAHint;
  for (std::size_t event = 0; event < uses.size(); ++event) {
    const DelayUse& use = uses[event];
    // Clocks that are often discarded never reach their tail.
    if (use.distribution.parameters.empty() || use.dropped >= kGroups) continue;
    const double weight = std::min(1.0, std::max(use.time_share, use.draws / kManyDraws));
    if (weight == 0) continue;
    const double share = undrawn_share(use.distribution, moment, use.draws);
    const double part = share < 1 ? kMargin * weight * share / (1 - share) : INFINITY;
    allowance.relative += part;
    if (part <= worst) continue;
    worst = part;
    const bool is_infinite = share >= 1 && use.distribution.family == Distribution::Family::Pareto;
    allowance.hint =
        is_infinite
            ? fmt::format(
                  "The delay of `{}` has an infinite {}, so the result may be infinite too; cut "
                  "the delay off with a timeout, or ask for a finite time.",
                  system.events()[event].name,
                  use.distribution.parameters[0] <= 1 ? "mean" : "variance")
            : fmt::format("The delay of `{}` has a heavy tail, which runs are slow to show.",
                          system.events()[event].name);
  }
  return allowance;
}

}  // namespace sojourn::sim
