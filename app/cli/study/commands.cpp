#include "app/cli/study/commands.h"

#include <fmt/core.h>

#include <algorithm>
#include <ostream>
#include <set>
#include <utility>

#include "app/cli/request.h"
#include "app/cli/study/report.h"
#include "app/cli/terminal.h"
#include "solver/expression/names.h"

namespace sojourn::cli {
namespace {

namespace fs = std::filesystem;
using Outcome = SweepPoint::Outcome;

/// Gathers the points of `solve` or `study`, and prints them.
class Tabulator {
 public:
  explicit Tabulator(Call& call) : call_(call), request_(request_of(call.arguments)) {
    const std::optional<std::string>& output = call.arguments.output;
    std::error_code ignored;
    if (output && !same_keyword(fs::path(*output).extension().string(), ".csv") &&
        !fs::is_other(*output, ignored)) {
      throw UsageError(fmt::format("-o writes CSV, so `{}` should end in .csv", *output));
    }
    LoadedModel loaded = load(call.arguments);
    warn(call, loaded.problems);
    if (output) check_output(call, *output);
    model_ = std::move(loaded.model);
    for (const Definition& measure : model_.measures) report_.measures.push_back(measure.name);
    report_.floor = request_.solve.floor;
  }

  ExitStatus run(const std::vector<Axis>& axes) {
    for (const Axis& axis : axes) report_.varied.push_back(axis.parameter);
    try {
      ProgressLine progress(call_.console);
      solve_all(axes, progress.control());
    } catch (const Cancelled&) {
      if (!report_.rows.empty() && !call_.arguments.json) call_.console.out << to_table(report_);
      throw;
    }
    const ExitStatus status = exit_status();
    // One fault at every point is a fault of the model, and makes no table.
    const bool fails_alike =
        failures_.size() == 1 && std::ranges::none_of(report_.rows, &Row::has_measures);
    if (fails_alike && (axes.empty() || status == ExitStatus::Fault)) {
      complain(call_.console, report_.rows.front().failure);
      return status;
    }
    call_.console.out << (call_.arguments.json ? to_json(report_, std::exchange(call_.warnings, {}))
                                               : to_table(report_));
    call_.console.out.flush();
    for (const std::string& complaint : complaints_) complain(call_.console, complaint);
    if (call_.arguments.output) write_output(call_, *call_.arguments.output, to_csv(report_));
    return status;
  }

 private:
  void solve_all(const std::vector<Axis>& axes, const Control& control) {
    if (!axes.empty()) {
      sweep(
          model_, request_, axes, [&](const SweepPoint& point) { add(point); }, control);
      return;
    }
    try {
      add({request_.set, Outcome::Solved, {}, analyse(model_, request_, control)});
    } catch (const NotConverged& error) {
      add({request_.set, Outcome::NotConverged, error.what(), error.best()});
    }
  }

  void add(const SweepPoint& point) {
    constexpr std::size_t kMostComplaints = 20;
    report_.add(point, request_.times);
    for (const std::string& warning : point.analysis.warnings) warn(call_, warning);
    if (point.outcome == Outcome::Solved || failures_.size() == kMostComplaints) return;
    if (!failures_.insert(point.failure).second) return;
    std::string where;
    for (std::size_t i = point.set.size() - report_.varied.size(); i < point.set.size(); ++i) {
      where += fmt::format("{}{} = {}", where.empty() ? "" : ", ", point.set[i].name,
                           point.set[i].value);
    }
    complaints_.push_back(point.failure + (where.empty() ? "" : " (at " + where + ")"));
  }

  [[nodiscard]] ExitStatus exit_status() const {
    if (std::ranges::count(report_.rows, Outcome::Faulty, &Row::outcome) > 0)
      return ExitStatus::Fault;
    return failures_.empty() ? ExitStatus::Done : ExitStatus::Limit;
  }

  Call& call_;
  Request request_;
  Model model_;
  Report report_;
  std::set<std::string> failures_;
  std::vector<std::string> complaints_;
};

ExitStatus solve(Call& call) {
  return Tabulator(call).run({});
}

ExitStatus study(Call& call) {
  const std::vector<Axis> axes = axes_of(call.arguments);
  return Tabulator(call).run(axes);
}

}  // namespace

std::vector<Command> study_commands(Arguments& into) {
  const Flag output{"-o,--output", "FILE.csv", "Write the results as CSV too", &into.output};
  Command solving{"solve", "Compute the measures in steady state or at given times",
                  solving_flags(into), solve};
  solving.flags.push_back(output);
  Command studying{"study", "Solve for many values of the parameters", solving.flags, study};
  studying.flags.push_back({"--vary", "NAME=VALUES",
                            "FROM:TO[:STEP] or a list with commas; the last --vary changes fastest",
                            &into.vary, true});
  return {solving, studying};
}

}  // namespace sojourn::cli
