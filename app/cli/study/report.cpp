#include "app/cli/study/report.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "app/cli/terminal.h"
#include "solver/study/csv.h"
#include "solver/study/flows.h"

namespace sojourn::cli {
namespace {

using Outcome = SweepPoint::Outcome;
using Cells = std::vector<std::string>;

std::string exact(double value) {
  return fmt::format("{}", value);
}

bool is_missed(const MeasureResult& measure) {
  return measure.estimate.status == Estimate::Status::NotConverged;
}

std::string balance_title(const std::string& name) {
  return name + " (balance)";
}

std::vector<MeasureResult> shown_in(const Result& result) {
  std::vector<MeasureResult> all = result.measures;
  for (const auto& [name, estimate] : result.balances)
    all.push_back({balance_title(name), estimate});
  return all;
}

std::string value_cell(const Figure::Sample& sample, double floor) {
  if (!sample.gap.empty()) return sample.gap.substr(0, sample.gap.find(':'));
  using Status = Estimate::Status;
  return format_value(
      {sample.is_below_floor ? Status::BelowFloor : Status::Converged, sample.y, sample.error},
      floor);
}

std::string error_cell(const Figure::Sample& sample) {
  return sample.gap.empty() ? format_error({Estimate::Status::Converged, sample.y, sample.error})
                            : "";
}

std::string heading(const Result& result) {
  std::string text = fmt::format("{}: {}", result.engine, result.method);
  if (result.states)
    text += fmt::format(", {} state{}", *result.states, *result.states == 1 ? "" : "s");
  return printable(text) + '\n';
}

/// A single result has a line for each measure.
std::string list_of(const Result& result, double floor) {
  std::vector<Cells> lines{
      {"measure", result.time ? "value at " + exact(*result.time) : "value", "error", ""}};
  for (const MeasureResult& measure : shown_in(result)) {
    lines.push_back({measure.name, format_value(measure.estimate, floor),
                     format_error(measure.estimate), is_missed(measure) ? "NOT CONVERGED" : ""});
  }
  return aligned(lines) + '\n' + heading(result);
}

Cells cells_of(const Row& row, const Report& report) {
  Cells cells;
  for (const std::string& name : report.varied) {
    cells.push_back(exact(std::ranges::find(row.result.set, name, &Setting::name)->value));
  }
  if (row.result.time) cells.push_back(exact(*row.result.time));
  for (const MeasureResult& measure : shown_in(row.result)) {
    cells.push_back(format_value(measure.estimate, report.floor) +
                    (is_missed(measure) ? " (?)" : ""));
    cells.push_back(format_error(measure.estimate));
  }
  if (!row.has_measures()) {
    cells.push_back("FAILED: " + row.failure.substr(0, row.failure.find('\n')));
    return cells;
  }
  if (!report.varied.empty()) {
    cells.push_back(row.result.engine);
    cells.push_back(row.result.states ? std::to_string(*row.result.states) : "");
  }
  cells.emplace_back(row.outcome == Outcome::NotConverged ? "NOT CONVERGED" : "");
  return cells;
}

std::string text_cell(std::string_view text) {
  return csv_text(printable(text));
}

std::string csv_header(const Report& report) {
  const Result& first = report.rows.front().result;
  std::string line;
  for (const Setting& setting : first.set) line += text_cell(setting.name) + ',';
  if (first.time) line += "time,";
  for (const std::string& name : report.measures) {
    line += fmt::format("{},{},{},", text_cell(name), text_cell(name + " error"),
                        text_cell(name + " status"));
  }
  return line + "engine,states,status,failure\n";
}

std::string csv_line(const Row& row, const Report& report) {
  const Result& result = row.result;
  std::string line;
  for (const Setting& setting : result.set) line += exact(setting.value) + ',';
  if (result.time) line += exact(*result.time) + ',';
  for (const auto& [name, estimate] : shown_in(result)) {
    const auto cell = [has = estimate.has_value()](double x) {
      return has && std::isfinite(x) ? exact(x) : "";
    };
    line += fmt::format("{},{},{},", cell(estimate.value), cell(estimate.error),
                        status_name(estimate.status));
  }
  if (!row.has_measures()) line.append(3 * report.measures.size(), ',');
  return line + fmt::format("{},{},{},{}\n", result.engine,
                            result.states ? std::to_string(*result.states) : "",
                            outcome_name(row.outcome),
                            text_cell(row.failure.substr(0, row.failure.find('\n'))));
}

}  // namespace

Report::Report(const Model& model, const Request& request) : floor(request.solve.floor) {
  for (const Definition& measure : model.measures) measures.push_back(measure.name);
  for (const Balance& balance : model.balances) {
    if (std::ranges::count(request.set, balance.name, &Setting::name) == 0)
      measures.push_back(balance_title(balance.name));
  }
}

void Report::add(const SweepPoint& point, const std::vector<double>& times) {
  for (const Result& result : point.analysis.results) {
    const bool has_missed = std::ranges::any_of(shown_in(result), is_missed);
    rows.push_back(has_missed ? Row{result, Outcome::NotConverged, point.failure}
                              : Row{result, Outcome::Solved, {}});
  }
  if (!point.analysis.results.empty()) return;
  Row failed{{}, point.outcome, point.failure};
  failed.result.set = point.set;
  if (times.empty()) rows.push_back(failed);
  for (const double time : times) {
    failed.result.time = time;
    rows.push_back(failed);
  }
}

std::string outcome_name(SweepPoint::Outcome outcome) {
  switch (outcome) {
    case Outcome::Solved:
      return "solved";
    case Outcome::NotConverged:
      return "not_converged";
    case Outcome::OverLimit:
      return "over_limit";
    case Outcome::Faulty:
      break;
  }
  return "faulty";
}

std::string to_table(const Report& report) {
  const Result& first = report.rows.front().result;
  if (report.varied.empty() && report.rows.size() == 1) return list_of(first, report.floor);
  Cells header = report.varied;
  if (first.time) header.emplace_back("time");
  for (const std::string& name : report.measures) header.insert(header.end(), {name, "error"});
  if (!report.varied.empty()) header.insert(header.end(), {"engine", "states"});
  header.emplace_back();
  std::vector<Cells> lines{header};
  for (const Row& row : report.rows) lines.push_back(cells_of(row, report));
  return aligned(lines) + (report.varied.empty() ? '\n' + heading(first) : "");
}

std::string to_table(const Figure& figure, double floor) {
  std::vector<Cells> lines{{figure.x_title}};
  for (const double x : figure.columns) lines.push_back({exact(x)});
  for (const Figure::Series& series : figure.series) {
    if (series.samples.size() != figure.columns.size()) continue;
    lines[0].insert(lines[0].end(),
                    {series.label.empty() ? figure.y_title : series.label, "error"});
    for (std::size_t i = 0; i < series.samples.size(); ++i)
      lines[i + 1].insert(lines[i + 1].end(),
                          {value_cell(series.samples[i], floor), error_cell(series.samples[i])});
  }
  return (figure.series.front().label.empty() ? "" : printable(figure.y_title) + '\n') +
         aligned(lines);
}

std::string sensitivity_table(const Plan& plan, const PlanResults& results) {
  const double floor = plan.request.solve.floor;
  std::string text;
  for (std::size_t i = 0; i < plan.subjects.size() && results[0]; ++i) {
    const std::string& subject = plan.subjects[i];
    std::vector<Cells> lines{
        {"parameter", "value", "low", subject, "error", "high", subject, "error", "elasticity"}};
    for (const ParameterEffect& effect : effects_on(subject, plan, results)) {
      Cells& cells =
          lines.emplace_back(Cells{effect.base.name, fmt::format("{:.6g}", effect.base.value)});
      for (const Figure::Sample& end : {effect.low, effect.high})
        cells.insert(cells.end(),
                     {fmt::format("{:.6g}", end.x), value_cell(end, floor), error_cell(end)});
      if (effect.elasticity) cells.push_back(brief_value(*effect.elasticity));
    }
    const Figure::Sample base = sample_of(0, *results[0], subject);
    text += fmt::format("{}{} = {}\n{}", i == 0 ? "" : "\n", printable(subject),
                        value_cell(base, floor), aligned(lines));
  }
  return text;
}

std::string optimum_text(const Optimum& optimum, const Report& report) {
  std::vector<Cells> lines;
  for (std::size_t i = 0; i < optimum.axes.size(); ++i) {
    const Axis& axis = optimum.axes[i];
    const char* kind = axis.is_whole ? "whole numbers" : "real numbers";
    lines.push_back(
        {"best", describe({optimum.best.set[i]}),
         fmt::format("of the {} from {} to {}", axis.is_interval ? kind : "listed values",
                     axis.values.front(), axis.values.back())});
  }
  lines.push_back(
      {"objective", optimum.objective, format_value(optimum.best.objective, report.floor)});
  for (std::size_t i = 0; i < optimum.best.checks.size(); ++i) {
    const Constraint& constraint = optimum.constraints[i];
    auto [left, right, verdict] = optimum.best.checks[i];
    if (constraint.is_turned) std::swap(left, right);
    lines.push_back({"constraint", constraint.text,
                     fmt::format("{} against {}", format_value(left, report.floor),
                                 format_value(right, report.floor))});
  }
  std::string text = aligned(lines);
  if (optimum.outcome != Optimum::Outcome::Doubtful) text += printable(optimum.summary) + '\n';
  return report.rows.front().has_measures() ? text + '\n' + to_table(report) : text;
}

std::string to_csv(const Report& report) {
  std::string text = csv_header(report);
  for (const Row& row : report.rows) text += csv_line(row, report);
  return text;
}

}  // namespace sojourn::cli
