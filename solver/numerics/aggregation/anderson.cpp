#include "solver/numerics/aggregation/anderson.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "solver/numerics/lanes.h"
#include "solver/statespace/parallel.h"

namespace sojourn {
namespace {

constexpr std::size_t kMostDepth = 6;
constexpr std::size_t kStretch = 256;
constexpr std::size_t kSliceLength = 1U << 14U;
using Stretch = std::array<double, kStretch>;

/// Near log(to / from), but between -2 and 2.
[[gnu::always_inline]] inline double change(double from, double to) {
  return 2 * (to - from) / (to + from);
}

struct History {
  std::array<float*, kMostDepth> residual{};
  std::array<float*, kMostDepth> image{};
  std::size_t known = 0;
  std::size_t newest = 0;
};

/// What a slice adds to the Residual and to the normal equations.
struct Sums {
  double total = 0;
  double weighted = 0;
  double weight = 0;
  double largest = 0;
  /// Of the columns, and after them the residual, with each other.
  std::array<std::array<double, kMostDepth + 1>, kMostDepth + 1> products{};
};

SOJOURN_VECTORISED void compare_stretch(double* __restrict x, const double* __restrict last,
                                        std::size_t first, std::size_t size, double factor,
                                        double threshold, const History& history, Sums& sums) {
  constexpr double kNegligible = 1e-18;
  std::array<Stretch, kMostDepth + 1> column;
  Stretch weight;
  Stretch magnitude;
  Stretch work;
  Stretch& residual = column[history.known];
  const auto part = [size](const double* values) { return std::span(values, size); };
  for (std::size_t i = 0; i < size; ++i) {
    x[i] = std::max(x[i] * factor, Anderson::kLeastProbability);
    residual[i] = change(last[i], x[i]);
    magnitude[i] = std::abs(residual[i]);
    weight[i] = x[i] / (x[i] + threshold);
    work[i] = 1;
  }
  sums.total += dot(part(x), part(magnitude.data()));
  sums.weighted += dot(part(weight.data()), part(magnitude.data()));
  sums.weight += dot(part(weight.data()), part(work.data()));
  std::int32_t largest = 0;
  for (std::size_t i = 0; i < size; ++i)
    largest =
        std::max(largest, static_cast<std::int32_t>(magnitude[i] * (x[i] > kNegligible ? 1e6 : 0)));
  sums.largest = std::max(sums.largest, 1e-6 * largest);
  if (history.known == 0) return;

  float* __restrict newest_residual = history.residual[history.newest] + first;
  float* __restrict newest_image = history.image[history.newest] + first;
  for (std::size_t i = 0; i < size; ++i) {
    newest_residual[i] = static_cast<float>(residual[i] - newest_residual[i]);
    newest_image[i] = static_cast<float>(residual[i] + newest_image[i]);
  }
  for (std::size_t a = 0; a < history.known; ++a) {
    const float* stored = history.residual[a] + first;
    for (std::size_t i = 0; i < size; ++i) work[i] = weight[i] * (column[a][i] = stored[i]);
    for (std::size_t b = 0; b <= a; ++b)
      sums.products[a][b] += dot(part(work.data()), part(column[b].data()));
    sums.products[a][history.known] += dot(part(work.data()), part(residual.data()));
  }
}

SOJOURN_VECTORISED void extrapolate_stretch(double* __restrict x, double* __restrict last,
                                            std::size_t first, std::size_t size,
                                            const History& history, const double* weights) {
  Stretch step{};
  for (std::size_t a = 0; a < history.known; ++a) {
    const float* image = history.image[a] + first;
    for (std::size_t i = 0; i < size; ++i) step[i] -= weights[a] * image[i];
  }
  float* __restrict residual = history.residual[history.newest] + first;
  float* __restrict image = history.image[history.newest] + first;
  for (std::size_t i = 0; i < size; ++i) {
    const double bounded = std::min(std::max(step[i], -1.0), 1.0);
    residual[i] = static_cast<float>(change(last[i], x[i]));
    image[i] = static_cast<float>(bounded);
    last[i] = x[i] = x[i] * (2 + bounded) / (2 - bounded);
  }
}

/// The weights of the columns that come nearest to the residual; all 0 if they are not clear.
Vector least_squares(Vector products, std::size_t size) {
  constexpr double kRidge = 1e-9;
  const auto at = [&](std::size_t a, std::size_t b) -> double& {
    return products[a * (size + 1) + b];
  };
  for (std::size_t a = 0; a < size; ++a) {
    at(a, a) *= 1 + kRidge;
    for (std::size_t b = 0; b < a; ++b) at(b, a) = at(a, b);
  }
  for (std::size_t pivot = 0; pivot < size; ++pivot) {
    if (!(at(pivot, pivot) > 0)) return Vector(size);
    for (std::size_t a = 0; a < size; ++a) {
      const double factor = a == pivot ? 0 : at(a, pivot) / at(pivot, pivot);
      for (std::size_t b = 0; b <= size; ++b) at(a, b) -= factor * at(pivot, b);
    }
  }
  Vector weights(size);
  for (std::size_t a = 0; a < size; ++a) weights[a] = at(a, size) / at(a, a);
  return std::isfinite(sum(weights)) ? weights : Vector(size);
}

template <typename Columns>
History history_of(Columns& columns, std::size_t known, std::size_t newest) {
  History history{{}, {}, known, newest};
  for (std::size_t a = 0; a < columns.size(); ++a) {
    history.residual[a] = columns[a].residual.data();
    history.image[a] = columns[a].image.data();
  }
  return history;
}

double parallel_total(std::span<const double> x) {
  const Slices slices = Slices::of_length(x.size(), kSliceLength);
  Vector totals(slices.count());
  slices.run([&](std::size_t slice, std::size_t begin, std::size_t end) {
    totals[slice] = quick_sum(x.subspan(begin, end - begin));
  });
  return sum(totals);
}

}  // namespace

Anderson::Anderson(std::span<const double> x, std::size_t depth, const Control& control)
    : control_(&control),
      last_(x),
      last_total_(parallel_total(x)),
      columns_(std::min(depth, kMostDepth)) {
  for (Column& column : columns_) column = {BigArray<float>(x.size()), BigArray<float>(x.size())};
}

Anderson::Residual Anderson::step(std::span<double> x, double threshold) {
  // Until the bulk has found its place, the steps are far from linear.
  constexpr double kLinear = 0.5;
  Vector products;
  const Residual residual = compare(x, threshold, products);
  if (!(residual.total < kLinear)) forget();
  extrapolate(x, least_squares(std::move(products), known_));
  return residual;
}

Anderson::Residual Anderson::compare(std::span<double> x, double threshold, Vector& products) {
  const double factor = last_total_ / parallel_total(x);
  const History history = history_of(columns_, known_, newest_);
  const Slices slices = Slices::of_length(x.size(), kSliceLength);
  std::vector<Sums> sums(slices.count());
  slices.run([&](std::size_t slice, std::size_t begin, std::size_t end) {
    control_->poll();
    for (std::size_t first = begin; first < end; first += kStretch) {
      compare_stretch(&x[first], &last_[first], first, std::min(kStretch, end - first), factor,
                      threshold, history, sums[slice]);
    }
  });
  Residual residual;
  double weight = 0;
  products.assign(known_ * (known_ + 1), 0);
  for (const Sums& part : sums) {
    residual.total += part.total / last_total_;
    residual.weighted += part.weighted;
    residual.largest = std::max(residual.largest, part.largest);
    weight += part.weight;
    for (std::size_t i = 0; i < products.size(); ++i)
      products[i] += part.products[i / (known_ + 1)][i % (known_ + 1)];
  }
  residual.weighted /= weight;
  return residual;
}

void Anderson::extrapolate(std::span<double> x, const Vector& weights) {
  newest_ = known_ == 0 ? 0 : (newest_ + 1) % columns_.size();
  const History history = history_of(columns_, known_, newest_);
  const Slices slices = Slices::of_length(x.size(), kSliceLength);
  Vector totals(slices.count());
  slices.run([&](std::size_t slice, std::size_t begin, std::size_t end) {
    control_->poll();
    for (std::size_t first = begin; first < end; first += kStretch)
      extrapolate_stretch(&x[first], &last_[first], first, std::min(kStretch, end - first), history,
                          weights.data());
    totals[slice] = quick_sum(x.subspan(begin, end - begin));
  });
  last_total_ = sum(totals);
  known_ = std::min(known_ + 1, columns_.size());
  if (last_total_ > 0.5 && last_total_ < 2) return;
  scale(x, 1 / last_total_);
  scale(last_, 1 / std::exchange(last_total_, 1));
}

}  // namespace sojourn
