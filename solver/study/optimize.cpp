#include "solver/study/optimize.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "solver/statespace/deadline.h"
#include "solver/statespace/graph_cache.h"
#include "solver/study/real_search.h"

namespace sojourn {
namespace {

using Outcome = Optimum::Outcome;
using Rank = std::pair<int, double>;
using Values = Trials::Values;

std::size_t count_of(const Axis& axis) {
  return axis.is_interval ? static_cast<std::size_t>(axis.values.back() - axis.values.front()) + 1
                          : axis.values.size();
}

double value_of(const Axis& axis, std::size_t index) {
  return axis.is_interval ? axis.values.front() + static_cast<double>(index) : axis.values[index];
}

/// Searches one axis within another, with the real ones innermost.
class GridSearch {
 public:
  explicit GridSearch(Trials& trials) : trials_(trials) {
    for (std::size_t i = 0; i < trials.axes().size(); ++i) {
      const Axis& axis = trials.axes()[i];
      (axis.is_interval && !axis.is_whole ? real_ : discrete_).push_back(i);
      values_.push_back(axis.values.front());
      if (!discrete_.empty() && discrete_.back() == i) size_ *= static_cast<double>(count_of(axis));
    }
  }

  void search() { search(0); }
  [[nodiscard]] bool has_reals() const { return !real_.empty(); }

  /// Tries every point that could be better, widely spread ones first. False if time runs out.
  bool prove(const Deadline& deadline, const Control& control) {
    constexpr double kMostPoints = 1e15;
    if (size_ > kMostPoints) return false;
    const auto size = static_cast<std::size_t>(size_);
    auto stride = static_cast<std::size_t>(0.618 * size_) + 1;
    while (std::gcd(stride, size) != 1) ++stride;
    std::vector<Values> waiting;
    std::size_t at_once = 2;
    for (std::size_t done = 0, index = 0; done < size; ++done, index = (index + stride) % size) {
      control.poll();
      std::size_t rest = index;
      for (const std::size_t axis : discrete_) {
        values_[axis] = value_of(trials_.axes()[axis], rest % count_of(trials_.axes()[axis]));
        rest /= count_of(trials_.axes()[axis]);
      }
      if (deadline.has_passed()) return false;
      if (has_reals()) {
        leaf();
      } else if (!hopeless()) {
        waiting.push_back(values_);
      }
      if (waiting.size() < at_once && done + 1 < size) continue;
      const Deadline watch;
      trials_.prepare(std::exchange(waiting, {}));
      if (watch.elapsed() < 0.1) at_once *= 2;
    }
    return true;
  }

 private:
  /// The cost of the present point, if that alone shows it to be no better than the best.
  [[nodiscard]] std::optional<double> hopeless() const {
    const Trial* best = trials_.best();
    if (has_reals() || best == nullptr || !best->is_feasible()) return std::nullopt;
    const std::optional<double> cost = trials_.known_cost(values_);
    return cost && *cost >= trials_.cost(*best) ? cost : std::nullopt;
  }

  Rank leaf() {
    if (const std::optional<double> cost = hopeless()) return {0, *cost};
    if (!has_reals()) return trials_.rank(trials_.at(values_));
    const auto [found, is_new] = leaves_.try_emplace(values_);
    if (is_new)
      found->second =
          trials_.rank(search_reals(trials_, values_, real_, discrete_.empty() ? 3 : 1));
    return found->second;
  }

  /// A scan whose steps grow, since large values may have large state spaces, then bisection on
  /// both sides of the best.
  Rank search(std::size_t level) {
    if (level == discrete_.size()) return leaf();
    const std::size_t axis = discrete_[level];
    const std::size_t count = count_of(trials_.axes()[axis]);
    std::map<std::size_t, Rank> seen;
    const auto visit = [&](std::size_t index) {
      values_[axis] = value_of(trials_.axes()[axis], index);
      seen[index] = search(level + 1);
    };
    // With many axes, a fine scan of each would multiply beyond reach.
    const std::size_t parts = discrete_.size() <= 2 ? 8 : 2;
    for (std::size_t index = 0; index + 1 < count;) {
      visit(index);
      index += std::clamp<std::size_t>(parts > 2 ? index / 2 : 4 * index, 1,
                                       std::max<std::size_t>(count / parts, 1));
    }
    visit(count - 1);
    for (;;) {
      const auto best =
          std::ranges::min_element(seen, {}, [](const auto& entry) { return entry.second; });
      const std::size_t before = best == seen.begin() ? 0 : best->first - std::prev(best)->first;
      const std::size_t after =
          std::next(best) == seen.end() ? 0 : std::next(best)->first - best->first;
      if (std::max(before, after) <= 1) return best->second;
      visit(before >= after ? best->first - before / 2 : best->first + after / 2);
    }
  }

