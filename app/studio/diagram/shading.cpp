#include "app/studio/diagram/shading.h"

#include <algorithm>

#include "app/studio/page/document_page.h"
#include "app/studio/widgets/parts.h"
#include "editor/animation/chart_overlay.h"
#include "editor/theme/text.h"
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
    : ResultNotes(page, tr("Results on the diagram"), Qt::Horizontal), overlay_(overlay) {}

bool Shading::applies() const {
  return model().chart.has_value();
}

ResultNotes::Search Shading::search() {
  return [this](const Model& diagram, const Request& request, const Control& control) {
    return [this, figures = solve_occupancies(diagram, request, control)] { figures_ = figures; };
  };
}

QString Shading::draw(const Request& request) {
  double most = 1;
  for (const auto& figure : figures_) most = std::max(most, figure.second.value);
  std::map<int, ChartOverlay::Shade> shades;
  bool has_missed = false;
  for (const auto& [vertex, estimate] : figures_) {
    const QString text = to_qt(brief_value(estimate));
    has_missed = has_missed || text.isEmpty();
    shades[vertex] = text.isEmpty()
                         ? ChartOverlay::Shade{0, "?"}
                         : ChartOverlay::Shade{std::max(0.0, estimate.value / most), text};
  }
  overlay_.show_shades(std::move(shades));

  const bool is_activity = draws_activity(model());
  const QString when = !request.times.empty()
                           ? tr("at time %1").arg(number_text(request.times.front()))
                           : (is_activity ? tr("on average over time") : tr("in steady state"));
  return (is_activity ? tr("Tokens at work in each action, %1.")
                      : tr("The probability of each state, %1."))
             .arg(when) +
         (has_missed ? tr(" A ? has not converged.") : QString());
}

void Shading::erase() {
  overlay_.show_shades({});
}

}  // namespace sojourn
