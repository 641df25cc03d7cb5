#include "solver/model/expolynomial.h"

#include <algorithm>
#include <cmath>

namespace sojourn {
namespace {

constexpr double kSeriesEnd = 1e-17;
constexpr double kEndless = INFINITY;

/// The integral of t^k exp(-rate t) from x to infinity, for a positive rate: a finite sum.
double upper(int k, double rate, double x) {
  if (std::isinf(x)) return 0;
  double sum = 1 / rate;
  for (int j = 1; j <= k; ++j) sum = (std::pow(x, j) + j * sum) / rate;
  return sum * std::exp(-rate * x);
}

/// The same from 0 to x. Each series has positive terms only, so nothing cancels.
double lower(int k, double rate, double x) {
  const double z = rate * x;
  if (z >= k + 1) return upper(k, rate, 0) - upper(k, rate, x);
  double sum = 0;
  double term = z >= 0 ? 1.0 / (k + 1) : 1;
  for (int n = 0; term > kSeriesEnd * sum && std::isfinite(sum); ++n) {
    sum += z >= 0 ? term : term / (k + 1 + n);
    term *= z >= 0 ? z / (k + 2 + n) : -z / (n + 1);
  }
  return std::pow(x, k + 1) * sum * (z >= 0 ? std::exp(-z) : 1);
}

double value_at(const Expolynomial::Term& term, double x) {
  if (term.is_impulse() || x < term.from || x >= term.to) return 0;
  return term.c * std::pow(x, term.k) * std::exp(-term.rate * x);
}

/// Beyond this, the term has no mass that a double could tell.
double reach(const Expolynomial::Term& term) {
  return std::isinf(term.to) ? term.from + (3 * term.k + 45) / term.rate : term.to;
}

bool is_in_range(const Expolynomial::Term& term) {
  const bool are_finite = std::isfinite(term.c) && std::isfinite(term.rate) &&
                          std::isfinite(term.from) && (std::isfinite(term.to) || term.rate > 0);
  return are_finite && term.k >= 0 && term.k <= Expolynomial::kHighestPower &&
         term.k == std::floor(term.k) && term.from >= 0 && term.from <= term.to &&
         (!term.is_impulse() || term.c >= 0);
}

}  // namespace

double Expolynomial::Term::integral(int moment, double end) const {
  if (is_impulse()) return end >= from ? c * std::pow(from, moment) : 0;
  end = std::min(end, to);
  if (end <= from) return 0;
  const int power = static_cast<int>(k) + moment;
  return c * (rate * from >= power + 1 ? upper(power, rate, from) - upper(power, rate, end)
                                       : lower(power, rate, end) - lower(power, rate, from));
}

Expolynomial::Term Expolynomial::operator[](std::size_t index) const {
  const std::span<const double> p = numbers_.subspan(index * kNumbersPerTerm);
  return {p[0], p[1], p[2], p[3], p[4]};
}

double Expolynomial::density(double x) const {
  double sum = 0;
  for (std::size_t i = 0; i < size(); ++i) sum += value_at((*this)[i], x);
  return sum;
}

double Expolynomial::mass_below(double x) const {
  double sum = 0;
  for (std::size_t i = 0; i < size(); ++i) {
    if (const Term term = (*this)[i]; !term.is_impulse()) sum += term.integral(0, x);
  }
  return sum;
}

bool Expolynomial::is_sound() const {
  constexpr int kGrid = 256;
  // Published coefficients are rounded, so a density that should touch 0 may dip just below.
  constexpr double kDip = 1e-6;
  double mass = 0;
  double mean = 0;
  for (std::size_t i = 0; i < size(); ++i) {
    if (!is_in_range((*this)[i])) return false;
    mass += (*this)[i].integral(0, kEndless);
    mean += (*this)[i].integral(1, kEndless);
  }
  for (std::size_t i = 0; i < size(); ++i) {
    const Term term = (*this)[i];
    for (int step = 0; term.c < 0 && step < kGrid; ++step) {
      const double x = term.from + (reach(term) - term.from) * (step + 0.5) / kGrid;
      if (density(x) < kDip * value_at(term, x)) return false;
    }
  }
  return mass > 0 && std::isfinite(mass) && mean > 0;
}

double Expolynomial::draw(double share) const {
  double mass = mass_below(kEndless);
  double low = kEndless;
  double high = 0;
  for (std::size_t i = 0; i < size(); ++i) {
    const Term term = (*this)[i];
    if (term.is_impulse()) mass += term.c;
    low = std::min(low, term.from);
    high = std::max(high, reach(term));
  }
  double wanted = share * mass;
  for (std::size_t i = 0; i < size(); ++i) {
    const Term term = (*this)[i];
    if (!term.is_impulse()) continue;
    wanted -= term.c;
    if (wanted < 0) return term.from;
  }
  // Newton's method, with bisection wherever a step would leave the bracket.
  constexpr int kMostSteps = 200;
  constexpr double kPrecision = 1e-12;
  double x = (low + high) / 2;
  for (int step = 0; step < kMostSteps && high - low > kPrecision * high; ++step) {
    const double excess = mass_below(x) - wanted;
    (excess > 0 ? high : low) = x;
    const double next = x - excess / density(x);
    if (std::abs(next - x) <= kPrecision * x) break;
    x = next > low && next < high ? next : (low + high) / 2;
  }
  return x;
}

}  // namespace sojourn
