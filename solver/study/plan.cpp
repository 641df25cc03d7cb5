#include "solver/study/plan.h"

#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <numeric>
#include <set>
#include <utility>

#include "solver/expression/names.h"
#include "solver/study/levels.h"
#include "solver/study/sliders.h"
#include "solver/study/study_numbers.h"

namespace sojourn {
namespace {

using Kind = Study::Kind;

/// Gives an interval about so many values.
void fill_interval(Axis& axis, double count) {
  if (!std::exchange(axis.is_interval, false)) return;
  const double from = axis.values.front();
  const double to = axis.values.back();
  if (axis.is_whole && std::abs(to - from) < 2 * count) {
    axis.values = stepped_values(from, to, to < from ? -1 : 1);
    return;
  }
  axis.values = spread_values(from, to, count, axis.logarithmic);
  if (!axis.is_whole) return;
  for (double& value : axis.values) value = std::round(value);
  axis.values.erase(std::unique(axis.values.begin(), axis.values.end()), axis.values.end());
}

void arrange_dimensions(Plan& plan, std::vector<Axis> axes, const PlanOptions& options) {
  const Study& study = plan.study;
  for (std::size_t i = 0; i < axes.size(); ++i) {
    const bool is_family = study.reads_state() || (study.kind == Kind::Plot && i > 0);
    fill_interval(axes[i], is_family ? 5 : (study.kind == Kind::Map ? 21 : 31));
  }
  for (const Axis& axis : options.axes) {
    if (std::ranges::count(options.axes, axis.parameter, &Axis::parameter) > 1)
      throw UsageError(fmt::format("`{}` is varied twice", axis.parameter));
    const auto same = std::ranges::find(axes, axis.parameter, &Axis::parameter);
    (same == axes.end() ? axes.emplace_back() : *same) = axis;
  }
  const auto time = std::ranges::find(axes, std::string(), &Axis::parameter);
  const std::size_t time_index = time - axes.begin();
  if (time != axes.end()) {
    plan.request.times = time->values;
    plan.has_log_time = time->logarithmic;
    axes.erase(time);
  }
  plan.axes = std::move(axes);
  std::vector<std::size_t>& order = plan.dimensions;
  order.resize(plan.axes.size());
  std::iota(order.begin(), order.end(), 0);
  if (plan.request.times.size() > 1)
    order.insert(order.begin() + static_cast<std::ptrdiff_t>(time_index), plan.axes.size());

  double points = 1;
  for (const Axis& axis : plan.axes) points *= static_cast<double>(axis.values.size());
  if (points > static_cast<double>(options.most_points) ||
      plan.request.times.size() > options.most_points)
    throw UsageError(fmt::format("a study may have at most {} points", options.most_points));

  auto first = order.begin();
  if (options.horizontal) {
    first = std::ranges::find_if(order, [&](std::size_t i) {
      return i < plan.axes.size() ? plan.axes[i].parameter == *options.horizontal
                                  : same_keyword(*options.horizontal, "time");
    });
    if (first == order.end())
      throw UsageError(fmt::format("`{}` is not varied", *options.horizontal));
  } else if (study.variations.empty() && study.kind == Kind::Plot) {
    first = std::ranges::max_element(order, {},
                                     [&](std::size_t i) { return plan.values_of(i).size(); });
  }
  if (first != order.end()) std::rotate(order.begin(), first, first + 1);
}

/// A few points of each curve, since a simulation takes long.
void choose_simulated(Plan& plan) {
  constexpr std::size_t kMostOnACurve = 8;
  const bool is_thinned = plan.study.kind == Kind::Plot && plan.dimensions[0] < plan.axes.size();
  for (std::size_t index = 0; index < plan.grid_size(); ++index) {
    if (is_thinned) {
      const std::size_t count = plan.values_of(plan.dimensions[0]).size();
      const std::size_t stride = (count + kMostOnACurve - 1) / kMostOnACurve;
      if ((count - 1 - plan.coordinate(index, plan.dimensions[0])) % stride != 0) continue;
    }
    plan.simulated.push_back(index);
  }
}

/// The counts, and the parameters whose SLIDER moves in whole steps.
std::set<std::string> whole_parameters(const Model& model) {
  std::set<std::string> names = counting_parameters(model);
  for (const SliderRange& range : slider_ranges(model)) {
    if (range.step > 0 && whole_number(range.step) && whole_number(range.from))
      names.insert(range.parameter);
  }
  return names;
}

void choose_probes(Plan& plan, const std::set<std::string>& counts, const std::vector<Axis>& ranges,
                   double change) {
  if (!(change > 0 && change < 1))
    throw UsageError("the change is a share: it must lie between 0 and 1");
  if (plan.request.times.size() > 1) throw UsageError("a sensitivity is found for one time only");
  const Scope scope(plan.model, plan.request.set, {});
  for (const Setting& parameter : scope.parameters()) {
    const auto& [name, value] = parameter;
    double reach = change * (value == 0 ? 1 : std::abs(value));
    if (counts.contains(name) && whole_number(value)) reach = std::max(1.0, std::round(reach));
    // Few parameters that are 0 can be negative.
    std::pair ends{value == 0 ? 0 : to_digits(value - reach, 14), to_digits(value + reach, 14)};
    if (!ranges.empty()) {
      const auto range = std::ranges::find(ranges, name, &Axis::parameter);
      if (range == ranges.end()) continue;
      ends = {std::ranges::min(range->values), std::ranges::max(range->values)};
    }
    plan.base.push_back(parameter);
    plan.probes.insert(plan.probes.end(), {{name, ends.first}, {name, ends.second}});
  }
  if (plan.base.empty())
    throw ModelError(plan.study.origin.where, "the model has no parameter to move");
}

}  // namespace

std::size_t Plan::grid_size() const {
  std::size_t count = 1;
  for (const Axis& axis : axes) count *= axis.values.size();
  return count;
}

std::size_t Plan::coordinate(std::size_t index, std::size_t axis) const {
  for (std::size_t later = axis + 1; later < axes.size(); ++later)
    index /= axes[later].values.size();
  return index % axes[axis].values.size();
}

const std::vector<double>& Plan::values_of(std::size_t dimension) const {
  return dimension < axes.size() ? axes[dimension].values : request.times;
}

Request Plan::request_at(std::size_t index) const {
  Request at = request;
  if (index >= grid_size() + simulated.size()) {
    assign(at.set, probes.at(index - grid_size() - simulated.size()));
    follow_start(model, study, at);
    return at;
  }
  if (index >= grid_size()) {
    // An event too rare to simulate would hold up the whole study.
    constexpr double kSimulationSeconds = 5;
    if (at.solve.time_limit == SolveOptions().time_limit) at.solve.time_limit = kSimulationSeconds;
    at.solve.engine = "sim";
    at.solve.tolerance = simulation_tolerance;
    index = simulated[index - grid_size()];
  }
  for (std::size_t axis = 0; axis < axes.size(); ++axis)
    assign(at.set, {axes[axis].parameter, axes[axis].values[coordinate(index, axis)]});
  follow_start(model, study, at);
  return at;
}

std::vector<std::size_t> Plan::economical_order() const {
  std::vector<std::size_t> order(size());
  std::iota(order.begin(), order.end(), 0);
  const std::set<std::string> counts =
      axes.size() > 1 ? counting_parameters(model) : std::set<std::string>();
  for (std::size_t axis = axes.size(); axis-- > 0;) {
    if (!counts.contains(axes[axis].parameter)) continue;
    std::stable_sort(
        order.begin(), order.begin() + static_cast<std::ptrdiff_t>(grid_size()),
        [&](std::size_t a, std::size_t b) { return coordinate(a, axis) < coordinate(b, axis); });
  }
  return order;
}

std::vector<std::size_t> Plan::refining_order() const {
  const std::size_t refined = std::min<std::size_t>(
      dimensions.size(), study.kind == Kind::Map ? 2 : (study.kind == Kind::Plot ? 1 : 0));
  // The ends and about three points between come first; each later pass halves the spacing.
  const auto pass_of = [&](std::size_t index) {
    int pass = 0;
    for (std::size_t i = 0; i < refined; ++i) {
      if (dimensions[i] == axes.size()) continue;
      const std::size_t last = axes[dimensions[i]].values.size() - 1;
      const std::size_t at = coordinate(index, dimensions[i]);
      if (at != last)
        pass = std::max(pass, static_cast<int>(std::bit_width(last)) - 2 - std::countr_zero(at));
    }
    return pass;
  };
  std::vector<std::size_t> order = economical_order();
  std::stable_sort(order.begin(), order.begin() + static_cast<std::ptrdiff_t>(grid_size()),
                   [&](std::size_t a, std::size_t b) { return pass_of(a) < pass_of(b); });
  return order;
}

Plan plan_study(const Model& model, const Study& study, const Request& request,
                const PlanOptions& options, const Control& control) {
  StudyNumbers numbers = read_numbers(model, study, request);
  Plan plan;
  plan.study = study;
  plan.model = bare_model(model);
  plan.request = std::move(numbers.request);
  plan.threshold = numbers.threshold;
  const auto refuse = [&](const std::string& message) {
    throw ModelError(study.origin.where, message);
  };
  if (study.kind == Kind::Sensitivity) {
    choose_probes(plan, whole_parameters(model), numbers.axes, options.change);
  } else {
    arrange_dimensions(plan, std::move(numbers.axes), options);
  }
  if (study.kind == Kind::Plot && plan.dimensions.empty())
    refuse("a plot needs a parameter or the time to vary");
  if (study.kind == Kind::Map && plan.dimensions.size() != 2)
    refuse("a heat map needs two things to vary");

  if (study.reads_state()) {
    add_level_measures(plan, control);
  } else {
    for (const Formula& subject : study.subjects)
      plan.subjects.push_back(measure_for(plan.model, subject));
    if (study.subjects.empty()) {
      for (const Definition& measure : model.measures) plan.subjects.push_back(measure.name);
    }
  }
  if (numbers.simulation && study.kind != Kind::Map && study.kind != Kind::Sensitivity) {
    plan.simulation_tolerance = *numbers.simulation;
    choose_simulated(plan);
  }
  // A simulation runs until its rarest measure is known.
  if (!options.keeps_measures || study.reads_state() || numbers.simulation ||
      plan.request.solve.engine == "sim")
    keep_measures(plan.model, plan.subjects);
  return plan;
}

}  // namespace sojourn
