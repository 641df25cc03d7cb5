#pragma once

#include <span>
#include <string_view>

namespace sojourn::fuzz {

/// Feeds any bytes to some parsers. Refusing them is fine; any exception that escapes, a broken
/// round trip included, is a finding.
struct Target {
  std::string_view name;
  void (*run)(std::string_view bytes);
};

std::span<const Target> targets();

}  // namespace sojourn::fuzz
