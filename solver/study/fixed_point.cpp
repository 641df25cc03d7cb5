#include "solver/study/fixed_point.h"

#include <fmt/core.h>

#include <Eigen/LU>
#include <algorithm>
#include <array>
#include <limits>
#include <numeric>
#include <optional>

#include "solver/expression/diagnostic.h"
#include "solver/expression/names.h"

namespace sojourn {
namespace {

using Column = Eigen::ArrayXd;
using Matrix = Eigen::MatrixXd;
using Probe = FixedPointProblem::Probe;
using Status = Estimate::Status;

constexpr double kEpsilon = std::numeric_limits<double>::epsilon();
constexpr double kTiny = 1e-300;

class NoFixedPoint : public LimitError {
 public:
  using LimitError::LimitError;
};

Column times(const Matrix& matrix, const Column& column) {
  return matrix.lazyProduct(column.matrix()).array();
}

struct Iterate {
  Iterate(Column at, Probe found)
      : x(std::move(at)), image(x.size()), noise(x.size()), probe(std::move(found)) {
    for (Eigen::Index i = 0; i < x.size(); ++i) {
      image[i] = probe.images[i].value;
      noise[i] = probe.images[i].error + 2 * kEpsilon * std::abs(image[i]);
    }
  }

  [[nodiscard]] Column residual() const { return image - x; }
  [[nodiscard]] Column scale() const { return x.abs().max(image.abs()); }

  Column x;
  Column image;
  Column noise;
  Probe probe;
};

/// F' and |M'| by differences.
struct Slopes {
  Matrix images;
  Matrix doubt;  ///< Bounds the error of `images`.
  Matrix outputs;
};

class Search {
 public:
  Search(const FixedPointProblem& problem, bool follows_iteration)
      : problem_(problem),
        follows_(follows_iteration),
        size_(std::ssize(problem.start)),
        now_(Eigen::Map<const Column>(problem.start.data(), size_), problem.first),
        jacobian_(Matrix::Zero(size_, size_)),
        target_(problem.tolerance / 16),
        tolerance_(problem.tolerance / 4) {}

  FixedPoint run() {
    constexpr int kMostRounds = 6;
    const double bound = 1e12 * std::max(1.0, now_.scale().maxCoeff());
    const auto most_probes = follows_ ? 200 + 30 * size_ : 40 + 10 * size_;
    for (int rounds = 0;;) {
      if (is_settled()) {
        FixedPoint found = assess();
        const double excess = excess_of(found);
        if (excess <= 1 || ++rounds == kMostRounds || !demand_more(excess)) return found;
      }
      if (now_.x.abs().maxCoeff() > bound) fail("it diverges");
      if (probes_ > most_probes)
        fail(fmt::format("it has not settled after {} solutions", probes_));
      if (problem_.deadline.has_passed()) fail("the time limit has passed");
      step();
    }
  }

 private:
  [[noreturn]] void fail(const std::string& what) const {
    Eigen::Index worst = 0;
    (now_.residual().abs() / now_.scale().max(kTiny)).maxCoeff(&worst);
    throw NoFixedPoint(fmt::format(
        "the BALANCE iteration for {} does not converge: {}. At last `{}` was {:.6g}, and its "
        "expression differed by {:.3g}{}. Check that a balance exists, or try another START",
        list_names(problem_.names), what, problem_.names[worst], now_.x[worst],
        now_.residual()[worst], fault_.empty() ? "" : "; further on, " + fault_));
  }

  std::optional<Iterate> visit(const Column& x, bool needs_outputs = false) {
    ++probes_;
    try {
      return Iterate(x, problem_.probe({x.begin(), x.end()}, tolerance_, needs_outputs));
    } catch (const ModelError& error) {
      fault_ = error.diagnostics().front().message;
      return std::nullopt;
    }
  }

  [[nodiscard]] Eigen::PartialPivLU<Matrix> factorize(const Matrix& jacobian) const {
    return Eigen::PartialPivLU<Matrix>(Matrix::Identity(size_, size_) - jacobian);
  }

  /// None where it is not to be taken.
  [[nodiscard]] std::optional<Column> newton_step() const {
    const auto factors = factorize(jacobian_);
    if (follows_ && !(factors.determinant() > 0)) return std::nullopt;
    Column step = times(factors.inverse(), now_.residual());
    return step.allFinite() ? std::optional(step) : std::nullopt;
  }

