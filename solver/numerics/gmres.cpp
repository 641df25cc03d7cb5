#include "solver/numerics/gmres.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "solver/expression/diagnostic.h"
#include "solver/statespace/memory.h"

namespace sojourn {
namespace {

std::size_t affordable_restart(std::size_t size, std::size_t wanted) {
  constexpr std::size_t kShortest = 6;
  const auto bytes = static_cast<double>(size * sizeof(double));
  if (bytes * static_cast<double>(wanted) < 1e8) return wanted;
  const auto room = static_cast<std::size_t>(available_memory() / 2 / bytes);
  if (room < kShortest) {
    throw LimitError(fmt::format("the iteration needs at least {} more memory than is free",
                                 format_bytes(2 * kShortest * bytes)));
  }
  return std::min(wanted, room);
}

/// The small least-squares problem of one cycle, kept triangular by Givens rotations.
class Hessenberg {
 public:
  explicit Hessenberg(double norm) : rhs_{norm} {}

  /// Adds a column; false if it holds nothing new.
  bool add(Vector column) {
    const std::size_t last = columns_.size();
    for (std::size_t i = 0; i < last; ++i) {
      const auto [c, s] = rotations_[i];
      const double upper = c * column[i] + s * column[i + 1];
      column[i + 1] = c * column[i + 1] - s * column[i];
      column[i] = upper;
    }
    const double length = std::hypot(column[last], column[last + 1]);
    if (!(length > 0) || !std::isfinite(length)) return false;
    const auto [c, s] = rotations_.emplace_back(column[last] / length, column[last + 1] / length);
    column[last] = length;
    columns_.push_back(std::move(column));
    rhs_.push_back(-s * rhs_[last]);
    rhs_[last] *= c;
    return true;
  }

  [[nodiscard]] double residual() const { return std::abs(rhs_.back()); }

  [[nodiscard]] Vector solution() const {
    Vector y(rhs_.begin(), rhs_.end() - 1);
    for (std::size_t j = y.size(); j-- > 0;) {
      y[j] /= columns_[j][j];
      for (std::size_t i = 0; i < j; ++i) y[i] -= y[j] * columns_[j][i];
    }
    return y;
  }

 private:
  std::vector<Vector> columns_;
  std::vector<std::pair<double, double>> rotations_;
  Vector rhs_;
};

}  // namespace

GmresResult gmres(const LinearMap& matrix, const LinearMap& preconditioner,
                  std::span<const double> b, const GmresOptions& options) {
  constexpr double kStagnation = 0.9;
  GmresResult result{Vector(b.size())};
  double largest = 0;
  for (const double entry : b) largest = std::max(largest, std::abs(entry));
  if (largest < 1e-290) return {Vector(b.size()), 0, 0};

  // Scaled, so that squares do not underflow.
  const std::size_t restart = affordable_restart(b.size(), options.restart);
  Vector residual(b.begin(), b.end());
  scale(residual, 1 / largest);
  const double first_norm = std::sqrt(dot(residual, residual));
  double norm = first_norm;
  Vector work(b.size());
  Vector image(b.size());
  std::vector<Vector> basis(1);
  while (result.steps < options.max_steps && result.reduction > options.reduction) {
    basis[0] = residual;
    scale(basis[0], 1 / norm);
    Hessenberg hessenberg(norm);
    for (std::size_t k = 1; k <= restart && result.steps < options.max_steps; ++k) {
      ++result.steps;
      if (basis.size() == k) basis.emplace_back(b.size());
      preconditioner(basis[k - 1], work);
      matrix(work, basis[k]);
      Vector column(k + 1);
      for (std::size_t i = 0; i < k; ++i) {
        column[i] = dot(basis[k], basis[i]);
        add_scaled(basis[k], -column[i], basis[i]);
      }
      const double length = column[k] = std::sqrt(dot(basis[k], basis[k]));
      const bool exhausted = length * length <= 1e-28 * dot(column, column);
      if (!hessenberg.add(std::move(column)) || exhausted) break;
      if (hessenberg.residual() <= 0.9 * options.reduction * first_norm) break;
      scale(basis[k], 1 / length);
    }
    const Vector y = hessenberg.solution();
    std::ranges::fill(image, 0);
    for (std::size_t i = 0; i < y.size(); ++i) add_scaled(image, y[i], basis[i]);
    preconditioner(image, work);
    matrix(work, image);
    add_scaled(residual, -1, image);
    const double new_norm = std::sqrt(dot(residual, residual));
    if (!(new_norm < norm)) break;
    add_scaled(result.solution, largest, work);
    result.reduction = new_norm / first_norm;
    if (new_norm > kStagnation * norm) break;
    norm = new_norm;
  }
  return result;
}

}  // namespace sojourn
