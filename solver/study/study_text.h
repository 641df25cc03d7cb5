#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "solver/model/study.h"

// The parts of a study as they are typed into a field or after a flag. Each reader throws
// UsageError, and gives its formulas the file `source`.

namespace sojourn {

/// `from:to[:step] [points N] [log]`, or a list with commas.
Study::Variation read_variation(const std::string& parameter, std::string_view text,
                                const std::string& source = {});
/// Expressions with commas between.
std::vector<Formula> read_formulas(std::string_view text, const std::string& source = {});
/// `NAME=VALUE, NAME=VALUE`; a bare NAME is NAME=1.
std::vector<Study::Assignment> read_assignments(std::string_view text);

std::string text_of(const Study::Variation& variation);
std::string text_of(const std::vector<Formula>& formulas);
std::string text_of(const std::vector<Study::Assignment>& assignments);

/// A formula for the number that reads back exactly.
Formula formula_of(double number);

}  // namespace sojourn
