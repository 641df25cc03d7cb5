#pragma once

#include <vector>

#include "app/cli/arguments.h"
#include "solver/study/sweep.h"

namespace sojourn::cli {

// The meaning of the flags' texts, whatever the locale. Each throws UsageError.

Request request_of(const Arguments& arguments);
std::vector<Axis> axes_of(const Arguments& arguments);
/// Adds the measures of --measure.
void add_measures(const Arguments& arguments, Model& model);

}  // namespace sojourn::cli
