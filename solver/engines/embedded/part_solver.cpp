#include "solver/engines/embedded/part_solver.h"

#include <algorithm>
#include <cmath>

#include "solver/statespace/components.h"
#include "solver/statespace/hash.h"

namespace sojourn {

PartSolver::PartSolver(EmbeddedChain& chain, const Task& task, std::uint32_t part)
    : chain_(chain), task_(task), x_(chain.layout().state.size()) {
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
    for (const std::uint32_t point : points_)
      x_[point] = share_[point] * time[coarse_of_[layout.state[point]]];
    scale(x_, 1 / sum(x_));
  }
}

void PartSolver::step(std::span<const double> x, std::span<double> next, Occupation* occupation) {
  task_.control.poll();
  chain_.advance(x, next, occupation);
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
  const TangibleGraph& graph = task_.graph;
  Vector x(x_.size());
  Vector next(x_.size());
  for (const std::uint32_t point : points_) x[point] = std::abs(x_[point]) + kFloor;
  for (int pass = 0; pass < 2; ++pass) {
    step(x, next);
    for (const std::uint32_t point : points_)
      x[point] = 0.25 * x[point] + 0.75 * std::abs(next[point]);
  }
  Occupation occupation = Occupation::none(graph);
  step(x, next, &occupation);

  // A state that lies between two tied firings takes no time; here it takes a little.
  const double instant = 1e-6 * sum(occupation.time) / sum(x);
  Vector time{kFloor * instant};
  coarse_of_.assign(graph.size(), 0);
  for (std::size_t state = 0; state < graph.size(); ++state) {
    double fired = 0;
    for (std::uint64_t arc = graph.first_arc[state]; arc < graph.first_arc[state + 1]; ++arc) {
      fired += std::abs(occupation.firings[arc]);
    }
    const double spent =
        occupation.time[state] != 0 ? std::abs(occupation.time[state]) : instant * fired;
    if (spent < 1e-200) continue;
    coarse_of_[state] = static_cast<std::uint32_t>(time.size());
    time.push_back(spent);
  }
  share_.assign(x.size(), 0);
  for (const std::uint32_t point : points_) {
    const std::uint32_t coarse = coarse_of_[chain_.layout().state[point]];
    if (coarse != 0) share_[point] = x[point] / time[coarse];
  }
  const Chain coarse = coarse_chain(occupation, time);
  coarse_size_ = coarse.size();
  coarse_.emplace(coarse, std::move(time), std::max(1e7, 3e9 * chain_.layout().seconds),
                  task_.control);
}

Chain PartSolver::coarse_chain(const Occupation& occupation, const Vector& time) const {
  const TangibleGraph& graph = task_.graph;
  const double pace = 1e3 / sum(time);
  Chain coarse;
  for (const std::uint32_t point : points_) {
    const double share = restart_.empty() ? std::abs(x_[point]) : restart_[point];
    if (share > 1e-6 / static_cast<double>(points_.size()) &&
        (!restart_.empty() || coarse.rates.entries() == 0)) {
      coarse.add(coarse_of_[chain_.layout().state[point]], pace * share);
    }
  }
  coarse.end_state();
  for (std::size_t state = 0; state < graph.size(); ++state) {
    if (coarse_of_[state] == 0) continue;
    for (std::uint64_t arc = graph.first_arc[state]; arc < graph.first_arc[state + 1]; ++arc) {
      const ArcLabel& label = graph.labels[graph.arcs[arc].label];
      const std::uint32_t target = coarse_of_[graph.arcs[arc].target];
      const double rate = label.rate > 0
                              ? label.rate * label.probability
                              : std::abs(occupation.firings[arc]) / time[coarse_of_[state]];
      if (rate > 0 && (target != 0 || !restart_.empty())) coarse.add(target, rate);
    }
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

GmresResult PartSolver::solve(Vector rhs, double reduction) {
  add_scaled(rhs, -sum(rhs), x_);
  const std::vector<StateId>& state = chain_.layout().state;
  Vector injected(coarse_size_);
  Vector time(coarse_size_);
  const LinearMap matrix = [&](std::span<const double> y, std::span<double> out) {
    step(y, out);
    for (std::size_t i = 0; i < y.size(); ++i) out[i] = y[i] - out[i];
  };
  const LinearMap preconditioner = [&](std::span<const double> r, std::span<double> y) {
    std::ranges::fill(injected, 0);
    for (const std::uint32_t point : points_) injected[coarse_of_[state[point]]] += r[point];
    coarse_->solve(injected, time);
    std::ranges::copy(r, y.begin());
    for (const std::uint32_t point : points_)
      y[point] += share_[point] * time[coarse_of_[state[point]]];
    // A correction keeps the total; else it could solve the equations with x = 0.
    add_scaled(y, -sum(y), x_);
  };
  constexpr double kMostSteps = 600;
  const double affordable =
      std::clamp(task_.deadline.left() / chain_.layout().seconds, 10.0, kMostSteps);
  return gmres(matrix, preconditioner, rhs, {reduction, static_cast<std::size_t>(affordable), 100});
}

void PartSolver::improve(double reduction) {
  if (points_.size() == 1) return;
  prepare();
  add_scaled(x_, 1, solve(residual(), reduction).solution);
}

std::optional<Vector> PartSolver::probe() {
  constexpr double kReduction = 1e-3;
  if (points_.size() == 1) return Vector(x_.size());
  Vector rhs = residual();
  for (const std::uint32_t point : points_) {
    const double noise = static_cast<double>(hash_step(1, point) % 2001) / 1000 - 1;
    rhs[point] += 2 * noise * chain_.layout().rounding * x_[point];
  }
  GmresResult result = solve(std::move(rhs), kReduction);
  if (result.reduction > 10 * kReduction) return std::nullopt;
  return std::move(result.solution);
}

}  // namespace sojourn
