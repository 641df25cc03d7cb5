#include "solver/study/figure.h"

#include <fmt/core.h>

#include "solver/study/csv.h"

namespace sojourn {

std::string Figure::gap_at(const Sample& sample) const {
  if (!sample.gap.empty()) return sample.gap;
  if (log_y && sample.is_below_floor) return "below the floor, so its digits are not known";
  if ((log_y && sample.y <= 0) || (log_x && sample.x <= 0 && kind != Kind::Tornado))
    return fmt::format("the value is {:g}, but a log axis shows only positive numbers", sample.y);
  return {};
}

std::string to_csv(const std::vector<Figure>& figures) {
  std::string text = "measure,curve,";
  const bool share_x = !figures.empty() && figures.front().kind != Figure::Kind::Tornado;
  text += (share_x ? csv_text(figures.front().x_title) : "parameter") + ",value,error,remark\n";
  for (const Figure& figure : figures) {
    for (const Figure::Series& series : figure.series) {
      if (series.is_stale) continue;
      for (const Figure::Sample& sample : series.samples) {
        text +=
            fmt::format("{},{},{},", csv_text(figure.y_title), csv_text(series.label), sample.x);
        text += sample.gap.empty() ? fmt::format("{},{},{}\n", sample.y, sample.error,
                                                 sample.is_below_floor ? "below the floor" : "")
                                   : ",," + csv_text(sample.gap) + '\n';
      }
    }
  }
  return text;
}

}  // namespace sojourn
