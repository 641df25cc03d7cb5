#include "solver/numerics/aggregation/aggregation.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>

namespace sojourn {
namespace {

using Direction = Smoother::Direction;

/// A residual below this is rounding.
constexpr double kNoise = 4e-15;
constexpr std::size_t kAuditGroupSize = 48;
constexpr std::size_t kSmallGroupSize = 4;
constexpr std::size_t kSweepingDepth = 2;
constexpr std::size_t kCyclingDepth = 5;

double gain_of(double before, double after) {
  return after <= kNoise ? Aggregation::kRoundGain : before / after;
}

}  // namespace

Aggregation::Aggregation(Inflows chain, std::span<const double> start, const Control& control)
    : chain_(std::move(chain)), control_(control), level_(chain_, control), x_(chain_.size()) {
  const bool is_warm = start.size() == x_.size();
  for (std::size_t state = 0; state < x_.size(); ++state) {
    x_[state] = is_warm ? std::max(start[state], Anderson::kLeastProbability)
                        : 1 / static_cast<double>(x_.size());
  }
  level_.sweep(x_, Direction::Forward);
  level_.sweep(x_, Direction::Backward);
  scale(x_, 1 / quick_sum(x_));
}

double Aggregation::bytes_needed(std::size_t states, std::size_t arcs, double bytes_per_arc) {
  constexpr double kBytesPerState = 96;
  constexpr double kCoarseBytesPerArc = 4;
  return kBytesPerState * static_cast<double>(states) +
         (bytes_per_arc + kCoarseBytesPerArc) * static_cast<double>(arcs);
}

std::optional<double> Aggregation::improve() {
  constexpr double kFirstGoal = 1e-3;
  constexpr int kPatience = 40;
  constexpr int kMostIterations = 1500;
  constexpr double kBulkDone = 1e-11;
  constexpr double kLeastThreshold = 1e-27;
  // When the bulk is right and more is wanted, it is the small probabilities.
  if (!residuals_.empty() && residuals_.front().weighted < kBulkDone &&
      threshold_ > kLeastThreshold * 2) {
    threshold_ *= 1e-9;
    residuals_.clear();
  } else if (!residuals_.empty() && residuals_.front().weighted <= kNoise &&
             ++settled_rounds_ > 4) {
    return std::nullopt;
  }
  const bool is_first = iterations_ == 0;
  if (residuals_.empty()) iterate();
  const Anderson::Residual before = residuals_.front();
  const bool was_multilevel = is_multilevel_;
  double best = before.weighted;
  for (int steps = 1, idle = 0; idle < kPatience && iterations_ < kMostIterations;
       ++steps, ++idle) {
    iterate();
    const Anderson::Residual now = residuals_.front();
    if (!std::isfinite(now.total)) break;
    const double gain =
        std::min(gain_of(before.total, now.total), gain_of(before.weighted, now.weighted));
    if (steps >= 2 && (is_first ? now.total < kFirstGoal : gain >= kRoundGain))
      return is_first || was_multilevel != is_multilevel_ ? 0 : gain;
    if (now.weighted < best / 2) {
      best = now.weighted;
      idle = 0;
    }
  }
  return std::nullopt;
}

void Aggregation::iterate() {
  watch_progress();
  if (!anderson_) anderson_.emplace(x_, is_multilevel_ ? kCyclingDepth : kSweepingDepth, control_);
  if (is_multilevel_) {
    level_.cycle(x_);
    has_cycled_ = true;
  } else {
    level_.sweep(x_, Direction::Forward);
    level_.sweep(x_, Direction::Forward);
  }
  const Anderson::Residual residual = anderson_->step(x_, threshold_);
  residuals_.push_front(residual);
  drift_ += residual.largest;
  ++iterations_;
  control_.report({fmt::format("Solving {} equations: step {}, change {:.0e}", x_.size(),
                               iterations_, residual.total),
                   {}});
}

void Aggregation::watch_progress() {
  const auto is_slow = [&](std::size_t steps, double gain) {
    return residuals_.size() > steps && residuals_.front().weighted > 10 * kNoise &&
           !(residuals_.front().weighted * gain < residuals_[steps].weighted);
  };
  constexpr double kMostDrift = 3;
  if (!is_multilevel_) {
    if (is_slow(4, 2)) regroup(Level::kUsualGroupSize);
  } else if (group_size_ > Level::kUsualGroupSize && is_slow(3, 3)) {
    regroup(Level::kUsualGroupSize);
  } else if (group_size_ > kSmallGroupSize && is_slow(15, 5)) {
    regroup(kSmallGroupSize);
  } else if (iterations_ >= next_regrouping_ && drift_ > kMostDrift) {
    level_.regroup(group_size_);
    if (anderson_) anderson_->forget();
    drift_ = 0;
    next_regrouping_ = iterations_ + std::min(3 << std::min(regroupings_++, 3), 20) + 1;
  }
}

void Aggregation::regroup(std::size_t group_size) {
  is_multilevel_ = true;
  group_size_ = group_size;
  level_.regroup(group_size);
  anderson_.reset();
  residuals_.resize(std::min<std::size_t>(residuals_.size(), 1));
  drift_ = 0;
  regroupings_ = 1;
  next_regrouping_ = iterations_ + 2;
}

std::optional<double> Aggregation::audit() {
  constexpr int kCoarseCycles = 4;
  // The error of sweeps that converge as fast as they must is no more than this times a step.
  constexpr double kMostSurprise = 10;
  if (is_multilevel_) return std::nullopt;
  control_.report({fmt::format("Checking the solution of {} equations", x_.size()), {}});
  const double residual = std::max(residuals_.empty() ? 0 : residuals_.front().total, kNoise);
  regroup(kAuditGroupSize);
  const BigArray<double> before = x_;
  level_.correct(x_, kCoarseCycles);
  const double factor = quick_sum(before) / quick_sum(x_);
  double change = 0;
  for (std::size_t state = 0; state < x_.size(); ++state)
    change += std::abs((x_[state] *= factor) - before[state]);
  if (change <= kMostSurprise * residual) return 1;
  residuals_.clear();
  return 0;
}

bool Aggregation::has_abyss() const {
  constexpr double kSunk = 1e10 * Anderson::kLeastProbability;
  constexpr double kLikely = 1e-100;
  if (std::ranges::min(x_) > kSunk) return false;
  BigArray<StateId> parent(x_.size());
  std::iota(parent.begin(), parent.end(), 0);
  const auto root = [&](StateId state) {
    while (parent[state] != state) state = parent[state] = parent[parent[state]];
    return state;
  };
  chain_.with_arcs([&](const auto arcs) {
    for (StateId state = 0; state < x_.size(); ++state) {
      if (state % 65536 == 0) control_.poll();
      if (x_[state] <= kSunk) continue;
      for (std::size_t k = chain_.first[state]; k < chain_.first[state + 1]; ++k) {
        if (x_[arcs[k].source] > kSunk) parent[root(state)] = root(arcs[k].source);
      }
    }
  });
  const StateId main = root(static_cast<StateId>(std::ranges::max_element(x_) - x_.begin()));
  for (StateId state = 0; state < x_.size(); ++state) {
    if (x_[state] > kLikely && root(state) != main) return true;
  }
  return false;
}

}  // namespace sojourn
