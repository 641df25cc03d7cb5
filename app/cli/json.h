#pragma once

#include <string>

#include "app/json/json.h"
#include "solver/engines/estimate.h"

namespace sojourn::cli {

using json::given;
using json::Json;
using json::text_of;

Json text_or_null(const std::string& text);
Json json_of(const Estimate& estimate);

}  // namespace sojourn::cli
