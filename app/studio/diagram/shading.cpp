#include "app/studio/diagram/shading.h"

#include <QBoxLayout>
#include <QCheckBox>
#include <QLabel>
#include <algorithm>

#include "app/studio/inputs/inputs_panel.h"
#include "app/studio/page/document_page.h"
#include "app/studio/results/failure_text.h"
#include "app/studio/results/results_panel.h"
#include "app/studio/widgets/parts.h"
#include "editor/animation/chart_overlay.h"
#include "solver/statespace/chart/defaults.h"
#include "solver/statespace/chart/elements.h"
#include "solver/statespace/chart/flow.h"
#include "solver/study/flows.h"

namespace sojourn {
namespace {

bool draws_activity(const Model& model) {
  return model.chart && model.chart->kind == Statechart::Kind::Activity;
}

/// A single run of an activity is over in steady state. Repeating it gives each action's share.
void repeat_single_run(Model& model) {
  const Statechart named = chart::with_names(model.chart.value());
  const int start = chart::workload_node(model, named);
  if (start == Statechart::kNone || !chart::runs_once(model, named)) return;
  model.bindings.push_back(
      {named.vertices[start].name, Binding::Kind::Population, Formula("1"), {}, {}});
}

std::map<int, Estimate> solve_occupancies(Model model, const Request& request,
                                          const Control& control) {
  if (draws_activity(model) && request.times.empty()) repeat_single_run(model);
  const std::vector<Formula> formulas = chart::occupancies(model);
  const std::size_t own = model.balances.empty() ? 0 : model.measures.size();
  model.measures.resize(own);
  std::vector<int> vertices;
  for (int i = 0; i < std::ssize(formulas); ++i) {
    const bool is_action = model.chart.value().vertices[i].kind == Statechart::Vertex::Kind::State;
    if (formulas[i].empty() || (draws_activity(model) && !is_action)) continue;
    model.measures.push_back({"(shade " + std::to_string(i) + ")", formulas[i], {}});
    vertices.push_back(i);
  }
  Analysis analysis;
  try {
    analysis = analyse(model, request, control);
  } catch (const NotConverged& error) {
    analysis = error.best();
  }
  std::map<int, Estimate> figures;
  for (std::size_t i = 0; i < vertices.size(); ++i)
    figures[vertices[i]] = analysis.results.at(0).measures.at(own + i).estimate;
  return figures;
}

}  // namespace

Shading::Shading(DocumentPage& page, ChartOverlay& overlay)
    : page_(page),
      overlay_(overlay),
      is_wanted_(new QCheckBox(tr("Results on the diagram"))),
      legend_(plain_label({}, LabelRole::Muted)) {
  is_wanted_->setAccessibleName(is_wanted_->text());
  is_wanted_->setChecked(true);
  legend_->setAccessibleName(tr("Legend"));
  legend_->setWordWrap(true);
  legend_->setMinimumWidth(1);
  auto* row = new QHBoxLayout(this);
  row->setContentsMargins(10, 6, 10, 6);
  row->setSpacing(14);
  row->addWidget(is_wanted_);
  row->addWidget(legend_, 1);

  connect(&page.results(), &ResultsPanel::solved, this,
          [this](const Request& request, double seconds) {
            constexpr double kLeastSeconds = 3;
            constexpr double kTolerance = 1e-4;  // For three digits.
            request_ = request;
            request_->solve.time_limit = std::max(kLeastSeconds, 3 * seconds);
            if (request.solve.engine != "sim")
              request_->solve.tolerance = std::max(kTolerance, request.solve.tolerance.value_or(0));
            compute();
          });
  connect(&page.results(), &ResultsPanel::results_forgotten, this, &Shading::forget);
  connect(&page.inputs(), &InputsPanel::changed, this, &Shading::forget);
  connect(&page.document(), &Document::locked_changed, this, &Shading::refresh);
  connect(is_wanted_, &QCheckBox::toggled, this, &Shading::compute);
  connect(&job_, &Job::failed, this, [this](const Failure& failure) {
    legend_->setText(tr("Not shown: %1").arg(failure_text(failure)));
  });
}

void Shading::compute() {
  job_.cancel();
  legend_->setText(tr("Computing…"));
  refresh();
  if (!request_ || figures_ || !is_wanted_->isChecked() || !page_.document().model().chart) return;
  job_.start([this, model = page_.document().snapshot(),
              request = *request_](const Job::Context& context) {
    context.post([this, figures = solve_occupancies(*model, request, context.control)] {
      figures_ = figures;
      refresh();
    });
  });
}

void Shading::forget() {
  job_.cancel();
  request_.reset();
  figures_.reset();
  refresh();
}

void Shading::refresh() {
  setVisible(request_ && !page_.document().is_locked());
  std::map<int, ChartOverlay::Shade> shades;
  if (!is_wanted_->isChecked()) legend_->clear();
  if (request_ && figures_ && is_wanted_->isChecked()) {
    double most = 1;
    for (const auto& figure : *figures_) most = std::max(most, figure.second.value);
    bool has_missed = false;
    for (const auto& [vertex, estimate] : *figures_) {
      const QString text = to_qt(brief_value(estimate));
      has_missed = has_missed || text.isEmpty();
      shades[vertex] = text.isEmpty()
                           ? ChartOverlay::Shade{0, "?"}
                           : ChartOverlay::Shade{std::max(0.0, estimate.value / most), text};
    }
    const bool is_activity = draws_activity(page_.document().model());
    const QString when = !request_->times.empty()
                             ? tr("at time %1").arg(number_text(request_->times.front()))
                             : (is_activity ? tr("on average over time") : tr("in steady state"));
    legend_->setText((is_activity ? tr("Tokens at work in each action, %1.")
                                  : tr("The probability of each state, %1."))
                         .arg(when) +
                     (has_missed ? tr(" A ? has not converged.") : QString()));
  }
  overlay_.show_shades(std::move(shades));
}

}  // namespace sojourn
