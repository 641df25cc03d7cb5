#include "app/cli/json.h"

namespace sojourn::cli {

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

}  // namespace sojourn::cli