  Trials& trials_;
  std::vector<std::size_t> discrete_;
  std::vector<std::size_t> real_;
  double size_ = 1;  ///< The points of the discrete axes.
  Values values_;
  std::map<Values, Rank> leaves_;
};

std::string first_line(const std::string& text) {
  return text.substr(0, text.find('\n'));
}

/// Why a trial is not surely feasible.
std::string objection_to(const Trial& trial, const std::vector<Constraint>& constraints) {
  if (!trial.failure.empty()) return first_line(trial.failure);
  for (std::size_t i = 0; i < trial.checks.size(); ++i) {
    const auto& [left, right, verdict] = trial.checks[i];
    if (verdict != trial.verdict) continue;
    if (verdict == Verdict::Undecided) {
      return fmt::format("`{}` is undecided: its sides differ by {:.1e}, and their error is {:.1e}",
                         constraints[i].text, std::abs(left.value - right.value),
                         left.error + right.error);
    }
    const bool is_turned = constraints[i].is_turned;
    return fmt::format("`{}` fails, with {} against {}", constraints[i].text,
                       format_value(is_turned ? right : left, 0),
                       format_value(is_turned ? left : right, 0));
  }
  return {};
}

void add_warnings(Optimum& optimum, const Trials& trials, bool has_reals) {
  const Trial& best = *trials.best();
  std::vector<const Trial*> failed;
  const Trial* tied = nullptr;
  for (const Trial& trial : trials.all()) {
    if (!trial.failure.empty()) failed.push_back(&trial);
    const double error = trial.objective.error + best.objective.error;
    if (!has_reals && &trial != &best && trial.is_feasible() && error > 0 &&
        trials.cost(trial) - trials.cost(best) <= error) {
      tied = &trial;
    }
  }
  if (!failed.empty()) {
    optimum.warnings.push_back(fmt::format("{} of the points tried gave no result, such as {}: {}",
                                           failed.size(), describe(failed[0]->set),
                                           first_line(failed[0]->failure)));
  }
  if (tied != nullptr)
    optimum.warnings.push_back(
        fmt::format("{} is as good, within the errors", describe(tied->set)));
  for (std::size_t i = 0; i < best.checks.size(); ++i) {
    if (best.checks[i].verdict != Verdict::MetExactly) continue;
    optimum.warnings.push_back(
        fmt::format("`{}` is undecided within its error: its sides agree to 12 digits, and are "
                    "taken to be equal",
                    optimum.constraints[i].text));
  }
}

/// An undecided trial that might beat the best. Real axes always have some, on the border.
const Trial* rival_of(const Trials& trials, bool has_reals) {
  const Trial* rival = nullptr;
  for (const Trial& trial : trials.all()) {
    if (trial.verdict != Verdict::Undecided || (has_reals && trial.failure.empty())) continue;
    Values values;
    for (const Setting& setting : trial.set) values.push_back(setting.value);
    const double cost = trial.checks.empty() ? trials.known_cost(values).value_or(-INFINITY)
                                             : trials.cost(trial) - trial.objective.error;
    if (cost < trials.cost(*trials.best())) rival = &trial;
  }
  return rival;
}

void conclude(Optimum& optimum, const Trials& trials, bool is_complete, bool has_reals) {
  const Trial& best = *trials.best();
  const std::size_t count = trials.all().size();
  const std::string effort = fmt::format("{} point{}", count, count == 1 ? "" : "s");
  if (!best.is_feasible()) {
    const bool is_sure =
        is_complete && std::ranges::count(trials.all(), Verdict::Undecided, &Trial::verdict) == 0;
    optimum.summary =
        fmt::format("{} the constraints ({} tried). The nearest is {}, where {}.",
                    is_sure ? "Infeasible: no value in the range meets"
                            : "No feasible value was found: none is known to meet",
                    effort, describe(best.set), objection_to(best, optimum.constraints));
  } else if (const Trial* rival = rival_of(trials, has_reals)) {
    optimum.outcome = Outcome::Doubtful;
    optimum.summary = fmt::format(
        "{} is the best that surely meets the constraints. {} might be better, but {}.",
        describe(best.set), describe(rival->set), objection_to(*rival, optimum.constraints));
  } else if (is_complete) {
    optimum.outcome = Outcome::Proven;
    optimum.summary = fmt::format("Every value that could be better was tried ({}).", effort);
  } else {
    optimum.outcome = Outcome::Found;
    optimum.summary = fmt::format(
        "The best of {} tried; a better one in a narrow spot elsewhere is not ruled out.", effort);
  }
  if (best.is_feasible()) add_warnings(optimum, trials, has_reals);
}

Figure::Sample sample_at(double x, const Estimate& estimate, const Trial& trial) {
  if (!estimate.has_value()) return {x, 0, 0, status_name(estimate.status)};
  if (estimate.status == Estimate::Status::NotConverged)
    return {x, 0, 0,
            trial.failure.empty() ? "not solved to the tolerance" : first_line(trial.failure)};
  return {x, estimate.value, estimate.error, {}, estimate.status == Estimate::Status::BelowFloor};
}

/// `pick` gives the estimate to show of a trial.
template <typename Pick>
Figure figure_of(const Optimum& optimum, const Study& study, const std::string& title,
                 const Pick& pick) {
  const bool has_one_axis = optimum.axes.size() == 1;
  Figure figure;
  figure.x_title = has_one_axis ? optimum.axes[0].parameter : "Trial";
  figure.y_title = title;
  figure.log_x = study.log_x;
  figure.series = {{"feasible", {}, Figure::Series::Style::Dots, 0},
                   {"not feasible", {}, Figure::Series::Style::Dots, 1}};
  if (optimum.constraints.empty()) figure.series = {{"", {}, Figure::Series::Style::Dots}};
  double least = INFINITY;
  double most = 0;
  for (std::size_t i = 0; i < optimum.trials.size(); ++i) {
    const Trial& trial = optimum.trials[i];
    const double x = has_one_axis ? trial.set[0].value : static_cast<double>(i + 1);
    const Figure::Sample sample = sample_at(x, pick(trial), trial);
    (trial.is_feasible() ? figure.series.front() : figure.series.back()).samples.push_back(sample);
    if (trial.set == optimum.best.set && trial.is_feasible()) figure.marker = x;
    if (sample.gap.empty() && !sample.is_below_floor) least = std::min(least, sample.y);
    most = std::max(most, sample.y);
  }
  figure.log_y = study.log_y || (least > 0 && most > 1000 * least);
  for (Figure::Series& series : figure.series)
    std::ranges::sort(series.samples, {}, &Figure::Sample::x);
  return figure;
}

}  // namespace

Optimum optimize(const Model& model, const Study& study, const Request& request,
                 const Control& control, double proof_seconds) {
  Trials trials(model, study, request, control);
  GridSearch search(trials);
  search.search();
  // One fault at every point is a fault of the model or of the question.
  if (std::ranges::all_of(trials.all(), [](const Trial& trial) {
        return trial.checks.empty() && !trial.failure.empty() && trial.verdict == Verdict::Violated;
      })) {
    throw ModelError({}, trials.all().front().failure);
  }
  const bool is_complete = search.prove(Deadline(proof_seconds), control) && !search.has_reals();

  Optimum optimum;
  optimum.objective = study.subjects.front().text;
  optimum.axes = trials.axes();
  optimum.constraints = trials.constraints();
  optimum.best = *trials.best();
  optimum.trials.assign(trials.all().begin(), trials.all().end());
  conclude(optimum, trials, is_complete, search.has_reals());
  if (optimum.best.is_feasible()) {
    GraphCache cache;
    optimum.point = solve_point(model, trials.request_at(optimum.best.set), control, cache);
  }
  return optimum;
}

std::vector<Figure> figures_of(const Optimum& optimum, const Study& study) {
  std::vector<Figure> figures;
  if (optimum.axes.size() > 1 || optimum.constraints.empty() ||
      optimum.axes[0].parameter != optimum.objective)
    figures.push_back(figure_of(optimum, study, optimum.objective,
                                [](const Trial& trial) { return trial.objective; }));
  for (std::size_t i = 0; i < optimum.constraints.size() && !optimum.best.checks.empty(); ++i) {
    const Trial::Check& at_best = optimum.best.checks[i];
    const Constraint& constraint = optimum.constraints[i];
    const bool shows_right = parse_formula(constraint.left).kind == Syntax::Kind::Number ||
                             at_best.left.error < at_best.right.error;
    figures.push_back(
        figure_of(optimum, study, (shows_right ? constraint.right : constraint.left).text,
                  [&](const Trial& trial) {
                    return trial.checks.empty()
                               ? Estimate()
                               : (shows_right ? trial.checks[i].right : trial.checks[i].left);
                  }));
    const Estimate& bound = shows_right ? at_best.left : at_best.right;
    if (bound.has_value()) figures.back().threshold = bound.value;
  }
  return figures;
}

}  // namespace sojourn
