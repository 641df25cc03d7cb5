#include "solver/numerics/dense.h"

#include <Eigen/LU>
#include <algorithm>
#include <cmath>

namespace sojourn {
namespace {

// Eigen stores by columns, so it sees the transposes.
Eigen::Map<const Eigen::MatrixXd> transposed_view(const Vector& matrix, std::size_t size) {
  return {matrix.data(), static_cast<Eigen::Index>(size), static_cast<Eigen::Index>(size)};
}

}  // namespace

Vector dense_product(const Vector& a, const Vector& b, std::size_t size, const Control& control) {
  constexpr Eigen::Index kRowsAtOnce = 128;
  const auto n = static_cast<Eigen::Index>(size);
  Vector product(size * size);
  Eigen::Map<Eigen::MatrixXd> result(product.data(), n, n);
  for (Eigen::Index first = 0; first < n; first += kRowsAtOnce) {
    control.poll();
    const Eigen::Index count = std::min(kRowsAtOnce, n - first);
    result.middleCols(first, count).noalias() =
        transposed_view(b, size) * transposed_view(a, size).middleCols(first, count);
  }
  return product;
}

Vector dense_solve(const Vector& a, const Vector& b, std::size_t size) {
  const Eigen::MatrixXd left = transposed_view(a, size).transpose();
  const Eigen::MatrixXd right = transposed_view(b, size).transpose();
  Eigen::MatrixXd solution = left.partialPivLu().solve(right);
  solution.transposeInPlace();
  return {solution.data(), solution.data() + solution.size()};
}

Vector shortest_solution(const std::vector<Vector>& rows, const Vector& rhs) {
  // Gram-Schmidt in the order given, so that of two dependent rows the earlier one counts.
  using Row = Eigen::Matrix<long double, Eigen::Dynamic, 1>;
  const auto size = static_cast<Eigen::Index>(rows.front().size());
  std::vector<Row> basis;
  Row x = Row::Zero(size);
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const Row row = Eigen::Map<const Eigen::VectorXd>(rows[i].data(), size).cast<long double>();
    Row fresh = row;
    for (int pass = 0; pass < 2; ++pass) {
      for (const Row& earlier : basis) fresh -= earlier.dot(fresh) * earlier;
    }
    if (fresh.norm() <= 1e-11L * row.norm()) continue;
    basis.push_back(fresh.normalized());
    x += (rhs[i] - row.dot(x)) / fresh.norm() * basis.back();
  }
  Vector result(rows.front().size());
  Eigen::Map<Eigen::VectorXd>(result.data(), size) = x.cast<double>();
  return result;
}

}  // namespace sojourn
