#pragma once

#include <cstdint>

namespace sojourn {

/// Folds one more word into a hash, so that every bit of it affects the low bits.
inline std::uint64_t hash_step(std::uint64_t hash, std::uint64_t word) {
  hash = (hash ^ word ^ (word >> 31U)) * 0x9E3779B97F4A7C15ULL;
  hash = (hash ^ (hash >> 32U)) * 0xD6E8FEB86659FD93ULL;
  return hash ^ (hash >> 32U);
}

/// Hashes any range of integers.
struct RangeHash {
  template <typename Range>
  std::uint64_t operator()(const Range& range) const {
    std::uint64_t hash = 1;
    for (const auto value : range) hash = hash_step(hash, static_cast<std::uint64_t>(value));
    return hash;
  }
};

}  // namespace sojourn