  [[nodiscard]] bool is_settled() const {
    const Column residual = now_.residual().abs();
    const Column step = newton_step().value_or(boost_ * residual).abs();
    return (step.max(residual) <= target_ * now_.scale() || residual <= now_.noise ||
            now_.scale() < problem_.floor / 100)
        .all();
  }

  void step() {
    constexpr double kLongest = 4;
    constexpr int kMostSetbacks = 7;
    const Column scale = now_.scale().max(kTiny);
    const std::optional<Column> newton = newton_step();
    boost_ = newton ? 1 : 2 * boost_;
    Column move = newton.value_or(boost_ * now_.residual());
    move = (now_.scale() > 0).select(move.min(kLongest * scale).max(-kLongest * scale), move);
    const double length = (move.abs() / scale).min(kLongest).maxCoeff();
    if (length > reach_) move *= reach_ / length;
    if (below_ && above_) move[0] = within_bracket(now_.x[0] + move[0]) - now_.x[0];

    Iterate next = visit_towards(move);
    learn(next);
    setbacks_ = size_ == 1 || is_closer(next) ? 0 : setbacks_ + 1;
    if (setbacks_ == 0 || setbacks_ % kMostSetbacks == 0 || (follows_ && !overshoots(next))) {
      now_ = std::move(next);
      reach_ *= 4;
    } else {
      reach_ = std::min(length, reach_) / 2;
    }
    if (setbacks_ % 4 != 3) return;
    if (const std::optional<Slopes> slopes = differentiate(1, false)) jacobian_ = slopes->images;
  }

  /// An extrapolation may leave the values for which the model makes sense.
  Iterate visit_towards(Column move) {
    constexpr int kMostRefusals = 12;
    if (auto next = visit(now_.x + move)) {
      refusals_ = 0;
      return std::move(*next);
    }
    constexpr auto kAstray = "it diverges to values for which the model has no solution";
    if (++refusals_ > kMostRefusals) fail(kAstray);
    const Column same_sign = ((now_.x + move) * now_.x <= 0).select(-0.99 * now_.x, move);
    for (const Column& other : {same_sign, now_.residual()}) {
      if ((other == move).all() || (other == 0).all()) continue;
      if (auto next = visit(now_.x + other)) return std::move(*next);
    }
    constexpr int kMostCuts = 8;
    for (int cut = 0; cut < kMostCuts; ++cut) {
      move /= 3;
      if (auto next = visit(now_.x + move)) return std::move(*next);
    }
    fail(kAstray);
  }

  void learn(const Iterate& next) {
    const Column move = next.x - now_.x;
    const Column weights = move / now_.scale().max(next.scale()).max(1e-150).square();
    const Column surprise = next.image - now_.image - times(jacobian_, move);
    const Column change = (surprise.abs() > now_.noise + next.noise).select(surprise, 0);
    const double norm = (weights * move).sum();
    if (norm > 0) jacobian_ += change.matrix().lazyProduct(weights.matrix().transpose()) / norm;
    if (size_ > 1) return;
    for (const Iterate* end : {static_cast<const Iterate*>(&now_), &next}) {
      if (end->residual()[0] > end->noise[0]) below_ = end->x[0];
      if (end->residual()[0] < -end->noise[0]) above_ = end->x[0];
    }
  }

  /// With one unknown, residuals of both signs hold the solution between them.
  double within_bracket(double wanted) {
    const double width = std::abs(*above_ - *below_);
    if (width <= 1e-3 * target_ * now_.scale()[0] &&
        std::abs(now_.residual()[0]) > 1e6 * width + now_.noise[0]) {
      fail("the expression jumps from one side of the parameter to the other");
    }
    const bool is_shrinking = width < widths_[0] / 2;
    widths_ = {widths_[1], widths_[2], width};
    const bool is_inside = (wanted - *below_) * (wanted - *above_) < 0;
    return is_inside && is_shrinking ? wanted : std::midpoint(*below_, *above_);
  }

