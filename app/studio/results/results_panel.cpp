#include "app/studio/results/results_panel.h"

#include <QBoxLayout>
#include <QLabel>
#include <QLocale>
#include <QPushButton>
#include <set>

#include "app/studio/inputs/inputs_panel.h"
#include "app/studio/results/agreement.h"
#include "app/studio/results/results_table.h"
#include "app/studio/widgets/banner.h"
#include "app/studio/widgets/job_bar.h"
#include "app/studio/widgets/parts.h"
#include "editor/theme/text.h"
#include "solver/statespace/deadline.h"

namespace sojourn {
namespace {

/// A check is meant to be waited for; a rare event would otherwise keep it running for minutes.
constexpr double kCheckSeconds = 20;

QString provenance_of(const Result& result) {
  QStringList facts{result.time ? QObject::tr("At time %1").arg(number_text(*result.time))
                                : QObject::tr("Steady state"),
                    engine_title(result.engine)};
  if (result.states) {
    const auto states = static_cast<qulonglong>(*result.states);
    facts << (states == 1
                  ? QObject::tr("1 state")
                  : QObject::tr("%1 states").arg(QLocale(QLocale::English).toString(states)));
  }
  if (!result.method.empty()) facts << to_qt(result.method);
  return facts.join(" · ") + "\n" + to_qt(result.reason);
}

std::vector<Diagnostic> warnings_of(const Analysis& analysis) {
  std::vector<Diagnostic> warnings;
  warnings.reserve(analysis.warnings.size());
  for (const std::string& text : analysis.warnings)
    warnings.push_back({{}, text, Severity::Warning});
  return warnings;
}

std::set<Agreement> agreements_of(const Result& solved, const Result& simulated) {
  std::set<Agreement> found;
  for (std::size_t i = 0; i < solved.measures.size(); ++i) {
    found.insert(compare_estimates(solved.measures[i].estimate, simulated.measures.at(i).estimate));
  }
  return found;
}

}  // namespace

ResultsPanel::ResultsPanel(const Document& document, const InputsPanel& inputs, QWidget* parent)
    : QWidget(parent),
      document_(document),
      inputs_(inputs),
      table_(new ResultsTable),
      banner_(new Banner(tr("Results message"))),
      provenance_(plain_label({}, LabelRole::Muted)) {
  provenance_->setAccessibleName(tr("Engine used"));
  provenance_->setWordWrap(true);
  provenance_->setMinimumWidth(1);
  QPushButton* check = make_button(tr("Check by simulation"), "simulate");
  QPushButton* run = make_button(tr("Solve"), "solve", Emphasis::Primary);
  auto* heading = new QHBoxLayout;
  heading->addWidget(plain_label(tr("Results"), LabelRole::Heading), 1);
  heading->addWidget(check);
  heading->addWidget(run);
  auto* column = new QVBoxLayout(this);
  column->setContentsMargins({});
  column->addLayout(heading);
  column->addWidget(table_);
  column->addWidget(new JobBar(job_));
  column->addWidget(banner_);
  column->addWidget(provenance_);

  connect(run, &QPushButton::clicked, this, &ResultsPanel::solve);
  connect(check, &QPushButton::clicked, this, &ResultsPanel::check_by_simulation);
  connect(&job_, &Job::failed, this, &ResultsPanel::show_failure);
  connect(&job_, &Job::cancelled, this, [this] {
    if (!stale_ || !solved_) banner_->show_message(Tone::Info, tr("Cancelled."));
  });
  connect(&inputs, &InputsPanel::changed, this, [this] {
    stale_ = true;
    refresh();
  });
  refresh();
}

void ResultsPanel::solve() {
  const std::optional<Request> request = read_request();
  if (!request) return;
  forget_results();
  job_.start([this, model = document_.snapshot(), request](const Job::Context& context) {
    solve_for(*model, *request, context);
  });
}

void ResultsPanel::check_by_simulation() {
  std::optional<Request> numerical = read_request();
  if (!numerical) return;
  Request simulation = *numerical;
  if (numerical->solve.engine == "sim") {
    numerical->solve = {};
  } else {
    simulation.solve = {};
    simulation.solve.engine = "sim";
  }
  simulation.solve.time_limit = kCheckSeconds;
  if (stale_ || !solved_ || solved_->analysis.results.at(0).engine == "sim") forget_results();
  simulated_.reset();
  refresh();

  job_.start([this, model = document_.snapshot(), numerical, simulation,
              at_hand = solved_.has_value()](const Job::Context& context) {
    if (!at_hand) solve_for(*model, *numerical, context);
    context.post([this, attempt = attempt_analysis(*model, simulation, context.control)] {
      simulated_ = attempt;
      refresh();
    });
  });
}

void ResultsPanel::solve_for(const Model& model, const Request& request,
                             const Job::Context& context) {
  const Deadline watch;
  Attempt attempt = attempt_analysis(model, request, context.control);
  context.post([this, request, attempt = std::move(attempt), seconds = watch.elapsed()] {
    solved_ = attempt;
    refresh();
    Q_EMIT problems_found(warnings_of(attempt.analysis));
    if (!stale_) Q_EMIT solved(request, seconds);
  });
}

std::optional<Request> ResultsPanel::read_request() {
  try {
    return inputs_.request();
  } catch (const UsageError& error) {
    job_.cancel();
    forget_results();
    show_failure(Failure::from(error));
    return std::nullopt;
  }
}

void ResultsPanel::forget_results() {
  solved_.reset();
  simulated_.reset();
  stale_ = false;
  refresh();
  Q_EMIT problems_found({});
  Q_EMIT results_forgotten();
}

void ResultsPanel::refresh() {
  banner_->clear();
  provenance_->setVisible(solved_.has_value());
  if (!solved_) {
    table_->show_measures(document_.model().measures);
    if (document_.model().measures.empty()) {
      banner_->show_message(Tone::Info, tr("To get a result here, press + beside Measures."));
    }
    return;
  }
  const Result& result = solved_->analysis.results.at(0);
  table_->show_result(
      result, simulated_ ? std::optional(simulated_->analysis.results.at(0)) : std::nullopt);
  provenance_->setText(provenance_of(result));
  if (stale_) {
    table_->mark_stale();
    banner_->show_message(Tone::Warning, tr("Out of date: the inputs have changed. Solve again."));
  } else if (!solved_->shortfall.empty()) {
    banner_->show_message(Tone::Warning, tr("Not converged: %1").arg(to_qt(solved_->shortfall)));
  } else {
    show_verdict();
  }
}

void ResultsPanel::show_verdict() {
  if (!solved_ || !simulated_) return;
  const std::set<Agreement> found =
      agreements_of(solved_->analysis.results.at(0), simulated_->analysis.results.at(0));
  if (found.contains(Agreement::Disagrees)) {
    banner_->show_message(Tone::Error, tr("The simulation differs. Its 99% interval misses a right "
                                          "value once in a hundred times."));
  } else if (found.contains(Agreement::Inconclusive)) {
    banner_->show_message(Tone::Info, tr("The simulation finds no conflict, but is too rough to "
                                         "confirm every measure."));
  } else if (!found.empty()) {
    banner_->show_message(Tone::Good, tr("The simulation agrees, within its 99% intervals."));
  }
}

void ResultsPanel::show_failure(const Failure& failure) {
  const QString cause =
      failure.diagnostics.empty() ? failure.message : to_qt(failure.diagnostics.front().message);
  banner_->show_message(Tone::Error,
                        (solved_ ? tr("Not simulated: %1") : tr("Not solved: %1")).arg(cause));
  if (!failure.diagnostics.empty()) Q_EMIT problems_found(failure.diagnostics);
}

}  // namespace sojourn
