#include "app/cli/study/tabulation.h"

#include <fmt/core.h>

#include <algorithm>
#include <ostream>
#include <set>
#include <utility>

#include "app/cli/request.h"
#include "app/cli/study/journal.h"
#include "app/cli/study/report.h"
#include "app/cli/terminal.h"
#include "solver/study/codec.h"

namespace sojourn::cli {
namespace {

using Outcome = SweepPoint::Outcome;

/// A diagram and its timing are not in the model's own text.
std::string text_behind(const Call& call, const Model& model) {
  std::set<std::string> files;
  if (model.chart) {
    files.insert(call.arguments.model);
    for (const Statechart::Vertex& vertex : model.chart->vertices)
      files.insert(vertex.origin.where.file);
  }
  std::string text = call.arguments.machine + '\n' + write_model(model);
  for (const std::string& file : files) {
    std::error_code ignored;
    if (std::filesystem::is_regular_file(file, ignored)) text += read_file(file);
  }
  return text;
}

class Tabulation {
 public:
  Tabulation(Call& call, const StudyFlags& flags, const Question& question, SignedPlan signed_plan)
      : call_(call),
        flags_(flags),
        question_(question),
        plan_(std::move(signed_plan.plan)),
        digest_(std::move(signed_plan.digest)),
        results_(plan_.size()),
        frame_(plan_.model, plan_.request_at(0)) {
    for (const Axis& axis : plan_.axes) frame_.varied.push_back(axis.parameter);
    std::error_code ignored;
    const std::optional<std::string>& output = call.arguments.output;
    if (output && plan_.base.empty() && !std::filesystem::is_other(*output, ignored))
      journal_.emplace(*output, digest_);
  }

  ExitStatus run(Ranks& ranks) {
    resume();
    try {
      solve(ranks);
    } catch (const Cancelled&) {
      const Report report = gather();
      if (report.rows.empty()) throw;
      if (!call_.arguments.json) call_.console.out << table_of(report);
      if (journal_)
        warn(call_, fmt::format("the finished rows are in {}; the same command goes on from there",
                                journal_->file()));
      throw;
    }
    const Report report = gather();
    // One fault at every point is a fault of the model, and makes no table.
    if (status_ == ExitStatus::Fault && failures_.size() == 1 &&
        std::ranges::none_of(report.rows, &Row::has_measures)) {
      if (journal_) journal_->remove();
      complain(call_.console, report.rows.front().failure);
      return status_;
    }
    print(report);
    write(report);
    return status_;
  }

 private:
  [[nodiscard]] bool is_sensitivity() const { return !plan_.base.empty(); }

  void resume() {
    if (!journal_) return;
    const std::string aside =
        journal_->resume(plan_.size(), [&](std::size_t index, SweepPoint point) {
          results_[index] = std::make_shared<SweepPoint>(std::move(point));
        });
    if (!aside.empty())
      warn(call_, fmt::format("{} was of another study, and is now {}", journal_->file(), aside));
    const auto done =
        std::ranges::count_if(results_, [](const auto& point) { return point != nullptr; });
    if (done > 0)
      complain(call_.console, fmt::format("sojourn: resuming with {} of {} points from {}", done,
                                          plan_.size(), journal_->file()));
  }

  void solve(Ranks& ranks) {
    Batch batch{plan_.model, plan_.economical_order(),
                [this](std::size_t index) { return plan_.request_at(index); },
                plan_.request.solve.threads};
    std::erase_if(batch.order, [&](std::size_t index) { return results_[index] != nullptr; });
    if (ranks.has_followers()) {
      ranks.announce(digest_);
      batch.remote = &ranks;
      batch.threads = std::max(batch.threads, 1U);
    }
    ProgressLine progress(call_.console);
    const auto take = [&](std::size_t index, SweepPoint point) {
      if (journal_) {
        Report one = frame_;
        one.add(point, plan_.request.times);
        journal_->add(index, point, to_csv(one));
      }
      results_[index] = std::make_shared<SweepPoint>(std::move(point));
    };
    solve_batch(batch, take, progress.control());
  }

  Report gather() {
    Report report = frame_;
    for (std::size_t index = 0; index < results_.size(); ++index) {
      if (!results_[index]) continue;
      const SweepPoint& point = *results_[index];
      report.add(point, plan_.request.times);
      for (const std::string& warning : point.analysis.warnings) warn(call_, warning);
      if (point.outcome != Outcome::Solved) note_failure(point, is_sensitivity() && index > 0);
    }
    return report;
  }

