#include "app/json/json.h"

#include <cmath>

namespace sojourn::json {

std::string text_of(const Json& document) {
  return document.dump(2, ' ', false, Json::error_handler_t::replace) + '\n';
}

Json given(double value) {
  constexpr double kLargestExact = 0x1p53;
  const bool is_whole = std::abs(value) <= kLargestExact && value == std::floor(value);
  return is_whole ? Json(static_cast<std::int64_t>(value)) : Json(value);
}

}  // namespace sojourn::json
