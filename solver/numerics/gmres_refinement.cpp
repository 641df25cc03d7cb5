#include "solver/numerics/gmres_refinement.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "solver/numerics/gmres.h"
#include "solver/numerics/multilevel.h"

namespace sojourn {
namespace {

constexpr double kLeastProbability = 1e-200;
constexpr double kRoundReduction = 1e-3;

}  // namespace

GmresRefinement::GmresRefinement(const Chain& chain, const Control& control)
    : chain_(chain), control_(&control), outflow_(chain.outflow()), x_(chain.size(), 1) {
  smooth(10);
}

// Gauss-Seidel in the form that pushes each state's inflow onwards, which needs no transpose.
void GmresRefinement::smooth(int sweeps) {
  Vector inflow(x_.size());
  for (int sweep = -1; sweep < sweeps; ++sweep) {
    control_->poll();
    for (std::size_t state = 0; state < x_.size(); ++state) {
      // Damped, because plain Gauss-Seidel can cycle.
      if (sweep >= 0) x_[state] = 0.1 * x_[state] + 0.9 * inflow[state] / outflow_[state];
      inflow[state] = 0;
      chain_.rates.for_row(state, [&](std::uint32_t to, double rate) {
        if (sweep >= 0 || to < state) inflow[to] += x_[state] * rate;
      });
    }
  }
  scale(x_, 1 / sum(x_));
  for (double& entry : x_) entry = std::max(entry, kLeastProbability);
}

// Each flow leaves and arrives as the same number, so rounding creates no probability: in a stiff
// chain, a leak of 1e-16 of the fast flows would outweigh the slow ones.
Vector GmresRefinement::residual() const {
  std::vector<long double> balance(x_.size());
  for (std::size_t state = 0; state < x_.size(); ++state) {
    long double out = 0;
    chain_.rates.for_row(state, [&](std::uint32_t to, double rate) {
      const double flow = x_[state] * rate;
      balance[to] += flow;
      out += flow;
    });
    balance[state] -= out;
  }
  Vector result(balance.begin(), balance.end());
  Vector flow = x_;
  for (std::size_t state = 0; state < x_.size(); ++state) flow[state] *= outflow_[state];
  add_scaled(result, -sum(result) / sum(flow), flow);
  return result;
}

double GmresRefinement::correct() {
  const std::size_t size = x_.size();
  Multilevel multilevel(
      chain_, x_, std::max(1e5, 0.5 * static_cast<double>(chain_.rates.entries())), *control_);
  // Once the bulk is right, equations are weighed by their own flows, to reach small probabilities.
  Vector weight(size, 1);
  if (change_ < 1e-5) {
    for (std::size_t i = 0; i < size; ++i)
      weight[i] = (x_[i] + change_ * change_ + 1e-30) * outflow_[i];
  }
  Vector work(size);
  const LinearMap matrix = [&](std::span<const double> y, std::span<double> out) {
    for (std::size_t i = 0; i < size; ++i) out[i] = y[i] * outflow_[i];
    for (std::size_t i = 0; i < size; ++i) {
      chain_.rates.for_row(i, [&](std::uint32_t to, double rate) { out[to] -= y[i] * rate; });
    }
    for (std::size_t i = 0; i < size; ++i) out[i] /= weight[i];
  };
  const LinearMap preconditioner = [&](std::span<const double> r, std::span<double> y) {
    for (std::size_t i = 0; i < size; ++i) work[i] = r[i] * weight[i];
    multilevel.solve(work, y);
    add_scaled(y, -sum(y), x_);
  };
  Vector rhs = residual();
  for (std::size_t i = 0; i < size; ++i) rhs[i] /= weight[i];
  // While the guess is poor, so is the preconditioner: better to renew both soon.
  const std::size_t steps = change_ > 0.01 ? 12 + 12 * static_cast<std::size_t>(setbacks_) : 90;
  const GmresResult result = gmres(matrix, preconditioner, rhs, {kRoundReduction, steps, 30});
  for (std::size_t i = 0; i < size; ++i) x_[i] = std::max(x_[i] + result.solution[i], 1e-3 * x_[i]);
  return result.reduction;
}

std::optional<double> GmresRefinement::improve() {
  constexpr int kMostSetbacks = 8;
  constexpr int kMostRounds = 60;
  if (setbacks_ > kMostSetbacks) return std::nullopt;
  control_->report({fmt::format("Solving {} equations: round {}", x_.size(), ++rounds_), {}});
  const Vector before = x_;
  const bool is_trusted = correct() <= 10 * kRoundReduction;
  smooth(2);
  double change = 0;
  for (std::size_t i = 0; i < x_.size(); ++i) change += std::abs(x_[i] - before[i]);
  if (!(change < 0.5 * change_) || rounds_ > kMostRounds) ++setbacks_;
  change_ = change;
  return is_trusted ? 0.1 / kRoundReduction : 0;
}

}  // namespace sojourn
