#include "app/studio/results/result_notes.h"

#include <QBoxLayout>
#include <QCheckBox>
#include <QLabel>
#include <algorithm>

#include "app/studio/inputs/inputs_panel.h"
#include "app/studio/page/document_page.h"
#include "app/studio/results/failure_text.h"
#include "app/studio/results/results_panel.h"
#include "app/studio/widgets/parts.h"
#include "solver/statespace/deadline.h"

namespace sojourn {

ResultNotes::ResultNotes(DocumentPage& page, const QString& title, Qt::Orientation orientation)
    : page_(page), is_wanted_(new QCheckBox(title)), legend_(plain_label({}, LabelRole::Muted)) {
  is_wanted_->setAccessibleName(title);
  is_wanted_->setChecked(true);
  legend_->setAccessibleName(tr("Legend"));
  legend_->setWordWrap(true);
  legend_->setMinimumWidth(1);
  const bool is_row = orientation == Qt::Horizontal;
  auto* box = new QBoxLayout(is_row ? QBoxLayout::LeftToRight : QBoxLayout::TopToBottom, this);
  box->setContentsMargins(10, 6, 10, 6);
  box->setSpacing(is_row ? 14 : 2);
  box->addWidget(is_wanted_);
  box->addWidget(legend_, is_row ? 1 : 0);

  connect(&page.results(), &ResultsPanel::solved, this, &ResultNotes::follow);
  connect(&page.results(), &ResultsPanel::results_forgotten, this, &ResultNotes::forget);
  connect(&page.inputs(), &InputsPanel::changed, this, &ResultNotes::forget);
  connect(&page.document(), &Document::locked_changed, this, &ResultNotes::refresh);
  connect(is_wanted_, &QCheckBox::toggled, this, &ResultNotes::compute);
  connect(&job_, &Job::failed, this, [this](const Failure& failure) {
    legend_->setText(tr("Not shown: %1").arg(failure_text(failure)));
  });
}

const Model& ResultNotes::model() const {
  return page_.document().model();
}

void ResultNotes::follow(const Request& request, double seconds) {
  constexpr double kLeastSeconds = 3;
  constexpr double kTolerance = 1e-4;  // For three digits.
  if (!applies()) return;
  request_ = request;
  request_->solve.time_limit = std::max(kLeastSeconds, 3 * seconds);
  if (request.solve.engine != "sim")
    request_->solve.tolerance = std::max(kTolerance, request.solve.tolerance.value_or(0));
  has_figures_ = false;
  compute();
}

void ResultNotes::compute() {
  job_.cancel();
  legend_->setText(tr("Computing…"));
  refresh();
  if (!request_ || has_figures_ || !is_wanted_->isChecked() || !applies()) return;
  job_.start([this, find = search(), snapshot = page_.document().snapshot(),
              request = *request_](const Job::Context& context) {
    // The engines' limit leaves out exploring, and is only foreseen.
    const Deadline deadline(2 * request.solve.time_limit);
    const Control control{[&] { return context.control.cancelled() || deadline.has_passed(); }, {}};
    try {
      context.post([this, keep = find(*snapshot, request, control)] {
        keep();
        has_figures_ = true;
        refresh();
      });
    } catch (const Cancelled&) {
      throw LimitError("they would take much longer than the solution did.");
    }
  });
}

void ResultNotes::forget() {
  job_.cancel();
  request_.reset();
  has_figures_ = false;
  refresh();
}

void ResultNotes::refresh() {
  const bool is_offered = request_ && !page_.document().is_locked();
  setVisible(is_offered);
  legend_->setVisible(is_wanted_->isChecked());
  if (request_ && is_offered && has_figures_ && is_wanted_->isChecked()) {
    legend_->setText(draw(*request_));
  } else {
    erase();
  }
}

}  // namespace sojourn
