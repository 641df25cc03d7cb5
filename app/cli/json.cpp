#include "app/cli/json.h"

#include <cmath>
#include <nlohmann/json.hpp>

namespace sojourn::cli {
namespace {

using Json = nlohmann::ordered_json;

std::string text_of(const Json& document) {
  return document.dump(2, ' ', false, Json::error_handler_t::replace) + '\n';
}

/// A value that the user gave: 10 stays 10, and does not become 10.0.
Json given(double value) {
  constexpr double kLargestExact = 0x1p53;
  const bool is_whole = std::abs(value) <= kLargestExact && value == std::floor(value);
  return is_whole ? Json(static_cast<std::int64_t>(value)) : Json(value);
}

Json text_or_null(const std::string& text) {
  return text.empty() ? Json() : Json(text);
}

Json json_of(const Estimate& estimate) {
  Json object;
  object["value"] = estimate.has_value() ? Json(estimate.value) : Json();
  object["error"] = estimate.has_value() ? Json(estimate.error) : Json();
  object["status"] = status_name(estimate.status);
  return object;
}

Json json_of(const Row& row) {
  const Result& result = row.result;
  Json object;
  object["set"] = Json::object();
  for (const Setting& setting : result.set) object["set"][setting.name] = given(setting.value);
  object["time"] = result.time ? given(*result.time) : Json();
  object["engine"] = text_or_null(result.engine);
  object["method"] = text_or_null(result.method);
  object["reason"] = text_or_null(result.reason);
  object["states"] = result.states ? Json(*result.states) : Json();
  object["status"] = outcome_name(row.outcome);
  object["failure"] = text_or_null(row.failure);
  object["measures"] = Json::object();
  for (const auto& [name, estimate] : result.measures) object["measures"][name] = json_of(estimate);
  return object;
}

Json json_of(const Diagnostic& problem) {
  Json object;
  object["severity"] = problem.severity == Severity::Error ? "error" : "warning";
  object["file"] = text_or_null(problem.where.file);
  object["line"] = problem.where.line > 0 ? Json(problem.where.line) : Json();
  object["column"] = problem.where.column > 0 ? Json(problem.where.column) : Json();
  object["message"] = problem.message;
  return object;
}

template <typename Node>
Json json_of(const std::vector<Invariant>& invariants, const std::vector<Node>& nodes) {
  Json list = Json::array();
  for (const Invariant& invariant : invariants) {
    Json object;
    object["members"] = Json::array();
    for (const auto& [index, weight] : invariant.members)
      object["members"].push_back({{"name", nodes[index].name}, {"weight", weight}});
    if constexpr (std::is_same_v<Node, Place>) object["tokens"] = invariant.tokens;
    list.push_back(std::move(object));
  }
  return list;
}

Json names_of(const std::vector<EventId>& events, const System& net) {
  Json list = Json::array();
  for (const EventId event : events) list.push_back(net.events()[event].name);
  return list;
}

Json json_of(const Path& deadlock, const System& net) {
  Json marking = Json::array();
  for (std::size_t place = 0; place < net.slot_names().size(); ++place) {
    if (const std::int32_t tokens = deadlock.states.back()[place]; tokens != 0)
      marking.push_back({{"place", net.slot_names()[place]}, {"tokens", tokens}});
  }
  return {{"marking", std::move(marking)}, {"path", names_of(deadlock.events, net)}};
}

Json json_of(Surveyed structure) {
  if (structure.survey == nullptr) return {};
  const Survey& survey = *structure.survey;
  const System& net = *structure.net;
  const Model& model = net.scope().model();
  Json bounds = Json::array();
  for (std::size_t place = 0; place < model.places.size(); ++place) {
    const Bound bound = survey.bound(place);
    bounds.push_back({{"place", model.places[place].name},
                      {"reached", bound.reached ? Json(*bound.reached) : Json()},
                      {"limit", bound.limit ? Json(*bound.limit) : Json()}});
  }
  Json deadlocks = Json::array();
  const Behaviour& behaviour = survey.behaviour;
  for (const Path& path : behaviour.deadlocks) deadlocks.push_back(json_of(path, net));
  return {
      {"invariants_complete", survey.invariants.is_complete},
      {"place_invariants", json_of(survey.invariants.of_places, model.places)},
      {"transition_invariants", json_of(survey.invariants.of_transitions, model.events)},
      {"search_complete", behaviour.is_complete},
      {"markings", behaviour.states},
      {"bounds", std::move(bounds)},
      {"dead_transitions", behaviour.is_complete ? names_of(behaviour.dead_events, net) : Json()},
      {"deadlock_count", behaviour.deadlock_count},
      {"deadlocks", std::move(deadlocks)}};
}

}  // namespace

std::string to_json(const Report& report, const std::vector<std::string>& warnings) {
  Json results = Json::array();
  for (const Row& row : report.rows) results.push_back(json_of(row));
  Json document;
  document["results"] = nullptr;
  document["warnings"] = warnings;
  // Set last, since an ordered object copies its values as it grows.
  document["results"] = std::move(results);
  return text_of(document);
}

std::string to_json(const GraphSummary& graph, Surveyed structure,
                    const std::vector<std::string>& warnings) {
  Json document;
  document["states"] = graph.states;
  document["arcs"] = graph.arcs;
  document["deadlocks"] = graph.deadlocks;
  document["concurrent_clocks"] = graph.concurrent_clocks;
  document["warnings"] = warnings;
  document["structure"] = json_of(structure);
  return text_of(document);
}

std::string to_json(const LoadedModel& loaded, Surveyed structure) {
  const Model& model = loaded.model;
  Json document;
  document["kind"] = model.chart ? "state" : "net";
  document["format"] = loaded.format;
  if (model.chart) {
    document["states"] = model.chart->count_states();
    document["transitions"] = model.chart->count_arrows();
  } else {
    document["places"] = model.places.size();
    document["transitions"] = model.events.size();
    document["arcs"] = model.arcs.size();
  }
  document["problems"] = Json::array();
  for (const Diagnostic& problem : loaded.problems)
    document["problems"].push_back(json_of(problem));
  document["structure"] = json_of(structure);
  return text_of(document);
}

std::string to_json(const std::string& output, const std::vector<std::string>& warnings) {
  return text_of({{"output", output}, {"warnings", warnings}});
}

}  // namespace sojourn::cli
