#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "app/cli/arguments.h"
#include "solver/study/sweep.h"

namespace sojourn::cli {

// The meaning of the flags' texts, whatever the locale. Each throws UsageError.

/// A number, or arithmetic such as 1/3.
double number(std::string_view flag, std::string_view text);
std::uint64_t count(std::string_view flag, std::string_view text, std::uint64_t least,
                    std::uint64_t most);

Request request_of(const Arguments& arguments);
std::vector<Axis> axes_of(const Arguments& arguments);
/// --vary for a search, in which `from:to` stands for all values between.
std::vector<Study::Variation> variations_of(const Arguments& arguments);
/// Adds the measures of --measure.
void add_measures(const Arguments& arguments, Model& model);

}  // namespace sojourn::cli
