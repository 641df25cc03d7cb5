#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <stdexcept>

#include "tests/fuzz/targets.h"

/// libFuzzer's entry point. SOJOURN_FUZZ names the target.
// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using sojourn::fuzz::Target;
  static const Target kChosen = [] {
    const char* name = std::getenv("SOJOURN_FUZZ");
    const std::span<const Target> all = sojourn::fuzz::targets();
    const auto found = std::ranges::find(all, name == nullptr ? "model" : name, &Target::name);
    if (found == all.end()) throw std::invalid_argument("SOJOURN_FUZZ names no target");
    return *found;
  }();
  kChosen.run({reinterpret_cast<const char*>(data), size});
  return 0;
}
