#pragma once

#include <cstdint>
#include <vector>

#include "solver/model/trace.h"
#include "solver/traffic/bmap.h"

namespace sojourn::traffic {

inline constexpr std::size_t kMaxClasses = 64;

/// How packet lengths become a few sizes, each the mean length of its class. Where there are no
/// more different lengths than classes, each is its own.
enum class ClassRule : std::uint8_t {
  Nearest,  ///< Starts from Equal, and moves the limits until each length has the nearest size.
  Equal,    ///< Equal ranges from 0 to the greatest length, as Klemm, Lindemann and Lohmann do.
};

/// A trace as a BMAP sees it.
struct Sample {
  Vector gaps;
  std::vector<std::uint8_t> classes;  ///< For each gap, into `sizes`.
  Vector sizes;                       ///< Ascending; empty classes are left out.
  Vector limits;                      ///< The greatest length in each class.
  double duration = 0;
  double longest_gap = 0;

  /// At most so many packets, in a few stretches from all over the sample.
  [[nodiscard]] Sample excerpt(std::size_t packets) const;
};

Sample classify(const Trace& trace, std::size_t most_classes, ClassRule rule = ClassRule::Nearest);

}  // namespace sojourn::traffic
