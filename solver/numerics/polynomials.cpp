#include "solver/numerics/polynomials.h"

#include <cmath>
#include <numbers>
#include <numeric>

namespace sojourn {
namespace {

/// The Legendre polynomials of degree 0 to n at x.
std::vector<long double> legendre(std::size_t n, long double x) {
  std::vector<long double> p{1, x};
  for (std::size_t k = 1; k < n; ++k)
    p.push_back(((2 * k + 1) * x * p[k] - k * p[k - 1]) / (k + 1));
  return p;
}

}  // namespace

GaussRule::GaussRule(std::size_t count) : integration(count * count) {
  std::vector<std::vector<long double>> values;
  std::vector<long double> exact_weights;
  for (std::size_t j = 0; j < count; ++j) {
    long double x = -std::cos(std::numbers::pi_v<long double> * (j + 0.75L) / (count + 0.5L));
    long double slope = 1;
    for (int newton = 0; newton < 8; ++newton) {
      const std::vector<long double> p = legendre(count, x);
      slope = count * (x * p[count] - p[count - 1]) / (x * x - 1);
      x -= p[count] / slope;
    }
    values.push_back(legendre(count, x));
    exact_weights.push_back(1 / ((1 - x * x) * slope * slope));
    nodes.push_back(static_cast<double>((x + 1) / 2));
    weights.push_back(static_cast<double>(exact_weights.back()));
  }
  // The polynomial that is 1 at node i and 0 at the others is w_i sum (2k + 1) P_k(x_i) P_k, and
  // (2k + 1) P_k integrates to P_(k+1) - P_(k-1).
  for (std::size_t j = 0; j < count; ++j) {
    for (std::size_t i = 0; i < count; ++i) {
      long double integral = values[j][1] + 1;
      for (std::size_t k = 1; k < count; ++k)
        integral += values[i][k] * (values[j][k + 1] - values[j][k - 1]);
      integration[j * count + i] = static_cast<double>(exact_weights[i] * integral / 2);
    }
  }
}

Vector interpolation_weights(const Vector& points, double x) {
  Vector weights;
  weights.reserve(points.size());
  for (const double own : points) {
    long double weight = 1;
    for (const double other : points) {
      if (other != own) weight *= (x - other) / (own - other);
    }
    weights.push_back(static_cast<double>(weight));
  }
  return weights;
}

Vector interpolation_weights(std::size_t count, double x) {
  Vector points(count);
  std::iota(points.begin(), points.end(), 0.0);
  return interpolation_weights(points, x);
}

}  // namespace sojourn