  [[nodiscard]] bool is_closer(const Iterate& next) const {
    const Column scale = now_.scale().max(next.scale()).max(kTiny);
    return (next.residual() / scale).square().sum() < (now_.residual() / scale).square().sum() ||
           (next.residual().abs() <= next.noise).all();
  }

  /// Whether the residual there points back along the step about as strongly as it led here. One
  /// that merely grows is a hill that plain iteration would cross too.
  [[nodiscard]] bool overshoots(const Iterate& next) const {
    const Column scale = now_.scale().max(next.scale()).max(kTiny);
    const Column way = (next.x - now_.x) / scale;
    return (next.residual() / scale * way).sum() < -0.8 * (now_.residual() / scale * way).sum();
  }

  std::optional<Slopes> differentiate(double side, bool with_outputs) {
    const Column scale = now_.scale();
    const double noise = (scale > problem_.floor).select(now_.noise / scale, 0).maxCoeff();
    const double share = std::clamp(std::sqrt(noise), 1e-6, 0.1);
    const std::vector<Estimate>& outputs = now_.probe.outputs;
    Slopes slopes{Matrix(size_, size_), Matrix(size_, size_),
                  Matrix::Zero(with_outputs ? std::ssize(outputs) : 0, size_)};
    for (Eigen::Index j = 0; j < size_; ++j) {
      const double h = share * (scale[j] > 0 ? std::max(scale[j], problem_.floor) : 1);
      std::optional<Iterate> beside;
      for (const double sign : {side, -side}) {
        Column x = now_.x;
        x[j] += sign * h;
        if ((beside = visit(x, with_outputs))) break;
      }
      if (!beside) return std::nullopt;
      slopes.images.col(j) = (beside->image - now_.image) / (beside->x[j] - now_.x[j]);
      slopes.doubt.col(j) = (beside->noise + now_.noise) / h;
      const std::vector<Estimate>& moved = beside->probe.outputs;
      for (Eigen::Index k = 0; k < slopes.outputs.rows(); ++k) {
        const bool is_known = moved.size() == outputs.size() && moved[k].has_value();
        slopes.outputs(k, j) = is_known ? (std::abs(moved[k].value - outputs[k].value) +
                                           moved[k].error + outputs[k].error) /
                                              h
                                        : INFINITY;
      }
    }
    return slopes;
  }

  void measure_slopes() {
    constexpr double kIllConditioned = 10;
    slopes_ = differentiate(1, true);
    if (!slopes_) return;
    const Column scale = now_.scale().max(kTiny);
    const Column gain = times(factorize(slopes_->images).inverse().cwiseAbs(), scale) / scale;
    // Curvature matters only where I - J is nearly singular.
    if (!(gain < kIllConditioned).all()) {
      if (const std::optional<Slopes> other = differentiate(-1, false)) {
        slopes_->doubt += (slopes_->images - other->images).cwiseAbs() / 2;
        slopes_->images = (slopes_->images + other->images) / 2;
      }
    }
    jacobian_ = slopes_->images;
  }

  /// Infinite where the slopes are too uncertain to tell.
  [[nodiscard]] Column distance() const {
    constexpr double kSafety = 1.25;
    constexpr int kTerms = 30;
    if (slopes_) {
      const Matrix inverse = factorize(slopes_->images).inverse().cwiseAbs();
      Column term = times(inverse, now_.residual().abs() + now_.noise);
      Column sum = term;
      for (int k = 0; k < kTerms; ++k) sum += term = times(inverse, times(slopes_->doubt, term));
      if (sum.allFinite() && (term <= 1e-3 * sum).all()) return kSafety * sum;
    }
    const bool is_exact = (now_.residual() == 0).all() &&
                          std::ranges::all_of(now_.probe.images,
                                              [](const Estimate& each) { return each.error == 0; });
    return Column::Constant(size_, is_exact ? 0 : INFINITY);
  }

