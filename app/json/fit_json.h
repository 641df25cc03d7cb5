#pragma once

#include <nlohmann/json_fwd.hpp>
#include <string>
#include <vector>

#include "importers/traces/trace_file.h"
#include "solver/traffic/fit.h"

namespace sojourn::json {

/// How the trace was read.
nlohmann::ordered_json trace_json(const LoadedTrace& loaded);

/// Adds `initial`, `sizes`, `D` and `distribution`, from which the source can be read again.
void add_source(const traffic::Source& source, nlohmann::ordered_json& document);

/// The best fit, and the likelihoods of all. A fit to a distribution has no trace.
nlohmann::ordered_json fits_json(const std::vector<traffic::Fit>& fits, const traffic::Fit& best,
                                 const LoadedTrace* loaded);

/// What `sojourn fit -o FILE.json` writes for one order.
std::string fit_file(const traffic::Fit& fit, const LoadedTrace& loaded);

}  // namespace sojourn::json