  void note_failure(const SweepPoint& point, bool is_probe) {
    constexpr std::size_t kMostComplaints = 20;
    const auto varied = static_cast<std::ptrdiff_t>(is_probe ? 1 : plan_.axes.size());
    const std::string where = describe({point.set.end() - varied, point.set.end()});
    const std::string complaint = point.failure + (where.empty() ? "" : " (at " + where + ")");
    // It was not the user who moved the parameter to where the model makes no sense.
    if (is_probe && point.outcome == Outcome::Faulty && plan_.study.variations.empty())
      return warn(call_, complaint);
    if (status_ != ExitStatus::Fault)
      status_ = point.outcome == Outcome::Faulty ? ExitStatus::Fault : ExitStatus::Limit;
    if (failures_.size() < kMostComplaints && failures_.insert(point.failure).second)
      complaints_.push_back(complaint);
  }

  [[nodiscard]] std::string table_of(const Report& report) const {
    if (is_sensitivity()) return sensitivity_table(plan_, results_);
    return plan_.study.reads_state() ? to_table(figures_of(plan_, results_).front(), report.floor)
                                     : to_table(report);
  }

  void print(const Report& report) {
    std::ostream& out = call_.console.out;
    if (!call_.arguments.json) {
      out << table_of(report);
    } else if (is_sensitivity()) {
      out << to_json(report, std::exchange(call_.warnings, {}), plan_, results_);
    } else {
      out << to_json(report, std::exchange(call_.warnings, {}));
    }
    out.flush();
    for (const std::string& complaint : complaints_) complain(call_.console, complaint);
  }

  void write(const Report& report) {
    if (const std::optional<std::string>& output = call_.arguments.output) {
      const bool is_by_figure = is_sensitivity() || plan_.study.reads_state();
      write_output(call_, *output,
                   is_by_figure ? to_csv(figures_of(plan_, results_)) : to_csv(report));
    }
    if (journal_) journal_->remove();
    if (flags_.plot) write_plot(call_, flags_, question_, figures_of(plan_, results_));
  }

  Call& call_;
  const StudyFlags& flags_;
  const Question& question_;
  Plan plan_;
  std::string digest_;
  PlanResults results_;
  Report frame_;  ///< Without rows.
  std::optional<Journal> journal_;
  ExitStatus status_ = ExitStatus::Done;
  std::set<std::string> failures_;
  std::vector<std::string> complaints_;
};

}  // namespace

ExitStatus run_solve(Call& call) {
  const Request request = request_of(call.arguments);
  const LoadedModel loaded = load(call.arguments);
  warn(call, loaded.problems);
  check_csv_output(call);
  SweepPoint point{request.set, Outcome::Solved, {}, {}};
  try {
    ProgressLine progress(call.console);
    point.analysis = analyse(loaded.model, request, progress.control());
  } catch (const NotConverged& error) {
    point = {request.set, Outcome::NotConverged, error.what(), error.best()};
  }
  Report report(loaded.model, request);
  report.add(point, request.times);
  for (const std::string& warning : point.analysis.warnings) warn(call, warning);
  call.console.out << (call.arguments.json ? to_json(report, std::exchange(call.warnings, {}))
                                           : to_table(report));
  call.console.out.flush();
  complain(call.console, point.failure);
  if (call.arguments.output) write_output(call, *call.arguments.output, to_csv(report));
  return point.outcome == Outcome::Solved ? ExitStatus::Done : ExitStatus::Limit;
}

SignedPlan plan_for(const Call& call, const Question& question, const Control& control) {
  SignedPlan made;
  try {
    made.plan =
        plan_study(question.model, question.study, question.request, question.options, control);
  } catch (const ModelError& error) {
    blame_flags(error, question);
  }
  const Plan& plan = made.plan;
  std::string text = SOJOURN_VERSION + text_behind(call, plan.model) + encode(plan.request);
  for (const Axis& axis : plan.axes) {
    text += '\n' + axis.parameter;
    for (const double value : axis.values) text += fmt::format(" {}", value);
  }
  for (std::size_t index = plan.grid_size(); index < plan.size(); ++index)
    text += encode(plan.request_at(index));
  made.digest = digest_of(text);
  return made;
}

ExitStatus run_points(Call& call, const StudyFlags& flags, const Question& question, Ranks& ranks) {
  SignedPlan plan = plan_for(call, question, ProgressLine(call.console).control());
  return Tabulation(call, flags, question, std::move(plan)).run(ranks);
}

}  // namespace sojourn::cli
