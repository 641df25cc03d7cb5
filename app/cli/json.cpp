#include "app/cli/json.h"

#include <cmath>

namespace sojourn::cli {

std::string text_of(const Json& document) {
  return document.dump(2, ' ', false, Json::error_handler_t::replace) + '\n';
}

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

}  // namespace sojourn::cli
