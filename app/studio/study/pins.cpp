#include "app/studio/study/pins.h"

#include <algorithm>

#include "solver/study/sweep.h"

namespace sojourn {

void Pins::add(const std::vector<Figure>& figures, const Settings& values) {
  pins_.push_back({figures, values});
}

void Pins::lay_over(Figure& figure, const Settings& values) const {
  constexpr std::size_t kMostNamed = 2;
  if (figure.kind != Figure::Kind::Curves) return;
  unsigned number = 0;
  for (const Pin& pin : pins_) {
    ++number;
    Settings changed;
    for (const Setting& then : pin.values) {
      if (changed.size() < kMostNamed && std::ranges::count(values, then) == 0)
        changed.push_back(then);
    }
    const std::string tag =
        "pin " + std::to_string(number) + (changed.empty() ? "" : ": " + describe(changed));
    for (const Figure& pinned : pin.figures) {
      if (pinned.kind != figure.kind || pinned.x_title != figure.x_title ||
          pinned.y_title != figure.y_title)
        continue;
      for (Figure::Series series : pinned.series) {
        if (series.style == Figure::Series::Style::Intervals) continue;
        series.label = series.label.empty() ? tag : series.label + " (" + tag + ")";
        if (series.style == Figure::Series::Style::Bars) series.style = Figure::Series::Style::Line;
        if (pinned.series.size() == 1) series.colour = 1 + (number - 1) % 6;
        series.dashes += number;
        figure.series.push_back(std::move(series));
      }
    }
  }
}

}  // namespace sojourn
