#include "solver/engines/embedded/part_solver.h"

#include <algorithm>
#include <cmath>

#include "solver/statespace/components.h"
#include "solver/statespace/hash.h"

namespace sojourn {
namespace {

constexpr double kMostSteps = 600;

}  // namespace

PartSolver::PartSolver(EmbeddedChain& chain, const Task& task, std::uint32_t part, Lessons& lessons)
    : chain_(chain), task_(task), lessons_(lessons), x_(chain.layout().state.size()) {
  const EmbeddedChain::Layout& layout = chain.layout();
  for (std::uint32_t point = 0; point < x_.size(); ++point) {
    if (layout.part[point] == part) points_.push_back(point);
  }
  if (part == Components::kTransient) {
    restart_.resize(x_.size());
    for (const std::uint32_t point : points_) restart_[point] = layout.initial[point];
    scale(restart_, 1 / sum(restart_));
  }
  for (const std::uint32_t point : points_) x_[point] = 1 / static_cast<double>(points_.size());
  if (points_.size() == 1) return;
  for (int pass = 0; pass < 2; ++pass) {
    prepare();
    const Vector time = coarse_->rescaled_guess();
    for (const std::uint32_t point : points_) x_[point] = share_[point] * time[coarse_of_[point]];
    scale(x_, 1 / sum(x_));
  }
}

void PartSolver::step(std::span<const double> x, std::span<double> next) {
  task_.control.poll();
  chain_.advance(x, next, nullptr);
  if (restart_.empty()) return;
  double absorbed = 0;
  for (std::size_t point = 0; point < next.size(); ++point) {
    if (chain_.layout().part[point] != Components::kTransient)
      absorbed += std::exchange(next[point], 0);
  }
  add_scaled(next, absorbed, restart_);
}

void PartSolver::prepare() {
  // Where x is still noise, this makes it positive and gives it a plausible local shape.
  constexpr double kFloor = 1e-40;
  Vector x(x_.size());
  Vector next(x_.size());
  for (const std::uint32_t point : points_) x[point] = std::abs(x_[point]) + kFloor;
  for (int pass = 0; pass < 2; ++pass) {
    step(x, next);
    for (const std::uint32_t point : points_)
      x[point] = 0.25 * x[point] + 0.75 * std::abs(next[point]);
  }
  const EmbeddedChain::Sketch sketch = lessons_.needs_detail
                                           ? chain_.detailed_sketch(task_.graph, x)
                                           : chain_.plain_sketch(task_.graph, x);

  // A state that lies between two tied firings takes no time; here it takes a little.
  const double instant = 1e-6 * sum(sketch.time) / sum(x);
  Vector time{kFloor * instant};
  std::vector<std::uint32_t> number(sketch.time.size(), 0);
  for (std::size_t site = 0; site < sketch.time.size(); ++site) {
    double spent = std::abs(sketch.time[site]);
    if (spent == 0)
      sketch.flows.for_row(
          site, [&](std::uint32_t /*to*/, double flow) { spent += instant * std::abs(flow); });
    if (spent < 1e-200) continue;
    number[site] = static_cast<std::uint32_t>(time.size());
    time.push_back(spent);
  }
  share_.assign(x.size(), 0);
  coarse_of_.assign(x.size(), 0);
  for (const std::uint32_t point : points_) {
    const std::uint32_t coarse = coarse_of_[point] = number[sketch.site[point]];
    if (coarse != 0) share_[point] = x[point] / time[coarse];
  }
  const Chain coarse = coarse_chain(sketch.flows, number, time);
  coarse_size_ = coarse.size();
  coarse_.emplace(coarse, std::move(time), std::max(1e7, 3e9 * chain_.layout().seconds),
                  task_.control);
}

Chain PartSolver::coarse_chain(const SparseRows& flows, const std::vector<std::uint32_t>& number,
                               const Vector& time) const {
  const double pace = 1e3 / sum(time);
  Chain coarse;
  for (const std::uint32_t point : points_) {
    const double share = restart_.empty() ? std::abs(x_[point]) : restart_[point];
    if (share > 1e-6 / static_cast<double>(points_.size()) &&
        (!restart_.empty() || coarse.rates.entries() == 0)) {
      coarse.add(coarse_of_[point], pace * share);
    }
  }
  coarse.end_state();
  for (std::size_t site = 0; site < flows.rows(); ++site) {
    if (number[site] == 0) continue;
    flows.for_row(site, [&](std::uint32_t to, double flow) {
      if (flow == 0 || (number[to] == 0 && restart_.empty())) return;
      coarse.add(number[to], std::abs(flow) / time[number[site]]);
    });
    coarse.end_state();
  }
  return coarse;
}

Vector PartSolver::residual() {
  Vector next(x_.size());
  step(x_, next);
  add_scaled(next, -1, x_);
  return next;
}

GmresResult PartSolver::solve(Vector rhs, double reduction, double most_steps) {
  add_scaled(rhs, -sum(rhs), x_);
  Vector injected(coarse_size_);
  Vector time(coarse_size_);
  const LinearMap matrix = [&](std::span<const double> y, std::span<double> out) {
    step(y, out);
    for (std::size_t i = 0; i < y.size(); ++i) out[i] = y[i] - out[i];
  };
  const LinearMap preconditioner = [&](std::span<const double> r, std::span<double> y) {
    std::ranges::fill(injected, 0);
    for (const std::uint32_t point : points_) injected[coarse_of_[point]] += r[point];
    coarse_->solve(injected, time);
    std::ranges::copy(r, y.begin());
    for (const std::uint32_t point : points_) y[point] += share_[point] * time[coarse_of_[point]];
    // A correction keeps the total; else it could solve the equations with x = 0.
    add_scaled(y, -sum(y), x_);
  };
  const double affordable =
      std::clamp(task_.deadline.left() / chain_.layout().seconds, 10.0, most_steps);
  return gmres(matrix, preconditioner, rhs, {reduction, static_cast<std::size_t>(affordable), 100});
}

void PartSolver::improve(double reduction) {
  if (points_.size() == 1) return;
  prepare();
  constexpr double kStepsPerDigit = 4;
  const GmresResult result =
      solve(residual(), reduction,
            lessons_.needs_detail ? kMostSteps : 10 - kStepsPerDigit * std::log10(reduction));
  add_scaled(x_, 1, result.solution);
  if (result.reduction <= 10 * reduction || lessons_.needs_detail) return;
  lessons_.needs_detail = true;
  improve(reduction / result.reduction);
}

std::optional<Vector> PartSolver::probe() {
  // A mode too slow to solve for keeps its share of the noise, which this must be below.
  constexpr double kReduction = 1e-4;
  constexpr double kMostProbeSteps = 200;
  if (points_.size() == 1) return Vector(x_.size());
  Vector rhs = residual();
  for (const std::uint32_t point : points_) {
    const double noise = static_cast<double>(hash_step(1, point) % 2001) / 1000 - 1;
    rhs[point] += 2 * noise * chain_.layout().rounding * x_[point];
  }
  GmresResult result = solve(std::move(rhs), kReduction, kMostProbeSteps);
  if (result.reduction > 3 * kReduction) {
    lessons_.needs_detail = true;
    return std::nullopt;
  }
  return std::move(result.solution);
}

}  // namespace sojourn
