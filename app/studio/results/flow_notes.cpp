#include "app/studio/results/flow_notes.h"

#include <QBoxLayout>
#include <QCheckBox>
#include <QLabel>
#include <algorithm>

#include "app/studio/inputs/inputs_panel.h"
#include "app/studio/page/document_page.h"
#include "app/studio/results/failure_text.h"
#include "app/studio/results/results_panel.h"
#include "app/studio/widgets/parts.h"
#include "editor/animation/net_overlay.h"
#include "solver/expression/names.h"
#include "solver/statespace/deadline.h"

namespace sojourn {
namespace {

QString brief_text(const Estimate& estimate) {
  const std::string text = brief_value(estimate);
  return text.empty() ? "?" : to_qt(text);
}

}  // namespace

FlowNotes::FlowNotes(DocumentPage& page, NetOverlay& overlay)
    : page_(page),
      overlay_(overlay),
      is_wanted_(new QCheckBox(tr("Results on the net"))),
      legend_(plain_label({}, LabelRole::Muted)) {
  is_wanted_->setAccessibleName(is_wanted_->text());
  is_wanted_->setChecked(true);
  legend_->setAccessibleName(tr("Legend"));
  legend_->setWordWrap(true);
  legend_->setMinimumWidth(1);
  auto* column = new QVBoxLayout(this);
  column->setContentsMargins(10, 6, 10, 6);
  column->setSpacing(2);
  column->addWidget(is_wanted_);
  column->addWidget(legend_);

  connect(&page.results(), &ResultsPanel::solved, this,
          [this](const Request& request, double seconds) {
            constexpr double kLeastSeconds = 3;
            constexpr double kTolerance = 1e-4;  // For three digits.
            if (page_.document().model().chart) return;
            request_ = request;
            request_->solve.time_limit = std::max(kLeastSeconds, 3 * seconds);
            if (request.solve.engine != "sim")
              request_->solve.tolerance = std::max(kTolerance, request.solve.tolerance.value_or(0));
            compute();
          });
  connect(&page.results(), &ResultsPanel::results_forgotten, this, &FlowNotes::forget);
  connect(&page.inputs(), &InputsPanel::changed, this, &FlowNotes::forget);
  connect(&page.document(), &Document::locked_changed, this, &FlowNotes::refresh);
  connect(is_wanted_, &QCheckBox::toggled, this, &FlowNotes::compute);
  connect(&job_, &Job::failed, this, [this](const Failure& failure) {
    legend_->setText(tr("Not shown: %1").arg(failure_text(failure)));
  });
}

void FlowNotes::compute() {
  job_.cancel();
  legend_->setText(tr("Computing…"));
  refresh();
  if (!request_ || flows_ || !is_wanted_->isChecked()) return;
  job_.start([this, model = page_.document().snapshot(),
              request = *request_](const Job::Context& context) {
    // The engines' limit leaves out exploring, and is only foreseen.
    const Deadline deadline(2 * request.solve.time_limit);
    const Control control{[&] { return context.control.cancelled() || deadline.has_passed(); }, {}};
    try {
      context.post([this, flows = find_flows(*model, request, control)] {
        flows_ = flows;
        refresh();
      });
    } catch (const Cancelled&) {
      throw LimitError("they would take much longer than the solution did.");
    }
  });
}

void FlowNotes::forget() {
  job_.cancel();
  request_.reset();
  flows_.reset();
  refresh();
}

void FlowNotes::refresh() {
  const bool applies = request_ && !page_.document().is_locked();
  setVisible(applies);
  legend_->setVisible(is_wanted_->isChecked());
  std::map<ItemRef, QString> notes;
  Selection bottlenecks;
  if (applies && flows_ && is_wanted_->isChecked()) {
    for (std::size_t i = 0; i < flows_->tokens.size(); ++i) {
      notes[{ItemRef::Kind::Place, i}] = tr("mean %1").arg(brief_text(flows_->tokens[i]));
    }
    for (std::size_t i = 0; i < flows_->throughputs.size(); ++i) {
      notes[{ItemRef::Kind::Event, i}] = tr("flow %1").arg(brief_text(flows_->throughputs[i]));
    }
    for (const std::size_t i : flows_->bottlenecks()) bottlenecks.insert({ItemRef::Kind::Event, i});
    legend_->setText(legend(*flows_));
  }
  overlay_.show_results(notes, bottlenecks);
}

QString FlowNotes::legend(const Flows& flows) const {
  const bool is_steady = !request_ || request_->times.empty();
  QString text = tr("Mean tokens, and firings per unit of time, %1.")
                     .arg(is_steady ? tr("in steady state")
                                    : tr("at time %1").arg(number_text(request_->times.front())));
  const auto missed = [](const Estimate& each) {
    return each.status == Estimate::Status::NotConverged;
  };
  if (std::ranges::any_of(flows.tokens, missed) || std::ranges::any_of(flows.throughputs, missed))
    text += tr(" A ? has not converged.");
  const std::vector<std::size_t> busiest = flows.bottlenecks();
  if (busiest.empty()) return text;
  std::vector<std::string> names;
  names.reserve(busiest.size());
  for (const std::size_t i : busiest) names.push_back(page_.document().model().events.at(i).name);
  return text + tr(" The bottleneck, in colour, is %1: it has the highest utilisation, the share "
                   "of time that its servers are busy, at %2.")
                    .arg(shortened(to_qt(list_names(names)), 120).remove('`'),
                         brief_text(flows.utilisations[busiest.front()].value_or(Estimate())));
}

}  // namespace sojourn
