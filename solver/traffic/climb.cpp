#include "solver/traffic/climb.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace sojourn::traffic {
namespace {

/// Far from an optimum EM's own steps are long, and they choose the optimum well.
constexpr std::size_t kPlainIterations = 6;
constexpr std::size_t kSecants = 20;
constexpr std::size_t kRecent = 10;
/// Of an initial probability, and of a rate times the sample's duration: room to grow again.
constexpr double kLeast = 1e-10;

double dot(const Vector& a, const Vector& b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

void add_multiple(Vector& sum, double factor, const Vector& other) {
  for (std::size_t k = 0; k < sum.size(); ++k) sum[k] += factor * other[k];
}

}  // namespace

Climb::Climb(const Bmap& start, const Sample& sample, double fastest, bool accelerates,
             const Control& control)
    : sample_(&sample), fastest_(fastest), accelerates_(accelerates), now_{start, {}} {
  const std::size_t n = start.states();
  for (std::size_t k = 0; k < start.d.size() * n * n; ++k) {
    const Entry entry{k / (n * n), k / n % n, k % n};
    const double rate = start.at(entry.matrix, entry.row, entry.column);
    if (rate <= 0) continue;
    free_.push_back(entry);
    now_.roots.push_back(std::sqrt(rate));
  }
  evaluate(now_, control);
  history_.push_back(now_.expectation.log_likelihood);
  is_stuck_ = !std::isfinite(log_likelihood());
}

void Climb::evaluate(Point& point, const Control& control) const {
  const std::size_t n = point.bmap.states();
  const double least = std::sqrt(kLeast / sample_->duration);
  Vector out(n);
  for (std::size_t k = 0; k < free_.size(); ++k) {
    double& root = point.roots[k];
    root = std::copysign(std::max(std::abs(root), least), root);
    out[free_[k].row] += root * root;
  }
  for (std::size_t k = 0; k < free_.size(); ++k) {
    const auto& [matrix, row, column] = free_[k];
    if (out[row] > fastest_) point.roots[k] *= std::sqrt(fastest_ / out[row]);
    point.bmap.at(matrix, row, column) = point.roots[k] * point.roots[k];
  }
  point.bmap.close_rows();
  point.expectation = expect(point.bmap, *sample_, control);
  if (!std::isfinite(point.expectation.log_likelihood)) return;

  const auto slope = [&](const Entry& entry) {
    return point.expectation.by_rate[entry.matrix][entry.row * n + entry.column];
  };
  Vector steps(n);
  for (std::size_t k = 0; k < free_.size(); ++k)
    steps[free_[k].row] += slope(free_[k]) * point.roots[k] * point.roots[k];
  for (std::size_t k = 0; k < free_.size(); ++k) {
    const std::size_t row = free_[k].row;
    // The longer time gives the best rates among those that keep to the limit.
    const double time = std::max(slope({0, row, row}), steps[row] / fastest_);
    const double g = slope(free_[k]);
    const bool is_visited = time > 1e-100 * sample_->duration;
    point.gradient.push_back(2 * point.roots[k] * (g - time));
    point.scaling.push_back(is_visited ? 0.5 / (time + std::sqrt(g * time)) : 0);
  }
  if (!std::isfinite(dot(point.gradient, point.scaling)))
    point.expectation.log_likelihood = -INFINITY;
}

Climb::Point Climb::along(const Vector& direction, double length, const Control& control) const {
  Point point{now_.bmap, now_.roots};
  add_multiple(point.roots, length, direction);
  Vector& initial = point.bmap.initial;
  for (std::size_t i = 0; i < initial.size(); ++i)
    initial[i] = std::max(initial[i] * now_.expectation.by_initial[i], kLeast);
  const double total = std::reduce(initial.begin(), initial.end());
  for (double& probability : initial) probability /= total;
  evaluate(point, control);
  return point;
}

Vector Climb::bfgs_direction() const {
  Vector direction = now_.gradient;
  Vector parts(secants_.size());
  for (std::size_t i = secants_.size(); i-- > 0;) {
    parts[i] = dot(secants_[i].step, direction) / secants_[i].product;
    add_multiple(direction, -parts[i], secants_[i].change);
  }
  double scale = 1;
  if (!secants_.empty()) {
    const Vector& change = secants_.back().change;
    double curvature = 0;
    for (std::size_t k = 0; k < change.size(); ++k)
      curvature += change[k] * change[k] * now_.scaling[k];
    scale = std::clamp(secants_.back().product / curvature, 1.0, 100.0);
  }
  for (std::size_t k = 0; k < direction.size(); ++k) direction[k] *= scale * now_.scaling[k];
  for (std::size_t i = 0; i < secants_.size(); ++i) {
    add_multiple(direction, parts[i] - dot(secants_[i].change, direction) / secants_[i].product,
                 secants_[i].step);
  }
  return direction;
}

bool Climb::try_bfgs(const Control& control) {
  const Vector direction = bfgs_direction();
  const double slope = dot(direction, now_.gradient);
  double length = stretch_;
  for (int attempt = 0; attempt < 2 && slope > 0; ++attempt) {
    Point point = along(direction, length, control);
    const double gain = point.expectation.log_likelihood - log_likelihood();
    if (gain > 0) {
      stretch_ = dot(direction, point.gradient) > 0.9 * slope ? 2 * std::max(length, 0.5) : 1;
      move_to(std::move(point));
      return true;
    }
    // The top of the parabola through what is known.
    length *= std::clamp(slope * length / (2 * (slope * length - gain)), 0.1, 0.5);
  }
  secants_.clear();
  stretch_ = 1;
  return false;
}

void Climb::move_to(Point point) {
  Secant secant{point.roots, now_.gradient};
  add_multiple(secant.step, -1, now_.roots);
  add_multiple(secant.change, -1, point.gradient);
  secant.product = dot(secant.step, secant.change);
  if (secant.product > 1e-4 * std::abs(dot(secant.step, now_.gradient)))
    secants_.push_back(std::move(secant));
  if (secants_.size() > kSecants) secants_.pop_front();
  now_ = std::move(point);
}

void Climb::iterate(const Control& control) {
  if (iterations() < kPlainIterations) secants_.clear();
  if (!is_stuck_ && !(accelerates_ && iterations() >= kPlainIterations && try_bfgs(control))) {
    Vector direction = now_.gradient;
    for (std::size_t k = 0; k < direction.size(); ++k) direction[k] *= now_.scaling[k];
    Point point = along(direction, 1, control);
    // Only rounding keeps EM from gaining.
    is_stuck_ = !(point.expectation.log_likelihood > log_likelihood());
    if (!is_stuck_) move_to(std::move(point));
    // With one state nothing is hidden, and one step is exact.
    is_stuck_ |= now_.bmap.states() == 1;
  }
  history_.push_back(now_.expectation.log_likelihood);
}

double Climb::recent_gain() const {
  return is_stuck_ ? 0
                   : log_likelihood() - history_[iterations() - std::min(iterations(), kRecent)];
}

bool Climb::converged() const {
  const double wanted = 1e-3 + 1e-7 * static_cast<double>(sample_->gaps.size());
  return is_stuck_ || (iterations() >= kPlainIterations + kRecent && recent_gain() < wanted);
}

}  // namespace sojourn::traffic
