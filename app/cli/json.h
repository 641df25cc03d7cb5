#pragma once

#include <string>
#include <vector>

#include "app/cli/report.h"
#include "importers/formats.h"

namespace sojourn::cli {

// Each gives one whole document. Text that is not UTF-8 is mended with U+FFFD.

std::string to_json(const Report& report, const std::vector<std::string>& warnings);
std::string to_json(const GraphSummary& graph, const std::vector<std::string>& warnings);
/// What `check` prints: the counts, and the model's problems.
std::string to_json(const LoadedModel& loaded);

}  // namespace sojourn::cli
