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

std::string to_json(const GraphSummary& graph, const std::vector<std::string>& warnings) {
  Json document;
  document["states"] = graph.states;
  document["arcs"] = graph.arcs;
  document["deadlocks"] = graph.deadlocks;
  document["concurrent_clocks"] = graph.concurrent_clocks;
  document["warnings"] = warnings;
  return text_of(document);
}

std::string to_json(const LoadedModel& loaded) {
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
  return text_of(document);
}

}  // namespace sojourn::cli
