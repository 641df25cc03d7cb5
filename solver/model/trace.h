#pragma once

#include <optional>
#include <vector>

namespace sojourn {

/// Measured or generated arrivals. Time starts at 0, and each gap ends with a packet.
struct Trace {
  std::vector<double> gaps;     ///< In seconds; finite and not negative.
  std::vector<double> lengths;  ///< Of the packet that ends each gap, in bytes; empty if unknown.
  /// Timestamps have one packet more than gaps: this is the length of the one at time 0, or 1 if
  /// lengths are unknown.
  std::optional<double> opening;

  [[nodiscard]] std::size_t packets() const { return gaps.size() + (opening ? 1 : 0); }
  /// Packets of unknown length count as 1.
  [[nodiscard]] double length(std::size_t i) const { return lengths.empty() ? 1 : lengths[i]; }
};

}  // namespace sojourn