  FixedPoint assess() {
    if (!now_.probe.analysis) {
      std::optional<Iterate> again = visit(now_.x, true);
      if (!again) fail("the measures have no value there");
      now_ = std::move(*again);
    }
    if (!slopes_ || !distance().allFinite()) measure_slopes();
    const Column reach = distance();
    FixedPoint found{
        {}, now_.probe, slopes_ && factorize(slopes_->images).determinant() < 0, probes_};
    for (Eigen::Index i = 0; i < size_; ++i)
      found.values.push_back(
          Estimate::judge(now_.x[i], reach[i], problem_.tolerance, problem_.floor));
    for (Eigen::Index k = 0; k < std::ssize(found.probe.outputs); ++k) {
      Estimate& output = found.probe.outputs[k];
      if (!output.has_value()) continue;
      // What the engine doubted for another reason than its error stays in doubt.
      const bool keeps_status = output.status == Status::Unseen ||
                                (output.status == Status::NotConverged &&
                                 output.error <= now_.probe.tolerance * std::abs(output.value));
      for (Eigen::Index j = 0; j < size_; ++j) {
        const bool is_known = slopes_ && k < slopes_->outputs.rows();
        if (reach[j] > 0) output.error += is_known ? slopes_->outputs(k, j) * reach[j] : INFINITY;
      }
      if (!keeps_status)
        output = Estimate::judge(output.value, output.error, problem_.tolerance, problem_.floor);
    }
    return found;
  }

  /// By what factor the worst error exceeds the tolerance, of those that more work could mend.
  [[nodiscard]] double excess_of(const FixedPoint& found) const {
    double worst = 0;
    const auto count = [&](const Estimate& estimate) {
      if (estimate.status != Status::NotConverged) return;
      const double ratio = estimate.error / (problem_.tolerance * std::abs(estimate.value));
      worst = std::max(worst, std::isnan(ratio) ? INFINITY : ratio);
    };
    for (const Estimate& value : found.values) count(value);
    for (std::size_t k = 0; k < found.probe.required; ++k) {
      const Estimate& own = now_.probe.outputs[k];
      if (own.status != Status::NotConverged ||
          own.error < problem_.tolerance * std::abs(own.value))
        count(found.probe.outputs[k]);
    }
    return worst;
  }

  /// False if neither x nor F can be improved.
  bool demand_more(double excess) {
    constexpr double kTightest = 1e-14;
    const double factor = std::min(2 * excess, 1e3);
    target_ /= 2 * factor;
    const Column residual = now_.residual().abs();
    if (std::isfinite(excess) && (residual > 4 * now_.noise).any()) return true;
    const bool fell_short =
        std::ranges::count(now_.probe.images, Status::NotConverged, &Estimate::status) > 0;
    if (fell_short || tolerance_ <= kTightest) return (residual > now_.noise).any();
    const double reached = (now_.noise / now_.scale().max(kTiny)).maxCoeff();
    tolerance_ = std::max(kTightest, std::min(tolerance_, 2 * reached) / factor);
    if (std::optional<Iterate> again = visit(now_.x)) now_ = std::move(*again);
    return true;
  }

  const FixedPointProblem& problem_;
  bool follows_;
  Eigen::Index size_;
  Iterate now_;
  Matrix jacobian_;
  std::optional<Slopes> slopes_;
  double target_;     ///< The relative step below which the error is worth assessing.
  double tolerance_;  ///< Asked of F.
  double boost_ = 1;
  double reach_ = INFINITY;  ///< The longest relative step that is trusted.
  int setbacks_ = 0;
  int refusals_ = 0;  ///< Steps in a row that led to where F has no value.
  int probes_ = 1;
  std::optional<double> below_;  ///< An x with F(x) > x.
  std::optional<double> above_;
  std::array<double, 3> widths_{INFINITY, INFINITY, INFINITY};
  std::string fault_;
};

}  // namespace

FixedPoint find_fixed_point(const FixedPointProblem& problem) {
  std::string failure;
  try {
    return Search(problem, true).run();
  } catch (const NoFixedPoint& error) {
    failure = error.what();
  }
  FixedPoint found;
  try {
    found = Search(problem, false).run();
  } catch (const LimitError&) {
    throw LimitError(failure);
  }
  if (std::ranges::count(found.values, Status::NotConverged, &Estimate::status) > 0)
    throw LimitError(failure);
  if (!found.is_repelling) return found;
  failure += ". The equation holds at an unstable point, which --set can choose:";
  for (std::size_t i = 0; i < found.values.size(); ++i)
    failure +=
        fmt::format("{} {} = {:.7g}", i == 0 ? "" : ",", problem.names[i], found.values[i].value);
  throw LimitError(failure);
}

}  // namespace sojourn
