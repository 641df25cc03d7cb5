#include "app/studio/results/flow_notes.h"

#include <algorithm>

#include "app/studio/page/document_page.h"
#include "app/studio/widgets/parts.h"
#include "editor/animation/net_overlay.h"
#include "solver/expression/names.h"

namespace sojourn {
namespace {

QString brief_text(const Estimate& estimate) {
  const std::string text = brief_value(estimate);
  return text.empty() ? "?" : to_qt(text);
}

}  // namespace

FlowNotes::FlowNotes(DocumentPage& page, NetOverlay& overlay)
    : ResultNotes(page, tr("Results on the net"), Qt::Vertical), overlay_(overlay) {}

bool FlowNotes::applies() const {
  return !model().chart;
}

ResultNotes::Search FlowNotes::search() {
  return [this](const Model& net, const Request& request, const Control& control) {
    return [this, flows = find_flows(net, request, control)] { flows_ = flows; };
  };
}

QString FlowNotes::draw(const Request& request) {
  std::map<ItemRef, QString> notes;
  for (std::size_t i = 0; i < flows_.tokens.size(); ++i) {
    notes[{ItemRef::Kind::Place, i}] = tr("mean %1").arg(brief_text(flows_.tokens[i]));
  }
  for (std::size_t i = 0; i < flows_.throughputs.size(); ++i) {
    notes[{ItemRef::Kind::Event, i}] = tr("flow %1").arg(brief_text(flows_.throughputs[i]));
  }
  Selection bottlenecks;
  for (const std::size_t i : flows_.bottlenecks()) bottlenecks.insert({ItemRef::Kind::Event, i});
  overlay_.show_results(notes, bottlenecks);
  return legend(request);
}

void FlowNotes::erase() {
  overlay_.show_results({}, {});
}

QString FlowNotes::legend(const Request& request) const {
  const bool is_steady = request.times.empty();
  QString text = tr("Mean tokens, and firings per unit of time, %1.")
                     .arg(is_steady ? tr("in steady state")
                                    : tr("at time %1").arg(number_text(request.times.front())));
  const auto missed = [](const Estimate& each) {
    return each.status == Estimate::Status::NotConverged;
  };
  if (std::ranges::any_of(flows_.tokens, missed) || std::ranges::any_of(flows_.throughputs, missed))
    text += tr(" A ? has not converged.");
  const std::vector<std::size_t> busiest = flows_.bottlenecks();
  if (busiest.empty()) return text;
  std::vector<std::string> names;
  names.reserve(busiest.size());
  for (const std::size_t i : busiest) names.push_back(model().events.at(i).name);
  return text + tr(" The bottleneck, in colour, is %1: it has the highest utilisation, the share "
                   "of time that its servers are busy, at %2.")
                    .arg(shortened(to_qt(list_names(names)), 120).remove('`'),
                         brief_text(flows_.utilisations[busiest.front()].value_or(Estimate())));
}

}  // namespace sojourn
