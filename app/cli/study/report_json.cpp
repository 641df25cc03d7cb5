#include "app/cli/json.h"
#include "app/cli/study/report.h"

namespace sojourn::cli {
namespace {

Json settings_json(const Settings& set) {
  Json object = Json::object();
  for (const Setting& setting : set) object[setting.name] = given(setting.value);
  return object;
}

Json row_json(const Row& row) {
  const Result& result = row.result;
  Json object;
  object["set"] = settings_json(result.set);
  object["time"] = result.time ? given(*result.time) : Json();
  object["engine"] = text_or_null(result.engine);
  object["method"] = text_or_null(result.method);
  object["reason"] = text_or_null(result.reason);
  object["states"] = result.states ? Json(*result.states) : Json();
  object["status"] = outcome_name(row.outcome);
  object["failure"] = text_or_null(row.failure);
  object["measures"] = Json::object();
  for (const auto& [name, estimate] : result.measures) object["measures"][name] = json_of(estimate);
  for (const auto& [name, estimate] : result.balances) object["balances"][name] = json_of(estimate);
  return object;
}

Json sample_json(const Figure::Sample& sample) {
  const bool has_value = sample.gap.empty();
  return {{"at", given(sample.x)},
          {"value", has_value ? Json(sample.y) : Json()},
          {"error", has_value ? Json(sample.error) : Json()},
          {"failure", text_or_null(sample.gap)}};
}

std::string document_of(const Report& report, const std::vector<std::string>& warnings,
                        const char* key = nullptr, Json more = {}) {
  Json results = Json::array();
  for (const Row& row : report.rows) results.push_back(row_json(row));
  Json document;
  document["results"] = nullptr;
  document["warnings"] = warnings;
  if (key != nullptr) document[key] = std::move(more);
  // Set last, since an ordered object copies its values as it grows.
  document["results"] = std::move(results);
  return text_of(document);
}

}  // namespace

std::string to_json(const Report& report, const std::vector<std::string>& warnings) {
  return document_of(report, warnings);
}

std::string to_json(const Report& report, const std::vector<std::string>& warnings,
                    const Optimum& optimum) {
  constexpr std::array kOutcomes = {"proven", "found", "doubtful", "infeasible"};
  Json checks = Json::array();
  for (std::size_t i = 0; i < optimum.best.checks.size(); ++i) {
    auto [left, right, verdict] = optimum.best.checks[i];
    if (optimum.constraints[i].is_turned) std::swap(left, right);
    checks.push_back({{"text", optimum.constraints[i].text},
                      {"left", json_of(left)},
                      {"right", json_of(right)},
                      {"status", verdict_name(verdict)}});
  }
  const bool has_answer = optimum.outcome != Optimum::Outcome::Infeasible;
  return document_of(report, warnings, "optimum",
                     {{"status", kOutcomes.at(static_cast<std::size_t>(optimum.outcome))},
                      {"summary", optimum.summary},
                      {has_answer ? "set" : "nearest", settings_json(optimum.best.set)},
                      {"objective", has_answer ? json_of(optimum.best.objective) : Json()},
                      {"constraints", checks},
                      {"trials", optimum.trials.size()}});
}

std::string to_json(const Report& report, const std::vector<std::string>& warnings,
                    const Plan& plan, const PlanResults& results) {
  Json all = Json::object();
  for (const std::string& subject : plan.subjects) {
    Json& ranking = all[subject] = Json::array();
    for (const ParameterEffect& effect : effects_on(subject, plan, results)) {
      ranking.push_back({{"parameter", effect.base.name},
                         {"at", given(effect.base.value)},
                         {"low", sample_json(effect.low)},
                         {"high", sample_json(effect.high)},
                         {"swing", effect.swing},
                         {"elasticity", effect.elasticity ? json_of(*effect.elasticity) : Json()}});
    }
  }
  return document_of(report, warnings, "sensitivity", std::move(all));
}

}  // namespace sojourn::cli
