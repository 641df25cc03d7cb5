#pragma once

#include <string>
#include <vector>

#include "solver/traffic/fit.h"

namespace sojourn::traffic {

/// The fit and how it was found, in lines for a font of fixed width.
std::string spell_fit(const Fit& fit);

/// A heading, then a row for each fit; the one with the lowest BIC is marked.
std::vector<std::vector<std::string>> comparison_rows(const std::vector<Fit>& fits);

/// With the decimals that its rounding error leaves, but at most three.
std::string spell_likelihood(double value, const Likelihood& likelihood);

}  // namespace sojourn::traffic
