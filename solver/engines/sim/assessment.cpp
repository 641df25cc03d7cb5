#include "solver/engines/sim/assessment.h"

#include <algorithm>
#include <cmath>

namespace sojourn::sim {
namespace {

using Status = Estimate::Status;

/// The share of the tolerance that a round aims at. With this margin the round seldom fails, so
/// that keeping only rounds that succeed hardly favours those that understate their error.
constexpr double kAim = 0.72;
constexpr double kRounding = 1e-14;
constexpr double kCancelled = 1e-8;

/// The terms of one measure, as the vectors that Measures::evaluate() takes.
struct Terms {
  Terms(const std::vector<std::size_t>& used, std::span<const Sample* const> samples)
      : means(samples.size()),
        standard_errors(means),
        biases(means),
        unseen(means),
        constant(means) {
    for (const std::size_t term : used) {
      const Sample& sample = *samples[term];
      const Summary summary = summarise(sample.values);
      means[term] = summary.mean;
      has_undefined = has_undefined || (sample.is_exact && std::isnan(summary.mean));
      has_infinite = has_infinite || (sample.is_exact && std::isinf(summary.mean));
      if (sample.is_exact) continue;
      standard_errors[term] = summary.standard_error;
      biases[term] = sample.bias;
      const double share = unseen_share(sample.runs);
      missed = std::max(missed, share);
      if (summary.standard_error > 0) {
        varying.push_back(term);
        needs_more_runs = needs_more_runs || sample.needs_more_runs;
      } else if (summary.mean == 0) {
        unseen[term] = constant[term] = share * sample.unit;
      } else {
        constant[term] = share * std::abs(summary.mean);
      }
    }
  }

  std::vector<Wide> means;
  std::vector<Wide> standard_errors;
  std::vector<Wide> biases;
  std::vector<Wide> unseen;    ///< Bounds on the terms that were always 0.
  std::vector<Wide> constant;  ///< The same for all terms that never varied.
  std::vector<std::size_t> varying;
  double missed = 0;  ///< The probability of a kind of run that none was; 0 if all is exact.
  bool needs_more_runs = false;
  bool has_undefined = false;
  bool has_infinite = false;
};

/// Half the interval of a measure, from its change when the means move towards each group's values
/// by `step` of the way. A step of -1 / (groups - 1) leaves the group out: the jackknife.
double spread(const Measures& measures, std::size_t measure, std::span<const Sample* const> samples,
              const Terms& terms, Wide value, Wide step) {
  std::vector<Wide> moved = terms.means;
  GroupValues changes{};
  for (std::size_t group = 0; group < kGroups; ++group) {
    for (const std::size_t term : terms.varying) {
      moved[term] = terms.means[term] + step * (samples[term]->values[group] - terms.means[term]);
    }
    changes[group] = static_cast<double>((measures.evaluate(measure, moved).value - value) / step);
    if (!std::isfinite(changes[group])) return INFINITY;
  }
  return summarise(changes).half_width();
}

/// The factor f by which the work must grow for noise / sqrt(f) + rest / f to reach the target.
double growth_for(double noise, double rest, double target) {
  const double root = (noise + std::sqrt(noise * noise + 4 * rest * target)) / (2 * target);
  return std::isnan(root) ? INFINITY : root * root;
}

}  // namespace

Assessment assess(const Problem& problem, std::size_t measure,
                  std::span<const Sample* const> samples) {
  const Measures& measures = problem.measures;
  const double tolerance = tolerance_of(problem);
  const double floor = problem.options.floor;
  const Terms terms(measures.terms_of(measure), samples);
  const Measures::Value found = measures.evaluate(measure, terms.means);
  const auto value = static_cast<double>(found.value);
  const auto error_from = [&](const std::vector<Wide>& errors) {
    const auto error = static_cast<double>(measures.evaluate(measure, terms.means, errors).error);
    return std::isnan(error) ? INFINITY : error;
  };

  Assessment result;
  for (const std::size_t term : measures.terms_of(measure)) {
    if (result.doubt.empty()) result.doubt = samples[term]->doubt;
    if (result.hint.empty()) result.hint = samples[term]->hint;
  }
  result.is_final = true;
  result.estimate = {Status::NotConverged, std::isfinite(value) ? value : 0, INFINITY};
  if (std::isnan(value) && terms.has_undefined) {
    result.estimate = {Status::Undefined, 0, 0};
    return result;
  }
  if (!result.doubt.empty()) return result;
  if (!std::isfinite(value) && (terms.has_infinite || terms.missed == 0)) {
    const bool is_infinite = std::isinf(value) && terms.has_infinite;
    result.estimate =
        is_infinite ? Estimate{Status::Infinite, value, 0} : Estimate{Status::Undefined, 0, 0};
    return result;
  }
  if (terms.missed == 0) {
    const double error = static_cast<double>(found.error) + kRounding * std::abs(value);
    result.estimate = Estimate::judge(value, error, tolerance, floor);
    return result;
  }
  result.is_final = false;
  if (!std::isfinite(value)) {
    result.demand = {INFINITY, INFINITY};
    result.hint = "It divides by something that no run showed, or has no value for another reason.";
    return result;
  }

  // The wider step moves the means by about two standard errors, and so feels a step or a pole
  // that lies within the interval but beyond the jackknife's reach.
  const double jackknife =
      spread(measures, measure, samples, terms, found.value, Wide{-1} / (kGroups - 1));
  const double wide = spread(measures, measure, samples, terms, found.value, Wide{-0.25});
  double sampling = std::isfinite(wide) && wide < 1.5 * jackknife ? jackknife : wide;
  // Terms may cancel in every run, as in 1 - P{a} - P{b}; what is left is rounding, not a spread.
  const double residue = kCancelled * error_from(terms.standard_errors);
  if (std::isfinite(residue) && sampling <= residue) sampling = 0;
  result.never_varied = sampling == 0;
  const double noise = sampling + error_from(terms.biases);
  double rest = error_from(result.never_varied ? terms.constant : terms.unseen);
  if (rest <= found.error) rest = 0;
  if (result.never_varied && std::isfinite(noise + rest + residue) && std::abs(value) <= residue) {
    result.estimate = {Status::Unseen, 0, noise + (rest > 0 ? rest : terms.missed)};
    return result;
  }

  // However alike the runs were, some other kind of run may have been missed.
  const double least_error = terms.missed * std::abs(value);
  result.estimate = Estimate::judge(value, std::max(noise + rest, least_error), tolerance, floor);
  const double target =
      kAim * std::max(tolerance * std::abs(value), std::abs(value) < floor ? floor : 0);
  result.demand.work = growth_for(noise, rest, target);
  const bool by_runs = terms.needs_more_runs || rest > 0.1 * target;
  result.demand.runs = std::max(least_error / target, by_runs ? result.demand.work : 1);
  return result;
}

}  // namespace sojourn::sim
