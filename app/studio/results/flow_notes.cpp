#include "app/studio/results/flow_notes.h"

#include <algorithm>
#include <set>

#include "app/studio/page/document_page.h"
#include "app/studio/widgets/parts.h"
#include "editor/animation/net_overlay.h"
#include "editor/theme/text.h"
#include "solver/expression/names.h"

namespace sojourn {
namespace {

QString brief_text(const Estimate& estimate) {
  const std::string text = brief_value(estimate);
  return text.empty() ? "?" : to_qt(text);
}

/// Such as "Serve, with a utilisation of 0.8"; "" if none is known to have the highest.
QString name_busiest(const Model& net, const Flows& flows) {
  const std::vector<std::size_t> busiest = flows.bottlenecks();
  if (busiest.empty()) return {};
  std::vector<std::string> names;
  names.reserve(busiest.size());
  for (const std::size_t i : busiest) names.push_back(net.events.at(i).name);
  return QObject::tr("%1, with a utilisation of %2")
      .arg(shortened(to_qt(list_names(names)), 120).remove('`'),
           brief_text(flows.utilisations[busiest.front()].value_or(Estimate())));
}

/// Leaves out the transitions that take only from places which start with tokens. Such a
/// transition is often a source, which is busy whenever there is room; the net cannot tell.
Flows without_sources(const Model& net, Flows flows) {
  std::set<std::string> empty;
  for (const Place& place : net.places) {
    if (place.tokens.empty() || place.tokens == Formula("0")) empty.insert(place.name);
  }
  std::set<std::string> servers;
  for (const Arc& arc : net.arcs) {
    if (!arc.inhibitor && empty.contains(arc.from)) servers.insert(arc.to);
  }
  for (std::size_t i = 0; i < flows.utilisations.size(); ++i) {
    if (!servers.contains(net.events.at(i).name)) flows.utilisations[i].reset();
  }
  return flows;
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
  const QString busiest = name_busiest(model(), flows_);
  if (busiest.isEmpty()) return text;
  const Flows others = without_sources(model(), flows_);
  const QString next = name_busiest(model(), others);
  if (next.isEmpty() || others.utilisations[flows_.bottlenecks().front()])
    return text + tr(" The bottleneck, in colour, is %1.").arg(busiest);
  return text + tr(" In colour: %1. If that stands for arrivals, the bottleneck is %2.")
                    .arg(busiest, next);
}

}  // namespace sojourn
