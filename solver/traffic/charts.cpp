#include "solver/traffic/charts.h"

#include <fmt/core.h>

#include <algorithm>
#include <functional>
#include <map>

namespace sojourn::traffic {
namespace {

using Descriptions = std::vector<Description>;

const char* data_unit(const Descriptions& all) {
  return all.front().has_lengths ? "bytes" : "packets";
}

Figure blank(std::string x_title, std::string y_title, bool log_x, bool log_y) {
  Figure figure;
  figure.x_title = std::move(x_title);
  figure.y_title = std::move(y_title);
  figure.log_x = log_x;
  figure.log_y = log_y;
  return figure;
}

void add_course(Figure& figure, const Course& course, std::string label, std::size_t colour,
                std::size_t dashes = 0) {
  Figure::Series series;
  series.label = std::move(label);
  series.colour = static_cast<unsigned>(colour);
  series.dashes = static_cast<unsigned>(dashes);
  for (std::size_t i = 0; i < course.x.size(); ++i) {
    const auto [value, error] = course.y[i];
    if ((figure.log_y && !(value > 0)) || (figure.log_x && !(course.x[i] > 0))) continue;
    series.samples.push_back({course.x[i], value, std::isnan(error) ? 0 : error});
  }
  if (!series.samples.empty()) figure.series.push_back(std::move(series));
}

/// A distribution function is flat between its jumps.
Course as_steps(const Course& course) {
  Course steps;
  for (std::size_t i = 0; i < course.x.size(); ++i) {
    steps.x.insert(steps.x.end(), 2, course.x[i]);
    steps.y.insert(steps.y.end(), {i == 0 ? Measured{0, 0} : course.y[i - 1], course.y[i]});
  }
  return steps;
}

Course moment_by_scale(const Description& one, Measured RateAtScale::*moment) {
  Course course;
  for (const RateAtScale& scale : one.statistics.scales) {
    if (std::isnan((scale.*moment).value)) continue;
    course.x.push_back(scale.window);
    course.y.push_back(scale.*moment);
  }
  return course;
}

Figure backlog_figure(const Descriptions& all) {
  Figure figure =
      blank(fmt::format("Backlog x ({})", data_unit(all)), "P(backlog > x)", true, true);
  for (std::size_t i = 0; i < all.size(); ++i) {
    for (std::size_t k = 0; k < all[i].backlogs.size(); ++k) {
      add_course(figure, all[i].backlogs[k].tail,
                 fmt::format("{}, load {:.3g}", all[i].label, all.front().backlogs[k].load), i, k);
    }
  }
  return figure;
}

}  // namespace

Description describe_trace(const Trace& trace, const DescriptionOptions& options,
                           const Control& control) {
  Description result{"Trace", !trace.lengths.empty(), {}, {}, {}, {}};
  if (!options.only_queues) result.statistics = describe(trace, options.windows, control);
  for (const double load : options.loads)
    result.backlogs.push_back(feed_server(trace, data_rate_of(trace) / load, control));
  for (const double rate : options.rates)
    result.backlogs.push_back(feed_server(trace, rate, control));
  return result;
}

Description describe_model(const Source& source, const Trace& trace, const Description& measured,
                           const DescriptionOptions& options, const Control& control) {
  DescriptionOptions same{{}, {}, {}, options.only_queues};
  for (const RateAtScale& scale : measured.statistics.scales) same.windows.push_back(scale.window);
  for (const Backlog& backlog : measured.backlogs) same.rates.push_back(backlog.service_rate);
  const Source alike = in_units_of(source, trace);
  Description result =
      describe_trace(counterpart(alike, trace, options.seed, control), same, control);
  result.label = "Model";
  result.statistics.scales.resize(same.windows.size());
  result.long_run = long_run_of(alike.bmap);
  if (!options.only_queues)
    result.bandwidth = bandwidth_by_buffer(alike.bmap, options.overflow, control);
  return result;
}

std::vector<Chart> charts_of(const Descriptions& all) {
  const auto with = [&](Figure figure, const std::function<Course(const Description&)>& course) {
    for (std::size_t i = 0; i < all.size(); ++i)
      add_course(figure, course(all[i]), all[i].label, i);
    return figure;
  };
  const auto of = [](Course Statistics::*course) {
    return [course](const Description& one) { return one.statistics.*course; };
  };
  const std::string rate = fmt::format("{}/s", data_unit(all));
  std::vector<Figure> paths;
  for (std::size_t k = 0; k < all.front().statistics.scales.size(); ++k) {
    paths.push_back(
        with(blank(fmt::format("Time (s), by {:g} s", all.front().statistics.scales[k].window),
                   fmt::format("Rate ({})", rate), false, false),
             [k](const Description& one) { return one.statistics.scales.at(k).path; }));
  }
  const auto moment = [&](const std::string& title, Measured RateAtScale::*which, bool log_y) {
    return with(blank("Window (s)", title, true, log_y),
                [which](const Description& one) { return moment_by_scale(one, which); });
  };
  std::vector<Chart> charts = {
      {"paths", "Sample paths", paths},
      {"moments",
       "Moments of the rate",
       {moment(fmt::format("Mean ({})", rate), &RateAtScale::mean, false),
        moment(fmt::format("Deviation ({})", rate), &RateAtScale::deviation, true),
        moment("Skewness", &RateAtScale::skewness, false),
        moment("Kurtosis", &RateAtScale::kurtosis, true)}},
      {"lengths",
       "Packet lengths",
       {with(blank("Length x (bytes)", "P(length ≤ x)", false, false),
             [](const Description& one) { return as_steps(one.statistics.lengths); })}},
      {"tail",
       "Tail of the gaps",
       {with(blank("Gap x (s)", "P(gap > x)", true, true), of(&Statistics::tail))}},
      {"autocorrelation",
       "Autocorrelation",
       {with(blank("Lag (gaps)", "Autocorrelation of the gaps", true, false),
             of(&Statistics::autocorrelation))}},
      {"dispersion",
       "Indices of dispersion",
       {with(blank("Window (s)", "For counts (IDC)", true, true), of(&Statistics::idc)),
        with(blank("Gaps summed", "For intervals (IDI)", true, true), of(&Statistics::idi))}},
      {"peakedness",
       "Peakedness",
       {with(blank("Mean service time (s)", "Peakedness", true, true),
             of(&Statistics::peakedness))}},
      {"hurst",
       "Hurst parameter",
       {with(blank("Block (s)", "R/S", true, true), of(&Statistics::rescaled_range)),
        with(blank("Window (s)", "Variance of the rate / mean²", true, true),
             of(&Statistics::variance_time))}},
      {"queue", "Queue length", {backlog_figure(all)}},
      {"bandwidth",
       "Effective bandwidth",
       {with(blank(fmt::format("Buffer ({})", data_unit(all)),
                   fmt::format("Effective bandwidth ({})", rate), true, true),
             [](const Description& one) { return one.bandwidth; })}},
  };
  for (Chart& chart : charts)
    std::erase_if(chart.figures, [](const Figure& figure) { return figure.series.empty(); });
  std::erase_if(charts, [](const Chart& chart) { return chart.figures.empty(); });
  return charts;
}

Chart bic_chart(const std::vector<Fit>& fits) {
  std::map<std::pair<FitKind, std::size_t>, std::map<std::size_t, const Fit*>> families;
  for (const Fit& fit : fits) {
    if (fit.likelihood) families[{fit.kind, fit.source.bmap.sizes.size()}][fit.order] = &fit;
  }
  Chart chart{"orders", "Orders by BIC", {}};
  for (const auto& [family, members] : families) {
    if (members.size() < 2) continue;
    Course course;
    for (const auto& [order, fit] : members) {
      course.x.push_back(static_cast<double>(order));
      course.y.push_back({fit->likelihood->bic, 2 * fit->likelihood->remaining_gain});
    }
    const std::string title = members.begin()->second->title();
    chart.figures.push_back(blank(family.first <= FitKind::Poisson ? "States" : "Phases",
                                  "BIC (lower is better)", false, false));
    add_course(chart.figures.back(), course, title.substr(0, title.find(',')), 1);
  }
  return chart;
}

std::vector<std::vector<std::string>> summary_rows(const Descriptions& all) {
  std::vector<std::vector<std::string>> rows;
  const auto add = [&](std::string title,
                       const std::function<std::string(const Description&)>& cell) {
    rows.push_back({std::move(title)});
    for (const Description& one : all) rows.back().push_back(cell(one));
  };
  const auto add_measured = [&](const char* title, Measured Statistics::*which) {
    add(title, [&](const Description& one) { return spell_measured(one.statistics.*which); });
  };
  add("Packets", [](const Description& one) { return std::to_string(one.statistics.packets); });
  add("Duration (s)",
      [](const Description& one) { return fmt::format("{:.6g}", one.statistics.duration); });
  add_measured("Packets a second", &Statistics::packet_rate);
  if (all.front().has_lengths) {
    add_measured("Bytes a second", &Statistics::data_rate);
    add_measured("Mean length (bytes)", &Statistics::mean_length);
  }
  add_measured("Mean gap (s)", &Statistics::mean_gap);
  add_measured("Squared variation of the gaps", &Statistics::scv);
  add_measured("Correlation at lag 1", &Statistics::correlation);
  add_measured("Hurst parameter by R/S", &Statistics::hurst_by_range);
  add_measured("Hurst parameter by variance-time", &Statistics::hurst_by_variance);
  for (std::size_t k = 0; k < all.front().statistics.scales.size(); ++k) {
    for (const auto& entry : {std::pair{"mean", &RateAtScale::mean},
                              {"deviation", &RateAtScale::deviation},
                              {"skewness", &RateAtScale::skewness},
                              {"kurtosis", &RateAtScale::kurtosis}}) {
      add(fmt::format("Rate over {:g} s: {}", all.front().statistics.scales[k].window, entry.first),
          [&](const Description& one) {
            return spell_measured(one.statistics.scales.at(k).*entry.second);
          });
    }
  }
  for (std::size_t k = 0; k < all.front().backlogs.size(); ++k) {
    add(fmt::format("Mean backlog at load {:.3g} ({})", all.front().backlogs[k].load,
                    data_unit(all)),
        [&](const Description& one) { return spell_measured(one.backlogs.at(k).mean); });
  }
  return rows;
}

}  // namespace sojourn::traffic
