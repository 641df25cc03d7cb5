#include "solver/study/flows.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "solver/expression/names.h"

namespace sojourn {
namespace {

/// The line break ends a comment that the formula may have.
std::string bracketed(const Formula& formula) {
  return formula.empty() ? "1" : "(" + formula.text + "\n)";
}

/// The measure of a transition's utilisation, or "". `arcs` are those that end at it.
std::string utilisation_of(const Event& event, const std::vector<const Arc*>& arcs) {
  if (event.timing == Timing::Immediate || same_keyword(event.servers.text, "INF")) return {};
  std::map<std::string, std::string> needs;
  std::string enabled = "1";
  for (const Arc* arc : arcs) {
    const std::string place = spell_name(arc->from);
    if (arc->inhibitor) {
      enabled += fmt::format(" AND {} < {}", place, bracketed(arc->multiplicity));
    } else {
      std::string& sum = needs[place];
      sum += (sum.empty() ? "" : " + ") + bracketed(arc->multiplicity);
    }
  }
  if (needs.empty()) return {};
  const std::string servers = bracketed(event.servers);
  std::string busy = servers;
  for (const auto& [place, need] : needs) {
    enabled = fmt::format("{} >= {} AND {}", place, need, enabled);
    busy += fmt::format(", IF({1} > 0, FLOOR({0} / ({1})), {2})", place, need, servers);
  }
  enabled += fmt::format(" AND {} AND {} > 0", bracketed(event.guard), servers);
  if (event.timing == Timing::Exponential) enabled += " AND " + bracketed(event.value) + " > 0";
  return event.servers.empty()
             ? fmt::format("P{{{}}}", enabled)
             : fmt::format("E{{IF({}, MIN({}) / {}, 0)}}", enabled, busy, servers);
}

}  // namespace

std::vector<std::size_t> Flows::bottlenecks() const {
  double highest = 0;  // That some utilisation is sure to reach.
  for (const std::optional<Estimate>& each : utilisations) {
    if (each && each->status == Estimate::Status::Converged)
      highest = std::max(highest, each->value - each->error);
  }
  std::vector<std::size_t> found;
  for (std::size_t i = 0; i < utilisations.size() && highest > 0; ++i) {
    const std::optional<Estimate>& each = utilisations[i];
    if (!each || each->value + each->error < highest) continue;
    if (each->status != Estimate::Status::Converged) return {};
    found.push_back(i);
  }
  return found;
}

Flows find_flows(Model net, const Request& request, const Control& control) {
  net.measures.clear();
  const auto add = [&](const std::string& formula) {
    // A name that a model is most unlikely to have.
    net.measures.push_back({fmt::format("(flow {})", net.measures.size()), Formula(formula), {}});
  };
  for (const Place& place : net.places) add("E{" + spell_name(place.name) + "}");
  for (const Event& event : net.events) add("X{" + spell_name(event.name) + "}");
  std::map<std::string_view, std::vector<const Arc*>> arcs_into;
  for (const Arc& arc : net.arcs) arcs_into[arc.to].push_back(&arc);
  std::vector<bool> serves;
  for (const Event& event : net.events) {
    const std::string formula = utilisation_of(event, arcs_into[event.name]);
    serves.push_back(!formula.empty());
    if (serves.back()) add(formula);
  }

  Analysis analysis;
  try {
    analysis = analyse(net, request, control);
  } catch (const NotConverged& error) {
    analysis = error.best();
  }
  auto next = analysis.results.at(0).measures.begin();
  Flows flows;
  while (flows.tokens.size() < net.places.size()) flows.tokens.push_back((next++)->estimate);
  while (flows.throughputs.size() < net.events.size())
    flows.throughputs.push_back((next++)->estimate);
  for (const bool has_one : serves)
    flows.utilisations.push_back(has_one ? std::optional((next++)->estimate) : std::nullopt);
  return flows;
}

std::string brief_value(const Estimate& estimate) {
  if (estimate.status == Estimate::Status::NotConverged) return {};
  Estimate rounded = estimate;
  if (estimate.status == Estimate::Status::Converged && estimate.value != 0) {
    const double third_digit = std::pow(10, std::floor(std::log10(std::abs(estimate.value))) - 2);
    const double last_digit =
        std::abs(estimate.value) < 1e6 ? std::min(third_digit, 1.0) : third_digit;
    rounded.error = std::max(estimate.error, last_digit / 2);
  }
  return format_value(rounded, SolveOptions().floor);
}

}  // namespace sojourn
