#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "solver/traffic/fit.h"

namespace sojourn::traffic {

/// The fit and how it was found, in lines for a font of fixed width.
std::string spell_fit(const Fit& fit);

/// A heading, then a row for each fit; the one with the lowest BIC is marked.
std::vector<std::vector<std::string>> comparison_rows(const std::vector<Fit>& fits);

/// With the decimals that its rounding error leaves, but at most three.
std::string spell_likelihood(double value, const Likelihood& likelihood);

/// A warning, with a capital and a full stop.
std::string as_sentence(std::string text);

/// The orders in `3`, `2:5` or `2,4,8`. Throws UsageError.
std::vector<std::size_t> parse_orders(std::string_view text, FitKind kind);

/// A distribution as the language writes it. Throws UsageError, which starts with `what`.
Distribution parse_distribution(std::string_view what, const std::string& text);

}  // namespace sojourn::traffic
