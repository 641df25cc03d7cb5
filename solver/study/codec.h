#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "solver/study/figure.h"
#include "solver/study/sweep.h"

// Texts that carry data without loss between the processes of one version of Sojourn. They are
// printable ASCII without commas or quotes. Decoding gives nothing for a damaged one.

namespace sojourn {

/// Without the graph and the states' probabilities.
std::string encode(const SweepPoint& point);
std::optional<SweepPoint> decode_point(std::string_view text);

std::string encode(const std::vector<Figure>& figures);
std::optional<std::vector<Figure>> decode_figures(std::string_view text);

/// All that the results depend on, which the threads and the limits are not.
std::string encode(const Request& request);

/// Sixteen hexadecimal digits that tell texts apart.
std::string digest_of(std::string_view text);

}  // namespace sojourn
