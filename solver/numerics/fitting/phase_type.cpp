#include "solver/numerics/fitting/phase_type.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <stdexcept>

namespace sojourn {
namespace {

using Family = Distribution::Family;

struct ErlangPart {
  double weight = 1;
  double shape = 1;
  double rate = 1;
};

/// A mixture of Erlang distributions, after one more if `lead` has a shape.
struct Mixture {
  std::vector<ErlangPart> branches;
  ErlangPart lead{1, 0, 1};
};

std::optional<Mixture> mixture_of(const Distribution& distribution) {
  const std::vector<double>& p = distribution.parameters;
  Mixture mixture;
  const auto add_branches = [&](std::size_t from, std::size_t stride) {
    for (std::size_t i = from; i < p.size(); i += stride) {
      if (p[i] > 0)
        mixture.branches.push_back(
            {p[i], stride == 3 ? std::round(p[i + 1]) : 1, p[i + stride - 1]});
    }
  };
  const Family family = distribution.family;
  if (family == Family::Erlang || (family == Family::Gamma && p[0] == std::round(p[0]))) {
    mixture.branches = {{1, std::round(p[0]), p[1]}};
  } else if (family == Family::Weibull && p[0] == 1) {
    mixture.branches = {{1, 1, 1 / p[1]}};
  } else if (family == Family::Hyperexp || family == Family::HyperErlang) {
    add_branches(0, family == Family::Hyperexp ? 2 : 3);
  } else if (family == Family::ErlangHyperexp) {
    mixture.lead = {1, std::round(p[0]), p[1]};
    add_branches(2, 2);
  } else {
    return std::nullopt;
  }
  double total = 0;
  for (const ErlangPart& branch : mixture.branches) total += branch.weight;
  for (ErlangPart& branch : mixture.branches) branch.weight /= total;
  return mixture;
}

void add_chain(PhaseType& type, const ErlangPart& part) {
  for (auto left = static_cast<std::size_t>(part.shape); left > 0; --left) {
    type.phases.push_back({part.rate, {}});
    if (left > 1) type.phases.back().next = {{type.phases.size(), 1}};
  }
}

double erlang_survival(const ErlangPart& part, double t) {
  const double x = part.rate * t;
  double log_term = -x;
  double sum = std::exp(log_term);
  for (int i = 1; i < part.shape; ++i) {
    log_term += std::log(x / i);
    sum += std::exp(log_term);
  }
  return std::min(sum, 1.0);
}

/// The probability that the lead has ended by t and an exponential delay after it has not, by
/// Simpson's rule over the stretch in which both factors matter.
double overhang(const ErlangPart& lead, double rate, double t) {
  constexpr int kIntervals = 600;
  constexpr double kNegligible = 40;
  const double spread = 12 * std::sqrt(lead.shape);
  const double to = std::min(t, (lead.shape + spread + kNegligible) / lead.rate);
  const double from = std::max({0.0, (lead.shape - spread) / lead.rate, to - kNegligible / rate});
  if (from >= to) return 0;
  double log_scale = lead.shape * std::log(lead.rate);
  for (int i = 2; i < lead.shape; ++i) log_scale -= std::log(i);
  const double width = (to - from) / kIntervals;
  double sum = 0;
  for (int i = 0; i <= kIntervals; ++i) {
    const double u = from + i * width;
    const double power = lead.shape > 1 ? (lead.shape - 1) * std::log(u) : 0;
    sum += (i == 0 || i == kIntervals ? 1 : 2 + 2 * (i % 2)) *
           std::exp(log_scale + power - lead.rate * u - rate * (t - u));
  }
  return sum * width / 3;
}

/// The first two moments, by going backwards through the phases.
std::pair<double, double> moments_of(const PhaseType& type) {
  std::vector<std::pair<double, double>> left(type.phases.size());
  const auto mix = [&](const std::vector<PhaseType::Step>& steps) {
    std::pair<double, double> mixed;
    for (const auto& [to, probability] : steps) {
      mixed.first += probability * left[to].first;
      mixed.second += probability * left[to].second;
    }
    return mixed;
  };
  for (std::size_t i = left.size(); i-- > 0;) {
    const auto [first, second] = mix(type.phases[i].next);
    const double stay = 1 / type.phases[i].rate;
    left[i] = {stay + first, 2 * stay * (stay + first) + second};
  }
  return mix(type.first);
}

const char* family_name(Family family) {
  switch (family) {
    case Family::Erlang:
      return "erlang";
    case Family::Weibull:
      return "weibull";
    case Family::Pareto:
      return "pareto";
    case Family::Hyperexp:
      return "hyperexp";
    case Family::HyperErlang:
      return "hypererlang";
    case Family::ErlangHyperexp:
      return "erlanghyperexp";
    default:
      throw std::logic_error("no fit gives a distribution of this family");
  }
}

}  // namespace

double PhaseType::mean() const {
  return moments_of(*this).first;
}

double PhaseType::scv() const {
  const auto [mean, square] = moments_of(*this);
  return square / (mean * mean) - 1;
}

std::optional<double> count_phases(const Distribution& distribution) {
  const std::optional<Mixture> mixture = mixture_of(distribution);
  if (!mixture) return std::nullopt;
  double count = mixture->lead.shape;
  for (const ErlangPart& branch : mixture->branches) count += branch.shape;
  return count;
}

PhaseType phases_of(const Distribution& distribution) {
  const Mixture mixture = mixture_of(distribution).value();
  PhaseType type;
  add_chain(type, mixture.lead);
  const std::size_t leading = type.phases.size();
  for (const ErlangPart& branch : mixture.branches) {
    type.first.push_back({type.phases.size(), branch.weight});
    add_chain(type, branch);
  }
  if (leading > 0) {
    type.phases[leading - 1].next = type.first;
    type.first = {{0, 1}};
  }
  return type;
}

double survival(const Distribution& distribution, double t) {
  const std::vector<double>& p = distribution.parameters;
  if (t <= 0) return 1;
  if (distribution.family == Family::Weibull) return std::exp(-std::pow(t / p[1], p[0]));
  if (distribution.family == Family::Pareto) return std::pow(std::max(1.0, t / p[1]), -p[0]);
  const Mixture mixture = mixture_of(distribution).value();
  const bool is_led = mixture.lead.shape > 0;
  double sum = is_led ? erlang_survival(mixture.lead, t) : 0;
  for (const ErlangPart& branch : mixture.branches) {
    sum += branch.weight *
           (is_led ? overhang(mixture.lead, branch.rate, t) : erlang_survival(branch, t));
  }
  return std::min(sum, 1.0);
}

std::string spell_distribution(const Distribution& distribution, int digits) {
  std::string list;
  for (const double value : distribution.parameters) {
    if (!list.empty()) list += ", ";
    list += digits > 0 ? fmt::format("{:.{}g}", value, digits) : fmt::format("{}", value);
  }
  return fmt::format("{}({})", family_name(distribution.family), list);
}

}  // namespace sojourn
