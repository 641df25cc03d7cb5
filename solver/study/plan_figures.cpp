#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "solver/study/plan.h"

namespace sojourn {
namespace {

using Kind = Study::Kind;
using Series = Figure::Series;

std::vector<double> ascending(std::vector<double> values) {
  std::ranges::sort(values);
  values.erase(std::unique(values.begin(), values.end()), values.end());
  return values;
}

std::string joined(const std::string& a, const std::string& b) {
  return a.empty() || b.empty() ? a + b : a + ", " + b;
}

class FigureMaker {
 public:
  FigureMaker(const Plan& plan, const PlanResults& results)
      : plan_(plan), results_(results), first_family_(plan.study.reads_state() ? 0 : 1) {
    for (std::size_t i = first_family_; i < plan.dimensions.size(); ++i)
      families_ *= plan.values_of(plan.dimensions[i]).size();
  }

  [[nodiscard]] Figure curves(const std::vector<std::string>& subjects) const {
    Figure figure = frame();
    for (std::size_t i = 0; i < subjects.size(); ++i) {
      figure.y_title = joined(figure.y_title, subjects[i]);
      for (std::size_t family = 0; family < families_; ++family) {
        Series& series = figure.series.emplace_back();
        series.label = joined(subjects.size() > 1 ? subjects[i] : "", label_of(family));
        series.colour = static_cast<unsigned>(families_ > 1 ? family : i);
        series.dashes = static_cast<unsigned>(families_ > 1 ? i : 0);
      }
    }
    fill(figure, [&](Series* first, double x, const SweepPoint& point, std::size_t time) {
      for (std::size_t i = 0; i < subjects.size(); ++i)
        first[i * families_].samples.push_back(sample_of(x, point, subjects[i], time));
    });
    if (plan_.study.kind == Kind::Map) {
      const std::size_t rows = plan_.dimensions[1];
      figure.kind = Figure::Kind::Map;
      figure.level_title = name_of(rows);
      figure.levels = ascending(plan_.values_of(rows));
      figure.log_levels = is_log(rows);
      for (std::size_t row = 0; row < families_; ++row)
        figure.series[row].level = plan_.values_of(rows)[row];
    }
    return figure;
  }

  [[nodiscard]] Figure distribution() const {
    constexpr std::size_t kMostBars = 60;
    const bool is_tail = plan_.study.kind == Kind::Tail;
    Figure figure = frame();
    const std::string& subject = plan_.study.subjects.front().text;
    figure.x_title = "k";
    figure.y_title = fmt::format("P{{{} {} k}}", subject, is_tail ? ">" : "=");
    figure.columns = plan_.levels;
    for (std::size_t family = 0; family < families_; ++family) {
      Series& series = figure.series.emplace_back();
      series.label = label_of(family);
      series.colour = static_cast<unsigned>(family);
      if (!is_tail && families_ == 1 && plan_.levels.size() <= kMostBars)
        series.style = Series::Style::Bars;
    }
    fill(figure, [&](Series* series, double /*x*/, const SweepPoint& point, std::size_t time) {
      for (std::size_t i = 0; i < plan_.levels.size(); ++i)
        series->samples.push_back(sample_of(plan_.levels[i], point, plan_.subjects[i], time));
    });
    return figure;
  }

  [[nodiscard]] Figure tornado(const std::string& subject) const {
    Figure figure;
    figure.kind = Figure::Kind::Tornado;
    figure.y_title = subject;
    figure.log_y = plan_.study.log_y;
    if (!results_[0]) return figure;
    if (const Figure::Sample base = sample_of(0, *results_[0], subject); base.gap.empty())
      figure.threshold = base.y;
    for (const ParameterEffect& effect : effects_on(subject, plan_, results_)) {
      figure.series.push_back(
          {fmt::format("{} ({:.4g} to {:.4g})", effect.base.name, effect.low.x, effect.high.x),
           {effect.low, effect.high}});
    }
    return figure;
  }

 private:
  [[nodiscard]] std::string name_of(std::size_t dimension) const {
    return dimension < plan_.axes.size() ? plan_.axes[dimension].parameter : "Time";
  }

  [[nodiscard]] bool is_log(std::size_t dimension) const {
    return dimension < plan_.axes.size() ? plan_.axes[dimension].logarithmic : plan_.has_log_time;
  }

  [[nodiscard]] Figure frame() const {
    Figure figure;
    figure.log_x = plan_.study.log_x;
    figure.log_y = plan_.study.log_y;
    figure.threshold = plan_.threshold;
    if (first_family_ == 0) return figure;
    figure.x_title = name_of(plan_.dimensions[0]);
    figure.columns = ascending(plan_.values_of(plan_.dimensions[0]));
    figure.log_x = figure.log_x || is_log(plan_.dimensions[0]);
    return figure;
  }

  [[nodiscard]] std::string label_of(std::size_t family) const {
    Settings set;
    for (std::size_t i = plan_.dimensions.size(); i-- > first_family_;) {
      const std::vector<double>& values = plan_.values_of(plan_.dimensions[i]);
      set.insert(set.begin(), {name_of(plan_.dimensions[i]), values[family % values.size()]});
      family /= values.size();
    }
    return describe(set);
  }

