#include "solver/engines/evidence.h"

#include <algorithm>
#include <cmath>

namespace sojourn {

void Evidence::add_rival(const TermValues& rival, double factor) {
  TermValues& deviation = deviations.emplace_back(value.size());
  for (std::size_t i = 0; i < value.size(); ++i) deviation[i] = factor * (rival[i] - value[i]);
}

void Evidence::distrust() {
  std::ranges::fill(bound, INFINITY);
}

void Evidence::add(const Evidence& other, Wide factor) {
  if (factor == 0) return;
  for (std::size_t i = 0; i < value.size(); ++i) {
    value[i] += factor * other.value[i];
    bound[i] += std::abs(factor) * other.bound[i];
  }
  for (const TermValues& deviation : other.deviations) {
    for (Wide& entry : deviations.emplace_back(deviation)) entry *= factor;
  }
  relative = std::max(relative, other.relative);
}

Wide Evidence::error(std::size_t term) const {
  Wide total = bound[term] + relative * std::abs(value[term]);
  for (const TermValues& deviation : deviations) total += std::abs(deviation[term]);
  return total;
}

Evidence combine(std::span<const Evidence> parts, std::span<const double> weights) {
  const TermValues& last = parts.back().value;
  Evidence result(last.size());
  TermValues value = last;
  double amplification = 0;
  for (std::size_t k = 0; k < parts.size(); ++k) {
    result.add(parts[k], weights[k]);
    amplification += std::abs(weights[k]);
    for (std::size_t i = 0; i < last.size(); ++i)
      value[i] += weights[k] * (parts[k].value[i] - last[i]);
  }
  result.value = std::move(value);
  result.relative *= amplification;
  return result;
}

Estimate estimate_measure(const Measures& measures, std::size_t measure, const Evidence& evidence,
                          double tolerance, double floor) {
  const std::vector<std::size_t>& used = measures.terms_of(measure);
  const auto [value, rounding] = measures.evaluate(measure, evidence.value, evidence.bound);
  if (!std::isfinite(value)) {
    TermValues errors = evidence.bound;
    for (const std::size_t term : used)
      errors[term] = std::isfinite(evidence.value[term]) ? evidence.error(term) : errors[term];
    if (measures.evaluate(measure, evidence.value, errors).error > 0) {
      return {Estimate::Status::NotConverged, 0, INFINITY};
    }
    const bool never = std::ranges::any_of(
        used, [&](std::size_t term) { return std::isinf(evidence.value[term]); });
    return {never && std::isinf(value) ? Estimate::Status::Infinite : Estimate::Status::Undefined,
            static_cast<double>(value), 0};
  }
  Wide error = rounding + (used.empty() ? 0 : evidence.relative * std::abs(value));
  TermValues moved = evidence.value;
  for (const TermValues& deviation : evidence.deviations) {
    Wide worst = 0;
    for (const Wide sign : {-1, 1}) {
      for (const std::size_t term : used)
        moved[term] = evidence.value[term] + sign * deviation[term];
      const Wide change = std::abs(measures.evaluate(measure, moved).value - value);
      if (change > worst) worst = change;
    }
    error += worst;
  }
  const auto rounded = static_cast<double>(value);
  return Estimate::judge(rounded, static_cast<double>(error + std::abs(rounded - value)), tolerance,
                         floor);
}

}  // namespace sojourn
