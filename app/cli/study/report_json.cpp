#include "app/cli/json.h"
#include "app/cli/study/report.h"

namespace sojourn::cli {
namespace {

Json row_json(const Row& row) {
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

}  // namespace

std::string to_json(const Report& report, const std::vector<std::string>& warnings) {
  Json results = Json::array();
  for (const Row& row : report.rows) results.push_back(row_json(row));
  Json document;
  document["results"] = nullptr;
  document["warnings"] = warnings;
  // Set last, since an ordered object copies its values as it grows.
  document["results"] = std::move(results);
  return text_of(document);
}

}  // namespace sojourn::cli