  /// Calls `add` for each result, with the first series of its family. Simulated points go to
  /// copies of the series.
  template <typename Add>
  void fill(Figure& figure, const Add& add) const {
    const std::size_t solved = figure.series.size();
    for (std::size_t i = 0; i < solved && !plan_.simulated.empty(); ++i) {
      Series twin = figure.series[i];
      twin.label = joined(twin.label, "simulated");
      twin.style = Series::Style::Intervals;
      if (solved == 1) twin.colour = 1;
      if (figure.series[i].label.empty()) figure.series[i].label = "numerical";
      figure.series.push_back(std::move(twin));
    }
    const std::size_t grid = plan_.grid_size();
    const std::size_t times = std::max<std::size_t>(plan_.request.times.size(), 1);
    for (std::size_t index = 0; index < grid + plan_.simulated.size(); ++index) {
      if (!results_[index]) continue;
      const std::size_t point = index < grid ? index : plan_.simulated[index - grid];
      for (std::size_t time = 0; time < times; ++time) {
        double x = 0;
        std::size_t family = 0;
        for (std::size_t i = 0; i < plan_.dimensions.size(); ++i) {
          const std::size_t dimension = plan_.dimensions[i];
          const std::size_t at =
              dimension < plan_.axes.size() ? plan_.coordinate(point, dimension) : time;
          if (i < first_family_) {
            x = plan_.values_of(dimension)[at];
          } else {
            family = family * plan_.values_of(dimension).size() + at;
          }
        }
        add(&figure.series[family + (index < grid ? 0 : solved)], x, *results_[index], time);
      }
    }
    for (Series& series : figure.series)
      std::ranges::stable_sort(series.samples, {}, &Figure::Sample::x);
  }

  const Plan& plan_;
  const PlanResults& results_;
  std::size_t first_family_;  ///< The first dimension that tells curves apart.
  std::size_t families_ = 1;
};

std::optional<Estimate> elasticity_of(const ParameterEffect& effect, const Figure::Sample& base) {
  const auto is_known = [](const Figure::Sample& sample) {
    return sample.gap.empty() && !sample.is_below_floor;
  };
  const Figure::Sample& low = is_known(effect.low) ? effect.low : base;
  const Figure::Sample& high = is_known(effect.high) ? effect.high : base;
  if (!is_known(base) || !(low.x * high.x > 0) || !(low.y * high.y > 0) || low.x == high.x)
    return std::nullopt;
  const double run = std::log(high.x / low.x);
  return Estimate{Estimate::Status::Converged, std::log(high.y / low.y) / run + 0.0,
                  (std::abs(low.error / low.y) + std::abs(high.error / high.y)) / std::abs(run)};
}

}  // namespace

Figure::Sample sample_of(double x, const SweepPoint& point, const std::string& measure,
                         std::size_t time) {
  const std::string cause = point.failure.substr(0, point.failure.find('\n'));
  const Estimate* estimate = point.find(measure, time);
  if (estimate == nullptr) return {x, 0, 0, "not solved: " + cause};
  switch (estimate->status) {
    case Estimate::Status::NotConverged:
      return {x, 0, 0, "not converged: " + cause};
    case Estimate::Status::Unseen:
      return {x, 0, 0, "never seen in the simulation"};
    case Estimate::Status::Infinite:
    case Estimate::Status::Undefined:
      return {x, 0, 0, status_name(estimate->status)};
    case Estimate::Status::BelowFloor:
    case Estimate::Status::Converged:
      break;
  }
  return {
      x, estimate->value, estimate->error, {}, estimate->status == Estimate::Status::BelowFloor};
}

std::vector<ParameterEffect> effects_on(const std::string& measure, const Plan& plan,
                                        const PlanResults& results) {
  std::vector<ParameterEffect> effects;
  for (std::size_t i = 0; i < plan.base.size() && results[0]; ++i) {
    if (!results[2 * i + 1] || !results[2 * i + 2]) continue;
    const Figure::Sample base = sample_of(plan.base[i].value, *results[0], measure);
    ParameterEffect effect{plan.base[i],
                           sample_of(plan.probes[2 * i].value, *results[2 * i + 1], measure),
                           sample_of(plan.probes[2 * i + 1].value, *results[2 * i + 2], measure),
                           0,
                           {}};
    std::vector<double> values;
    for (const Figure::Sample& sample : {base, effect.low, effect.high}) {
      if (sample.gap.empty()) values.push_back(sample.y);
    }
    if (!values.empty()) effect.swing = std::ranges::max(values) - std::ranges::min(values);
    effect.elasticity = elasticity_of(effect, base);
    effects.push_back(std::move(effect));
  }
  std::ranges::stable_sort(effects, std::greater(), &ParameterEffect::swing);
  return effects;
}

std::vector<Figure> figures_of(const Plan& plan, const PlanResults& results) {
  const FigureMaker maker(plan, results);
  const Study& study = plan.study;
  std::vector<Figure> figures;
  if (study.reads_state()) {
    figures.push_back(maker.distribution());
  } else if (study.kind == Kind::Plot && !study.subjects.empty()) {
    figures.push_back(maker.curves(plan.subjects));
  } else {
    for (const std::string& subject : plan.subjects)
      figures.push_back(study.kind == Kind::Sensitivity ? maker.tornado(subject)
                                                        : maker.curves({subject}));
  }
  for (Figure& figure : figures) {
    if (!study.x_label.empty()) figure.x_title = study.x_label;
    if (!study.y_label.empty() && figures.size() == 1) figure.y_title = study.y_label;
  }
  return figures;
}

}  // namespace sojourn
