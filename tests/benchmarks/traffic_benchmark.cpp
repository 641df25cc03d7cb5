// Times an EM iteration against a plain one, and fits the BMAP of Klemm's Table 1.

#include <fmt/core.h>

#include <Eigen/Core>
#include <algorithm>
#include <cmath>
#include <ctime>
#include <unsupported/Eigen/MatrixFunctions>

#include "solver/traffic/climb.h"
#include "solver/traffic/fit.h"
#include "solver/traffic/generate.h"
#include "tests/solver/traffic/klemm.h"

namespace sojourn::test {
namespace {

/// The E-step as it is usually written: for each packet, one matrix exponential going forward, and
/// one of twice the size for the integral (Van Loan, Computing Integrals Involving the Matrix
/// Exponential).
traffic::Expectation plain_expectation(const traffic::Bmap& bmap, const traffic::Sample& sample) {
  using Matrix = Eigen::MatrixXd;
  using ByRows = Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;
  const auto n = static_cast<Eigen::Index>(bmap.states());
  std::vector<Matrix> d;
  for (const traffic::Vector& matrix : bmap.d)
    d.emplace_back(Eigen::Map<const ByRows>(matrix.data(), n, n));
  traffic::Expectation result;
  std::vector<Matrix> ahead{Eigen::Map<const Matrix>(bmap.initial.data(), 1, n)};
  for (std::size_t k = 0; k < sample.gaps.size(); ++k) {
    const Matrix wait = Matrix(d[0] * sample.gaps[k]).exp();
    const Matrix next = ahead.back() * wait * d[sample.classes[k] + 1];
    result.log_likelihood += std::log(next.sum());
    ahead.emplace_back(next / next.sum());
  }
  std::vector<Matrix> sums(d.size(), Matrix::Zero(n, n));
  Matrix behind = Matrix::Ones(n, 1);
  for (std::size_t k = sample.gaps.size(); k-- > 0;) {
    const Matrix ending = d[sample.classes[k] + 1] * behind;
    Matrix block = Matrix::Zero(2 * n, 2 * n);
    block.topLeftCorner(n, n) = block.bottomRightCorner(n, n) = d[0];
    block.topRightCorner(n, n) = ending * ahead[k] / ending.sum();
    const Matrix both = Matrix(block * sample.gaps[k]).exp();
    const Matrix reached = ahead[k] * both.topLeftCorner(n, n);
    const double weight = 1 / (reached * ending).sum();
    sums[0] += weight * ending.sum() * both.topRightCorner(n, n).transpose();
    sums[sample.classes[k] + 1] += weight * (behind * reached).transpose();
    behind = weight * both.topLeftCorner(n, n) * ending;
  }
  result.by_initial.assign(behind.data(), behind.data() + n);
  for (const Matrix& sum : sums) {
    const ByRows rows = sum;
    result.by_rate.emplace_back(rows.data(), rows.data() + n * n);
  }
  return result;
}

/// The median of so many runs, in seconds of CPU.
template <typename Work>
double cpu_time(int runs, const Work& work) {
  std::vector<double> times;
  for (int run = 0; run < runs; ++run) {
    const std::clock_t start = std::clock();
    work();
    times.push_back(static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC);
  }
  std::ranges::sort(times);
  return times[times.size() / 2];
}

bool time_iterations() {
  // Table 2 of the same paper: 3 states and 3 sizes, fitted to a dial-up link.
  traffic::Source source{{{0, 0, 1},
                          {94, 575, 1469},
                          {{0, 0, 289.79, 1168.44, 0, 1903.48, 0.81, 11.52, 0},
                           {41.08, 0, 84.04, 0, 2088.27, 55.04, 0, 6.71, 25.12},
                           {664.06, 261.28, 198.50, 0, 0, 0, 8.80, 0.98, 0.70},
                           {13.13, 16.23, 10.42, 0, 0, 0, 0.48, 0.41, 0.08}}},
                         std::nullopt,
                         true};
  source.bmap.close_rows();
  double worst = 0;
  for (const std::size_t packets : {15'000, 150'000, 1'500'000, 6'000'000}) {
    const traffic::Sample sample = traffic::classify(traffic::generate(source, packets, 1), 3);
    traffic::Climb climb(source.bmap, sample, INFINITY, false, {});
    const traffic::Expectation fast = climb.expectation();
    const double seconds = cpu_time(5, [&] { climb.iterate({}); });
    fmt::print("{:>8} packets: {:8.2f} ms an iteration, {:.1f} ns a packet\n", packets,
               1e3 * seconds, 1e9 * seconds / static_cast<double>(packets));
    if (packets != 150'000) continue;
    traffic::Expectation plain;
    const double slow = cpu_time(3, [&] { plain = plain_expectation(source.bmap, sample); });
    worst = std::abs(fast.log_likelihood / plain.log_likelihood - 1);
    for (std::size_t k = 0; k < 36; ++k) {
      if (source.bmap.d[k / 9][k % 9] != 0)
        worst =
            std::max(worst, std::abs(fast.by_rate[k / 9][k % 9] / plain.by_rate[k / 9][k % 9] - 1));
    }
    fmt::print(
        "   with Eigen's exponential: {:.0f} ms, {:.0f} times as long; they differ by {:.0e}\n",
        1e3 * slow, slow / seconds, worst);
  }
  return worst < 1e-8;
}

bool recover_table_one() {
  bool is_recovered = true;
  for (std::uint64_t seed = 1; seed <= 3; ++seed) {
    const Trace trace = traffic::generate(klemm_source(), 200'000, seed);
    traffic::FitRequest request;
    request.batches = 4;
    traffic::Fit fit;
    const double seconds = cpu_time(1, [&] { fit = traffic::fit_trace(trace, request); });
    const double truth =
        traffic::expect(klemm_source().bmap, traffic::classify(trace, 4)).log_likelihood;
    fmt::print(
        "Table 1, seed {}: {:.2f}, which is {:+.2f} on the true model's; {} iterations, {:.1f} s "
        "of CPU\n",
        seed, fit.likelihood->value, fit.likelihood->value - truth, fit.iterations, seconds);
    is_recovered &= fit.likelihood->value >= truth;
  }
  return is_recovered;
}

}  // namespace
}  // namespace sojourn::test

int main() {
  const bool agrees = sojourn::test::time_iterations();
  return sojourn::test::recover_table_one() && agrees ? 0 : 1;
}
